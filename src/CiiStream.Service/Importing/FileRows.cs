using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Service.Importing;

/// <summary>Where a file's readings stand in it, and its first readings.</summary>
internal sealed class FileRows(Ship ship, string name)
{
    private const int MaxSampled = 20_000;

    private readonly Dictionary<DateTime, List<string>> _reportLines = [];
    private readonly Dictionary<DateTime, string> _firstLineOfDate = [];

    /// <summary>The readings at the top of the file; all of them, unless it is long.</summary>
    public List<Reading> Sample { get; } = [];

    /// <summary>Which of the ship's sources the file is from; null if it has no readings.</summary>
    public int? Source { get; private set; }

    public void Add(in Reading reading, Func<string> place)
    {
        Source = reading.Source;
        if (Sample.Count < MaxSampled)
        {
            Sample.Add(reading);
        }

        if (!_firstLineOfDate.ContainsKey(reading.Time.Date))
        {
            _firstLineOfDate[reading.Time.Date] = LineOf(place());
        }

        if (reading.IsReport || ship.Sources[reading.Source].SendsReports)
        {
            _reportLines.TryAdd(reading.Time, []);
            _reportLines[reading.Time].Add(LineOf(place()));
        }
    }

    public bool HasDate(DateTime date) => _firstLineOfDate.ContainsKey(date);

    /// <summary>The lines of a marked report, or the first line of a marked day. None if the file lacks it.</summary>
    public IReadOnlyList<string> LinesOf(Finding finding)
    {
        if (finding.Report is { } time)
        {
            return _reportLines.GetValueOrDefault(time) ?? [];
        }

        return _firstLineOfDate.TryGetValue(finding.Day, out var line) ? [line] : [];
    }

    private string LineOf(string place) => place[$"{name}, ".Length..];
}
