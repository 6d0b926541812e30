using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;

namespace CiiStream.Analysis.Reports;

/// <summary>What a report is made from. A replay and the store give the same rows, and so the same report.</summary>
/// <param name="Ship">As the fleet file has it today.</param>
/// <param name="Total">The year's row.</param>
/// <param name="Years">All the ship's years.</param>
/// <param name="AllDays">All its days, oldest first: soundings may lie outside the year.</param>
internal sealed record YearRecord(Ship Ship, Row Total, IReadOnlyList<Row> Years, IReadOnlyList<Row> AllDays)
{
    public bool IsSimulated { get; init; }

    /// <summary>Some of its readings have expired, so changes to the fleet file no longer apply to all of it.</summary>
    public bool HasExpiredReadings { get; init; }

    /// <summary>Those made in the service, which are not in <see cref="Ship"/>.</summary>
    public IReadOnlyList<Decision> RecordedDecisions { get; init; } = [];

    public int Number => Total.Start.Year;

    public int RulesYear => (int?)this["rules_year"] ?? Ship.RulesYear ?? Number;

    public DateTime End => Period.Year.EndOf(Total.Start);

    public bool IsFinished => Total.Until() >= End;

    public bool HasOpening => ReadingsFrom > Total.Start;

    /// <summary>Where the ship's own readings begin to count: at New Year, or after an opening balance.</summary>
    public DateTime ReadingsFrom =>
        this[YearReportColumns.OpeningUntil] is { } ms ? DateTime.UnixEpoch.AddMilliseconds(ms) : Total.Start;

    /// <summary>The days that count in the year, and have data.</summary>
    public List<Row> Days => field ??= [.. AllDays.Where(day => day.Start >= ReadingsFrom && day.Start < End && !day.IsEmpty())];

    public double Capacity => this["capacity"] ?? Ship.Particulars.Capacity;

    /// <summary>The grades burned. A year stored without a list of grades falls back on the ship's grades.</summary>
    public IEnumerable<string> Grades => YearReportColumns.Grades(Total).Union(Ship.FuelUses.Select(use => use.Grade.Name))
        .Where(grade => this[WindowFields.FuelOf(grade)] > 0).Order(StringComparer.Ordinal);

    public double? this[string name] => Total.Number(name);

    public static double HoursWithData(Row day) => (day.Number("coverage") ?? 0) * (day.Until() - day.Start).TotalHours;
}
