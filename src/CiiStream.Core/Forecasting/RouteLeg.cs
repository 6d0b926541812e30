using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>A leg of a proposed voyage, its stay in port, or all of it.</summary>
internal sealed class RouteLeg(string name, DateTime start)
{
    /// <summary>The means of the weather files' values along the leg.</summary>
    public Totals Weather;

    private readonly Dictionary<int, RouteTotals> _byYear = [];

    public string Name => name;

    public DateTime Start => start;

    public DateTime End => start.AddHours(Sum.Hours);

    /// <summary>Null in port.</summary>
    public double? SpeedKn => Sum.SeaHours > 0 ? Math.Round(Sum.Nm / Sum.SeaHours, 9) : null;

    public RouteTotals Sum { get; private set; }

    /// <summary>The years that it has time in.</summary>
    public IEnumerable<int> Years => _byYear.Keys.Order();

    public RouteTotals In(int year) => _byYear.GetValueOrDefault(year);

    /// <summary>Appends a part, evenly spread over its time.</summary>
    public void Add(RouteTotals part)
    {
        var from = End;
        Sum += part;
        for (var year = Period.Year.StartOf(from); year < End && from < End; year = year.AddYears(1))
        {
            var share = Schedule.OverlapHours(from, End, year, year.AddYears(1)) / (End - from).TotalHours;
            _byYear[year.Year] = In(year.Year) + (share * part);
        }
    }
}
