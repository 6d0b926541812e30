using CiiStream.Core.Review;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>
/// Measures a report, or the reports of one date. An impossible figure is replaced from the report's other figures, or else the
/// fuel and the miles are left out together. A person's decision overrules this.
/// </summary>
internal sealed class ReportMeter(
    Ship ship, Source source, Instruments instruments, IIntervalFinisher finisher, ReportMeter.State state, Action<Notice> notify)
{
    private readonly StockMeters _stocks = new(source, state.Stocks);
    private readonly ReportChecks _checks = new(ship, state.Checks);
    private readonly double _maxKn = ship.MaxSpeedKn;
    private readonly (int Index, string Name, double MaxPerHour)[] _amounts =
    [
        .. from meter in source.Meters.Index()
           where meter.Item.Kind is MeterKind.Amount or MeterKind.Stock
           select (source.FirstMeter + meter.Index, meter.Item.Name, ship.MaxPlausibleTonnesPerHour / meter.Item.TonnesPerUnit),
    ];

    /// <summary>The quick test for a logger's row, which needs no other check.</summary>
    public bool IsImpossible(in Reading row, double hours) => HasImpossibleMiles(row, hours) || ImpossibleMeter(row, hours) >= 0;

    /// <summary>Fills an interval whose times and grain are set. The reports share its time equally.</summary>
    /// <remarks><paramref name="follows"/>: it starts where the report before ended.</remarks>
    public void Measure(IReadOnlyList<Reading> reports, TimeSpan gapLimit, bool follows, ref Interval whole)
    {
        var version = source.Sum(reports);
        var decision = ship.Decisions.LastOrDefault(each => each.AppliesTo(reports[0].Time, version));
        var facts = new ReportFacts(reports, whole.Start, whole.End) { Follows = follows, Version = version };
        var share = whole.Length / reports.Count;
        for (var i = 0; i < reports.Count; i++)
        {
            var part = whole with { Totals = default };
            var span = new ReadingSpan(whole.Start + (whole.Length * (i + 1) / reports.Count), share.TotalHours, gapLimit);
            MeasurePart(reports[i], span, decision, facts, ref part);
            whole.Extend(part, whole.End);
        }

        if (decision?.FuelTonnes is { } corrected)
        {
            SetFuel(ref whole, corrected);
        }

        // A date on which one voyage ends and another begins goes to the one that sailed furthest.
        whole.Voyage = reports.Where(report => report.Voyage is not null).DefaultIfEmpty()
            .MaxBy(report => report[Signal.Distance]).Voyage;
        if (whole.Totals.UnderWaySeconds > facts.MaxHours * 3600 && reports[0].IsReport)
        {
            notify(new(NoticeKind.OddReport, whole.Start, "steaming hours in one day", whole.Totals.UnderWaySeconds / 3600));
        }

        var isPaired = source.Meters.Count > 0 && source.GivesDistance;
        var finding = _checks.Check(facts, whole.Totals, isPaired, isDecided: decision is not null);
        whole.Findings = finding is not null ? [finding] : isPaired ? [] : null;
    }

    private void MeasurePart(Reading report, in ReadingSpan span, Decision? decision, ReportFacts facts, ref Interval part)
    {
        _stocks.ToAmounts(ref report);
        var reportedNm = report[Signal.Distance];
        var isJudged = decision is not { KeepsReported: true };
        var isBlank = decision?.DistanceNm is null && HasBlankMiles(report);
        var hasMiles = true;
        if (decision?.DistanceNm is { } corrected)
        {
            report[Signal.Distance] = corrected / facts.Reports.Count;
        }
        else if (isJudged && HasImpossibleMiles(report, facts.MaxHours))
        {
            notify(new(NoticeKind.OddReport, report.Time, "nm", reportedNm));
            facts.Reasons.Add(ReviewReason.ImpossibleDistance);
            var replacement = _checks.MilesByOtherFigures(report, span.Hours, facts.Follows);
            report[Signal.Distance] = replacement ?? 0;
            hasMiles = replacement is not null;
        }
        else if (isBlank)
        {
            report[Signal.Distance] = 0;
        }

        var flags = instruments.Measure(report, span, ref part);
        if (isBlank && isJudged)
        {
            hasMiles = _checks.IsAtRest(report, part.Totals.FuelTonnes, facts.Hours);
        }

        facts.Reported += new Figures(part.Totals.FuelTonnes, double.IsNaN(reportedNm) ? part.Totals.DistanceNm : reportedNm);
        var hasFuel = flags.HasFuel;
        if (decision?.FuelTonnes is not null)
        {
            hasFuel = true;
        }
        else if (isJudged && ImpossibleMeter(report, facts.MaxHours) is >= 0 and var meter)
        {
            notify(new(NoticeKind.OddReport, report.Time, $"in {_amounts[meter].Name}", report.Fuel(_amounts[meter].Index)));
            facts.Reasons.Add(ReviewReason.ImpossibleFuel);
            var replacement = _checks.FuelByStock(report, facts);
            SetFuel(ref part, replacement ?? 0);
            hasFuel = replacement is not null;
        }

        finisher.Finish(
            ref part, flags with { HasFuel = hasFuel, HasDistance = flags.HasDistance && hasMiles }, instruments.Now, span);
        if (part.Kind is not (IntervalKind.Measured or IntervalKind.Stalled))
        {
            facts.IsLeftOut = true;
            part.LeaveOut(notify);
        }
    }

    // Where the ship has another source, that may know the miles.
    private bool HasBlankMiles(in Reading report) => ship.Sources.Count == 1 && source.Sensors.Contains(Signal.Distance)
        && double.IsNaN(report[Signal.Distance]) && double.IsNaN(report[Signal.Speed]) && double.IsNaN(report[Signal.Latitude]);

    // The shares of grades and consumers are kept, unless one of them is negative or all are zero.
    private void SetFuel(ref Interval interval, double tonnes)
    {
        var totals = interval.Totals;
        if (totals.FuelTonnes > 0 && Enumerable.Range(0, ship.FuelUses.Count).All(use => totals.FuelOfUse(use) >= 0))
        {
            interval.Totals.ScaleFuel(tonnes / totals.FuelTonnes);
            return;
        }

        var weights = ship.FuelUses.Select((_, use) => Math.Abs(totals.FuelOfUse(use))).ToArray();
        if (weights.Sum() == 0)
        {
            weights[0] = 1;
        }

        interval.Totals.ScaleFuel(0);
        foreach (var (use, weight) in weights.Index())
        {
            interval.Totals.AddFuel(use, tonnes * weight / weights.Sum(), ship.FuelUses[use].Grade.Cf);
        }
    }

    private bool HasImpossibleMiles(in Reading report, double hours) =>
        report[Signal.Distance] is var miles && (miles < 0 || miles > _maxKn * Math.Max(hours, 1));

    private int ImpossibleMeter(in Reading report, double hours)
    {
        for (var i = 0; i < _amounts.Length; i++)
        {
            if (report.Fuel(_amounts[i].Index) is var value && (value < 0 || value > _amounts[i].MaxPerHour * Math.Max(hours, 1)))
            {
                return i;
            }
        }

        return -1;
    }

    internal sealed class State
    {
        /// <summary>The hours between the latest reports, oldest first.</summary>
        public List<double> StepHours { get; init; } = [];

        public Dictionary<string, double> Stocks { get; init; } = [];

        public ReportChecks.State Checks { get; init; } = new();
    }
}
