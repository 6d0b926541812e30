using CiiStream.Core.Metering;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Ingest;

/// <summary>
/// Finds what a file replaces: each run of consecutive dates, from its first reading to its last. So a file with two corrected
/// days, or with one mistyped date, does not erase the days between.
/// </summary>
internal sealed class CoveredRanges
{
    private readonly Dictionary<DateTime, TimeRange> _dates = [];

    public void Add(in Reading reading)
    {
        var own = new TimeRange(reading.Time, reading.IsReport ? reading.Time.AddDays(1) : reading.Time.AddTicks(1));
        var known = _dates.GetValueOrDefault(own.From.Date, own);
        _dates[own.From.Date] = new(known.From < own.From ? known.From : own.From, known.To > own.To ? known.To : own.To);
    }

    /// <summary>The batch as a replacement of these ranges; unchanged if there are none.</summary>
    public Batch ApplyTo(Batch batch)
    {
        List<TimeRange> runs = [];
        foreach (var (date, range) in _dates.OrderBy(each => each.Key))
        {
            if (_dates.ContainsKey(date.AddDays(-1)))
            {
                runs[^1] = runs[^1] with { To = range.To };
            }
            else
            {
                runs.Add(range);
            }
        }

        return runs is [] ? batch : batch with { Replaces = new(runs[0].From, runs[^1].To), ReplacedParts = runs };
    }
}
