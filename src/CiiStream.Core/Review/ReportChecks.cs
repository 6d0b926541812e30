using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Review;

/// <summary>Judges a report's figures against each other, against the report before, and against the ship's past.</summary>
internal sealed class ReportChecks(Ship ship, ReportChecks.State state)
{
    // Miles are over ground and include manoeuvring, while the speed may be through the water or of the sea passage alone.
    private const double MaxMilesRatio = 1.3;
    private const double MinMilesRatio = 0.6;
    private const double MilesMargin = 20;
    private const double MaxShareOfSlippedDigit = 0.2;

    // Soundings err by tonnes.
    private const double MaxStockErrorShare = 0.3;
    private const double StockMarginTonnes = 3;

    private const double MaxExtraHours = 3;

    /// <summary>Speed times hours, else the straight line from the report before; null if the report gives neither.</summary>
    public double? MilesByOtherFigures(in Reading report, double hours, bool follows) =>
        MilesBySpeed(report, hours) ?? (follows ? MilesByPositions(report, hours) : null);

    /// <summary>What the stock says was burned; null if it says nothing that can be true.</summary>
    public double? FuelByStock(in Reading report, ReportFacts facts)
    {
        var used = state.StockTonnes + ReportSums.OrZero(report[Signal.Bunkered]) - report[Signal.Stock];
        return facts is { Follows: true, Reports.Count: 1 } && used >= 0
            && used <= ship.MaxPlausibleTonnesPerHour * facts.MaxHours
            ? used
            : null;
    }

    /// <summary>Whether a report with blank miles is of a ship that did not move: by its hours, or else by its fuel.</summary>
    public bool IsAtRest(in Reading report, double tonnes, double hours) =>
        report[Signal.HoursUnderWay] is >= 0 and var steamed ? steamed == 0 : state.Fuel.FitsRest(ship, tonnes, hours);

    /// <summary>Call once for each report, in order. Null if it is sound, or if a person has decided on it.</summary>
    /// <remarks><paramref name="isPaired"/>: the source gives both fuel and miles.</remarks>
    public Finding? Check(ReportFacts facts, in Totals totals, bool isPaired, bool isDecided)
    {
        var counted = new Figures(totals.FuelTonnes, totals.DistanceNm);
        var miles = CheckMiles(facts, counted.DistanceNm);
        var tonnes = CheckStock(facts, facts.IsLeftOut ? facts.Reported.FuelTonnes : counted.FuelTonnes);
        CheckHours(facts, totals);
        Figures? expected = facts.IsLeftOut ? null : new(tonnes ?? counted.FuelTonnes, miles ?? counted.DistanceNm);
        if (isPaired && !facts.IsLeftOut)
        {
            expected = CheckFuel(facts, FuelSample.Of(ship, totals, facts.Hours), isDecided) ?? expected;
        }

        // A single doubled figure looks like a total too, so it takes a second sign.
        var mayBeTotal = facts.Reasons.Count > 0 && !facts.Reasons.Contains(ReviewReason.TooManyHours)
            && (state.WasDoubtful || facts.Reasons.Min <= ReviewReason.ImpossibleFuel);
        if (mayBeTotal && AsRunningTotal(facts, expected) is { } increase)
        {
            facts.Reasons.Add(ReviewReason.RunningTotal);
            expected = counted == facts.Reported || facts.IsLeftOut ? increase : expected;
        }

        state.WasDoubtful = facts.Reasons.Count > 0;
        state.Previous = facts.Reported;
        state.Position = facts.Reports.Count == 1 ? PositionOf(facts.Reports[0]) : null;
        return isDecided || facts.Reasons.Count == 0
            ? null
            : new(facts.Start, facts.End, [.. facts.Reasons], facts.Reported, counted, expected)
            {
                Report = facts.Reports[0].Time,
                Version = facts.Version,
            };
    }

    private static Position? PositionOf(in Reading report)
    {
        var (latitude, longitude) = (report[Signal.Latitude], report[Signal.Longitude]);
        return Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180 && (latitude, longitude) != (0, 0)
            ? new(latitude, longitude)
            : null;
    }

    private double? MilesBySpeed(in Reading report, double hours)
    {
        var steaming = report[Signal.HoursUnderWay] is >= 0 and var stated && stated <= hours + MaxExtraHours ? stated : hours;
        return report[Signal.Speed] is > 0 and var kn && kn <= ship.MaxSpeedKn ? kn * steaming : null;
    }

    // A line that no ship could sail shows a wrong position, and says nothing of the miles.
    private double? MilesByPositions(in Reading report, double hours) =>
        state.Position is { } before && PositionOf(report) is { } now && before.DistanceNmTo(now) is > 0 and var line
            && line <= ship.MaxSpeedKn * (hours + 1)
            ? line
            : null;

    /// <summary>The miles to expect; null unless the counted ones are doubtful.</summary>
    private double? CheckMiles(ReportFacts facts, double miles)
    {
        if (facts.Reports is not [var report] || double.IsNaN(report[Signal.Distance]) || facts.IsLeftOut
            || facts.Reasons.Contains(ReviewReason.ImpossibleDistance))
        {
            return null;
        }

        // Without steaming hours, few miles may be a short passage.
        var hasHours = !double.IsNaN(report[Signal.HoursUnderWay]);
        if (MilesBySpeed(report, facts.Hours) is { } bySpeed
            && (miles > (MaxMilesRatio * bySpeed) + (2 * MilesMargin)
                || (hasHours && miles < (MinMilesRatio * bySpeed) - MilesMargin)))
        {
            facts.Reasons.Add(ReviewReason.DistanceVsSpeed);
            return bySpeed;
        }

        // A track can be far longer than the straight line, but not shorter.
        if (facts.Follows && MilesByPositions(report, facts.Hours) is { } line && miles < (MinMilesRatio * line) - MilesMargin)
        {
            facts.Reasons.Add(ReviewReason.DistanceVsPositions);
            return line;
        }

        return null;
    }

    /// <summary>The figures to expect; null unless the fuel is the first thing that is doubtful in the report.</summary>
    private Figures? CheckFuel(ReportFacts facts, FuelSample sample, bool isDecided)
    {
        var verdict = state.Fuel.Judge(ship, sample);
        var isFirstDoubt = facts.Reasons.Count == 0 && verdict.Reason is not null;
        if (isFirstDoubt && !isDecided && verdict.Reason is ReviewReason.FuelHigh && AsFullPassage(facts, sample) is { } passage)
        {
            facts.Reasons.Add(ReviewReason.DistanceVsSpeed);
            return passage;
        }

        if (facts.Reasons.Count == 0 || isDecided)
        {
            state.Fuel.Learn(verdict, isDecided);
        }

        if (!isFirstDoubt)
        {
            return null;
        }

        facts.Reasons.Add(verdict.Reason!.Value);
        return sample.Figures with { FuelTonnes = verdict.UsualTonnes };
    }

    /// <summary>The report with the miles of its speed, if those are far more and explain its fuel; else null.</summary>
    private Figures? AsFullPassage(ReportFacts facts, FuelSample sample)
    {
        if (facts.Reports is not [var report] || MilesBySpeed(report, facts.Hours) is not { } miles
            || sample.Figures.DistanceNm > MaxShareOfSlippedDigit * miles)
        {
            return null;
        }

        var passage = sample.Figures with { DistanceNm = miles };
        return state.Fuel.IsUsual(ship, FuelSample.Of(ship, passage, facts.Hours, facts.Hours)) ? passage : null;
    }

    /// <summary>The fuel that the stock shows; null unless it disagrees with the report and can be true.</summary>
    private double? CheckStock(ReportFacts facts, double tonnes)
    {
        var stock = facts.Reports is [var only] ? only[Signal.Stock] : double.NaN;
        var bunkered = facts.Reports.Sum(report => ReportSums.OrZero(report[Signal.Bunkered]));
        var byBooks = facts is { Follows: true, Reports.Count: 1 } ? state.StockTonnes + bunkered - tonnes : null;
        state.StockTonnes = double.IsNaN(stock) ? byBooks : stock;
        if (byBooks - stock is not { } missing
            || !(Math.Abs(missing) > StockMarginTonnes + (MaxStockErrorShare * Math.Abs(tonnes))))
        {
            return null;
        }

        // A stock that rises shows a bunkering, which many logs do not state.
        var used = tonnes + missing;
        if (used < 0 && bunkered == 0)
        {
            return null;
        }

        facts.Reasons.Add(ReviewReason.FuelVsStock);
        return used >= 0 ? used : null;
    }

    private void CheckHours(ReportFacts facts, in Totals totals)
    {
        var stated = facts.Reports.Sum(report => ReportTiming.StatedHours(report) ?? 0);
        var steamed = Math.Max(totals.UnderWaySeconds / 3600, facts.Reports.Count == 1 ? 0 : facts.Reports.Sum(HoursBySpeed));
        var holdsTooMuch = facts.Reports.Count > 1
            && (totals.DistanceNm > ship.MaxSpeedKn * facts.MaxHours
                || state.Fuel.IsBeyond(FuelSample.Of(ship, totals, facts.Hours)));
        if (Math.Max(stated, steamed) > facts.Hours + MaxExtraHours || holdsTooMuch)
        {
            facts.Reasons.Add(ReviewReason.TooManyHours);
        }

        static double HoursBySpeed(Reading report) =>
            report[Signal.Speed] > Signals.DrivenKn ? ReportSums.OrZero(report[Signal.Distance] / report[Signal.Speed]) : 0;
    }

    /// <summary>The figures less those of the report before, if that makes sound ones of them; else null.</summary>
    private Figures? AsRunningTotal(ReportFacts facts, Figures? expected)
    {
        var (reported, increase) = (facts.Reported, facts.Reported - state.Previous);
        Figures[] candidates =
            [reported with { DistanceNm = increase.DistanceNm }, reported with { FuelTonnes = increase.FuelTonnes }, increase];
        foreach (var figures in candidates)
        {
            var isSmaller = figures.DistanceNm < 0.8 * reported.DistanceNm || figures.FuelTonnes < 0.8 * reported.FuelTonnes;
            var fitsSpeed = expected is not { } other || other.DistanceNm == reported.DistanceNm
                || Math.Abs(figures.DistanceNm - other.DistanceNm) <= 0.25 * other.DistanceNm;

            // Any small amount of fuel fits the few miles by which two sea days differ.
            var isChance = facts.Reasons.Min is ReviewReason.FuelLow && figures.DistanceNm < Signals.DrivenKn * facts.Hours;
            if (isSmaller && fitsSpeed && !isChance && figures is { FuelTonnes: > 0, DistanceNm: > 0 }
                && figures.DistanceNm <= ship.MaxSpeedKn * facts.MaxHours
                && state.Fuel.IsUsual(ship, FuelSample.Of(ship, figures, facts.Hours, facts.Hours)))
            {
                return figures;
            }
        }

        return null;
    }

    internal sealed class State
    {
        public FuelHistory Fuel { get; init; } = new();

        /// <summary>As the report before gave them.</summary>
        public Figures Previous { get; set; }

        public bool WasDoubtful { get; set; }

        public Position? Position { get; set; }

        /// <summary>The last stock that was stated, with the bunkerings and the consumption since.</summary>
        public double? StockTonnes { get; set; }
    }
}
