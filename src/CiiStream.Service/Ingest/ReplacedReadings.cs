using CiiStream.Core.Metering;
using CiiStream.Core.Ships;

namespace CiiStream.Service.Ingest;

internal static class ReplacedReadings
{
    /// <summary>Leaves out replaced readings and their later copies, so that a resend cannot undo a replacement.</summary>
    /// <remarks><paramref name="entries"/>: by time, and then by arrival.</remarks>
    public static IEnumerable<JournalReading> Remove(Ship ship, IEnumerable<JournalReading> entries)
    {
        List<JournalReading> instant = [];
        foreach (var entry in entries)
        {
            if (instant is [var first, ..] && first.Reading.Time != entry.Reading.Time)
            {
                instant.Clear();
            }

            // What was replaced arrived first. Without it, the instant has nothing to remember.
            if (entry.IsReplaced)
            {
                instant.Add(entry);
            }
            else if (instant is [])
            {
                yield return entry;
            }
            else if (entry.Replaces || !IsCopy(entry.Reading, instant, ship.Sources[entry.Reading.Source]))
            {
                instant.Add(entry);
                yield return entry;
            }
        }
    }

    // A row with nearly the figures of one that counts may correct its other columns, so it is no copy.
    private static bool IsCopy(Reading reading, List<JournalReading> earlier, Source source)
    {
        var alike = earlier.FindAll(old =>
            old.Reading.Source == reading.Source && ReportVersions.DifferByRounding(old.Reading, reading, source));
        return alike.Exists(old => old.IsReplaced && Reading.CompareValues(old.Reading, reading) == 0)
            || (alike.Count > 0 && alike.TrueForAll(old => old.IsReplaced));
    }
}
