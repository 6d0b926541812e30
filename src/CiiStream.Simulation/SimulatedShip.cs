using CiiStream.Core.Geography;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Voyages;

namespace CiiStream.Simulation;

/// <summary>
/// A simulated ship's readings and true values. A result depends only on the scenario and the arguments, never on earlier calls.
/// Safe to share between threads.
/// </summary>
internal sealed class SimulatedShip
{
    public const int MinStepSeconds = 10;
    public const int MaxStepSeconds = 3_600;

    private readonly SimulatedHistory _history;
    private readonly SimulatedInstruments _instruments;

    public SimulatedShip(Scenario scenario)
    {
        if (scenario.Trades.DistinctBy(trade => trade.Route.Home).Count() != 1)
        {
            throw new ArgumentException("A ship needs a trade, and all its trades need the same home port.", nameof(scenario));
        }

        Scenario = scenario;
        FuelLines = FuelLine.Of(scenario);
        _history = new(scenario);
        _instruments = new(scenario, _history, FuelLines);
        var design = scenario.Design;
        Ship = new(scenario.Id, design.Particulars)
        {
            Name = scenario.Name,
            Meters = [.. FuelLines.Select(line => line.Meter)],
            Sensors = _instruments.Sensors,
            VoyageSettings = new()
            {
                DraftTable = [Row(Math.Floor(0.4 * design.DraftM)), Row(Math.Ceiling(design.DraftM))],
                Schedules = scenario.IsLiner ? Timetable(scenario.Trades[0]) : [],
            },
            Advice = new()
            {
                BestTrimM = design.BestTrimM,
                MaxTrimM = Math.Round(design.BestTrimM + (design.SailsInBallast ? 1.8 : 0.9), 1),
                MinPitchDeg = design.PitchDeg * 0.75,
            },
        };

        DraftRow Row(double draftM) => new(draftM, Math.Round(design.DisplacementAt(draftM)));
    }

    public Scenario Scenario { get; }

    /// <summary>The ship as its fleet file describes it.</summary>
    public Ship Ship { get; }

    /// <summary>In the order of the ship's meters.</summary>
    public IReadOnlyList<FuelLine> FuelLines { get; }

    /// <summary>The log of a span: the reading at its start, which only opens it, then <see cref="ReadingsAfter"/>.</summary>
    public IEnumerable<Reading> Readings(DateTime from, DateTime until, TimeSpan step) =>
        ReadingsAfter(from.AddTicks(-1), until, step);

    /// <summary>
    /// The readings later than <paramref name="after"/>, up to and including <paramref name="until"/>. Calls that follow each
    /// other join exactly; change the step on a whole hour.
    /// </summary>
    public IEnumerable<Reading> ReadingsAfter(DateTime after, DateTime until, TimeSpan step)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(step, TimeSpan.FromSeconds(MinStepSeconds));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(step, TimeSpan.FromSeconds(MaxStepSeconds));
        return _instruments.Read(after, until, step);
    }

    public TrueTotals TruthOf(int year) => TruthOf(new(year, 1, 1), new(year + 1, 1, 1));

    /// <summary>Rated under the limits of the year in which the span starts.</summary>
    public TrueTotals TruthOf(DateTime from, DateTime until)
    {
        var tally = _history.TallyAt(until) - _history.TallyAt(from);
        var co2 = FuelLines.Sum(line => line.Tonnes(tally) * line.Grade.Cf);
        double? cii = tally.DistanceNm > 0 ? co2 * 1e6 / Ship.Particulars.Capacity / tally.DistanceNm : null;
        return new(tally, FuelLines.Sum(line => line.Tonnes(tally)), co2, cii, Requirement.For(Ship.Particulars, from.Year));
    }

    /// <summary>The voyages that start in a span, each with the truth from its departure to its arrival.</summary>
    public IEnumerable<(Voyage Voyage, DateTime Arrival, TrueTotals Truth)> Voyages(DateTime from, DateTime until)
    {
        for (var time = _history.HourAt(from).Voyage.Departure; time < until; time = time.AddHours(1))
        {
            if (_history.HourAt(time).Voyage is var voyage && voyage.Departure == time && time >= from)
            {
                while (_history.HourAt(time).IsUnderWay)
                {
                    time = time.AddHours(1);
                }

                yield return (voyage, time, TruthOf(voyage.Departure, time));
            }
        }
    }

    private static List<Schedule> Timetable(Trade trade)
    {
        return
        [
            .. trade.Route.RoundTrip.Select(leg =>
                new Schedule($"{leg.From} to {leg.To}", Math.Round(leg.LengthNm), Math.Ceiling(leg.LengthNm / trade.SpeedKn))
                {
                    From = Rounded(leg.PositionAt(0)),
                    To = Rounded(leg.PositionAt(leg.LengthNm)),
                }),
        ];

        static Position Rounded(Position place) => new(Math.Round(place.Latitude, 2), Math.Round(place.Longitude, 2));
    }
}

/// <summary>The true totals of a span, unaffected by the instruments' rounding and faults.</summary>
internal sealed record TrueTotals(SimulatedTotals Tally, double FuelT, double Co2T, double? Cii, Requirement? Requirement)
{
    public double DistanceNm => Tally.DistanceNm;

    public Rating? Rating => Cii is { } cii ? Requirement?.Boundaries.Rate(cii) : null;
}
