using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.Core;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;

namespace CiiStream.App.Commands;

internal sealed class PlanCommand : Command
{
    private readonly LogFlags _logs = new();

    private readonly Option<double?> _speed =
        Flags.Number("--speed", "Knots under way.", Plan.MinSpeedKn, Signals.MaxSpeedKn);

    private readonly Option<DateTime?> _speedFrom = Flags.Date("--speed-from", "The day from which that speed holds.");
    private readonly Option<DateTime?> _fuelFrom = Flags.Date("--fuel-from", "The day from which that grade is burned.");
    private readonly Option<DateTime?> _docking = Flags.Date("--docking", "The first day of a docking, which cleans the hull.");

    private readonly Option<double?> _dockingDays =
        Flags.Number("--docking-days", "Its days out of service. Default: 14.", 0, Plan.MaxDockingDays);

    private readonly Option<int?> _year =
        Flags.Integer("--year", "The year to plan. Default: the one in which the logs end.", Plan.MinYear, Plan.MaxYear);

    private readonly Option<bool> _threeYears = new("--three-years")
    {
        Description = "Give each ship's table for SEEMP Part III, from --year or else from next year.",
    };

    private readonly Option<double?> _portDays = Flags.Number(
        "--port-days", "Days in port, in all that is left of the year, or after a voyage.", 0, 366);
    private readonly Option<string> _fuel = new("--fuel") { Description = "The grade to burn for propulsion." };
    private readonly Option<double?> _fuelShare = Flags.Number(
        "--fuel-share", "That grade's share of the energy. Default: 1.", 0, 1);
    private readonly Option<double?> _trim =
        Flags.Number("--trim", "Metres by the stern.", -Signals.MaxTrimM, Signals.MaxTrimM);

    private readonly Option<double?> _cleanHull =
        Flags.Number(
            "--clean-hull", "The per cent of propulsion that cleaning the hull saves; alone, 5.", 0, Plan.MaxHullGain * 100);

    private readonly Option<Rating?> _target = Flags.Choice<Rating>(
        "--target", "The rating to earn. Default: the ship's, else C.");

    private readonly Option<string[]> _waypoints = new("--waypoint")
    {
        Description = "Plan a route through these places, each with the speed from there on. Repeatable.",
        HelpName = "lat,lon[,kn]",
    };

    private readonly Option<double?> _distance = Flags.Number(
        "--distance", "Plan a voyage of so many miles, without waypoints.", Itinerary.MinDistanceNm, Itinerary.MaxDistanceNm);

    private readonly Option<Load?> _load = Flags.Choice<Load>("--load", "The voyage's draft, by the ship's own drafts.");
    private readonly Option<DateTime?> _depart = Flags.Time("--depart", "When the route starts. Default: where the logs end.");
    private readonly Option<double?> _draft =
        Flags.Number("--draft", "Metres, on the route.", Signals.MinDraftM, Signals.MaxDraftM);

    private readonly Option<OutputFormat?> _format = Flags.Format();

    public PlanCommand(Terminal terminal) : base("plan", "Ask what a change or a route does to the year, and what speed to keep.")
    {
        _cleanHull.Arity = ArgumentArity.ZeroOrOne;
        _logs.AddTo(this);
        this.AddAll(_speed, _portDays, _trim);
        this.AddAll(YearOptions);
        this.AddAll(_waypoints, _distance, _load, _depart, _draft, _format);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private Option[] YearOptions =>
        [_year, _threeYears, _speedFrom, _fuel, _fuelShare, _fuelFrom, _cleanHull, _docking, _dockingDays, _target];

    private static void Print(List<ThreeYearPlan> plans, OutputFormat? format, Terminal terminal)
    {
        string[] hidden = format is null or OutputFormat.Table
            ? ["as_of", "fuel_basis", "planned_low", "planned_high", "max_speed_kn", "max_speed_basis", "fuel", "min_fuel_share",
                "warnings"]
            : [];
        var rows = RowWriter.For(format, terminal.Out);
        foreach (var row in plans.SelectMany(plan => plan.Rows))
        {
            rows.Write([.. row.Where(field => !hidden.Contains(field.Name))]);
        }

        rows.Complete();
        terminal.Error.WriteLines(plans.SelectMany(plan => plan.Warnings.Select(warning => $"{plan.Ship.Id}: {warning}")));
    }

    /// <summary>Null without waypoints or a distance.</summary>
    private Itinerary? Route(ParseResult args)
    {
        var waypoints = args.GetValue(_waypoints) ?? [];
        var isRoute = waypoints is not [] || args.GetValue(_distance) is not null;
        Option[] inapplicable = isRoute ? YearOptions : [_depart, _draft, _load];
        if (inapplicable.FirstOrDefault(flag => args.GetResult(flag) is { Implicit: false }) is { } given)
        {
            if (given == _year)
            {
                throw new InputException("A voyage falls in the year of its departure. Give --depart in place of --year.");
            }

            throw new InputException(isRoute
                ? $"{given.Name} is for the rest of the year, and not for a route. Leave it out, or the distance or waypoints."
                : $"{given.Name} is for a route. Give its miles with --distance, or its places with --waypoint.");
        }

        return !isRoute ? null : Itinerary.Of(args.GetValue(_distance), waypoints) with
        {
            Load = args.GetValue(_load),
            PortDays = args.GetValue(_portDays),
            Departure = args.GetValue(_depart),
            SpeedKn = args.GetValue(_speed),
            DraftM = args.GetValue(_draft),
            TrimM = args.GetValue(_trim),
        };
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var fleet = _logs.Fleet(args);
        var route = Route(args);
        var plan = new Plan
        {
            SpeedKn = args.GetValue(_speed),
            SpeedFrom = args.GetValue(_speedFrom),
            Year = args.GetValue(_year),
            Docking = args.GetValue(_docking),
            DockingDays = args.GetValue(_dockingDays),
            FuelFrom = args.GetValue(_fuelFrom),
            Biofuel = Planner.Biofuel(fleet.Grades.Values),
            PortDays = args.GetValue(_portDays),
            Fuel = args.GetValue(_fuel) is { } grade ? fleet.Grade(grade) : null,
            FuelShare = args.GetValue(_fuelShare),
            TrimM = args.GetValue(_trim),
            HullGain = args.GetResult(_cleanHull) is null ? null : args.GetValue(_cleanHull) / 100 ?? Plan.DefaultHullGain,
            Target = args.GetValue(_target),
        };
        using var models = _logs.Models(args, fleet);
        using var weather = _logs.Weather(args);
        var options = new PipelineOptions { Models = models, Weather = weather, Periods = [Period.Year] };
        var years = _logs.Windows(args, fleet, options, terminal, cancel).GroupBy(year => year.Ship.Id).ToList();
        var now = terminal.Clock.GetUtcNow().UtcDateTime;
        if (args.GetValue(_threeYears) && years.Count > 0)
        {
            var plans = years.ConvertAll(ship => ThreeYearPlan.Of(ship.Last().Ship, ship.Last(), plan, models, now));
            if (plans is [{ Refusal: { } refusal }])
            {
                throw new InputException(refusal);
            }

            Print(plans, args.GetValue(_format), terminal);
            return;
        }

        if (years.Count > 1)
        {
            throw new InputException(
                "A plan is for one ship, and the logs hold several. Give one ship's log, or name it with --ship.");
        }

        if (route is not null)
        {
            var routeOutcome = RoutePlanner.Evaluate(years.SingleOrDefault()?.Last(), route, models, weather);
            RoutePrinter.Write(routeOutcome, args.GetValue(_format), terminal);
            return;
        }

        var outcome = Planner.Evaluate(years.SingleOrDefault()?.Last(), plan, models).AskedAt(now);
        var isForPeople = args.GetValue(_format) is null or OutputFormat.Table;
        RowWriter.WriteOne(
            args.GetValue(_format), terminal.Out, [.. outcome.Fields.Where(field => !isForPeople || field.Name != "warnings")]);
        terminal.Error.WriteLines(outcome.Warnings);
    }
}
