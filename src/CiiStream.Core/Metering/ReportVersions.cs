using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>Finds which of a source's reports for one time stand, and which are earlier versions or resends.</summary>
internal static class ReportVersions
{
    private const int MaxDecimals = 6;

    /// <summary>The reports that stand, in a fixed order so that their sum is repeatable.</summary>
    /// <remarks><paramref name="arrived"/>: in the order of their arrival.</remarks>
    public static List<Reading> Resolve(IEnumerable<Reading> arrived, Source source, Action<Notice> notify)
    {
        // Each report is the list of its versions, oldest first.
        List<List<Reading>> reports = [];
        foreach (var reading in arrived)
        {
            if (reports.Exists(versions => IsResend(reading, versions, source)))
            {
                notify(new(NoticeKind.Duplicate, reading.Time));
            }
            else if (reports.Find(versions => versions.Exists(old => AreVersions(old, reading, source))) is { } versions)
            {
                notify(new(NoticeKind.Corrected, reading.Time));
                versions.Add(reading);
            }
            else
            {
                reports.Add([reading]);
            }
        }

        var latest = reports.ConvertAll(versions => versions[^1]);
        latest.Sort(Reading.CompareValues);
        return latest;
    }

    // An old file cannot undo a correction, even if it was saved again with other rounding.
    private static bool IsResend(Reading reading, List<Reading> versions, Source source) =>
        versions.Exists(old => Reading.CompareValues(old, reading) == 0)
        || (!DifferByRounding(versions[^1], reading, source) && versions.Exists(old => IsRoundedCopy(reading, old, source)));

    // Saving a file again loses digits and adds none, so 25.2 after 25 is a new figure.
    private static bool IsRoundedCopy(Reading copy, Reading old, Source source) => DifferByRounding(copy, old, source)
        && DecimalsOf(source.Sum(copy).FuelTonnes) <= DecimalsOf(source.Sum(old).FuelTonnes)
        && DecimalsOf(source.Sum(copy).DistanceNm) <= DecimalsOf(source.Sum(old).DistanceNm);

    // Reports with a date alone can also be the parts of one day.
    private static bool AreVersions(Reading a, Reading b, Source source)
    {
        if (!a.IsReport || !b.IsReport)
        {
            return a.IsReport == b.IsReport;
        }

        var (first, second) = (source.Sum(a), source.Sum(b));
        return DifferByRounding(a, b, source) || AreSameAndNotZero(first.DistanceNm, second.DistanceNm)
            || AreSameAndNotZero(first.FuelTonnes, second.FuelTonnes);
    }

    private static bool AreSameAndNotZero(double a, double b) => a != 0 && Math.Abs(a - b) <= 1e-9 * Math.Abs(a);

    /// <summary>True if the fuel and the miles are the same, or one has them with fewer decimals.</summary>
    public static bool DifferByRounding(Reading a, Reading b, Source source)
    {
        Signal[] signals = source.Sensors.Contains(Signal.Distance)
            ? [Signal.Distance]
            : [Signal.Odometer, Signal.Speed, Signal.HoursUnderWay];
        return a.IsReport == b.IsReport && Array.TrueForAll(signals, signal => IsRounded(a[signal], b[signal]))
            && Enumerable.Range(source.FirstMeter, source.Meters.Count).All(meter => IsRounded(a.Fuel(meter), b.Fuel(meter)));
    }

    // The limit is a whole last digit and not a half, because a value may be cut off, or be a sum of rounded columns.
    private static bool IsRounded(double a, double b)
    {
        a = double.IsNaN(a) ? 0 : a;
        b = double.IsNaN(b) ? 0 : b;
        var (ofA, ofB) = (DecimalsOf(a), DecimalsOf(b));
        var limit = ofA == ofB ? Math.Pow(10, -MaxDecimals) : Math.Pow(10, -Math.Min(ofA, ofB));
        return Math.Abs(a - b) < limit;
    }

    private static int DecimalsOf(double value) =>
        Enumerable.Range(0, MaxDecimals)
            .FirstOrDefault(digits => Math.Abs(value - Math.Round(value, digits)) < 1e-9, MaxDecimals);
}
