namespace CiiStream.Core.Forecasting;

/// <summary>Sails what is to come of a year under a plan, in parts that begin where a measure begins or ends.</summary>
/// <param name="Forecast">Of that year. It has a profile.</param>
/// <param name="Plan">The measures.</param>
/// <param name="TrimFactor">What the plan's trim makes of the cost of propulsion.</param>
internal sealed record PlannedYear(YearForecast Forecast, Plan Plan, double TrimFactor)
{
    public PlannedYear At(double speedKn) => this with
    {
        Plan = Plan with { SpeedKn = speedKn, SpeedFrom = Plan.SpeedFrom < Forecast.End ? Plan.SpeedFrom : null },
    };

    public PlannedYear WithFuelShare(double share) => this with
    {
        Plan = Plan with
        {
            Fuel = Plan.Fuel ?? Plan.Biofuel,
            FuelShare = share,
            FuelFrom = Plan.FuelFrom < Forecast.End ? Plan.FuelFrom : null,
        },
    };

    public Projection? Project() => Forecast.Project(Sail());

    public RestOfYear Sail()
    {
        var forecast = Plan.SpeedKn is { } limit
            ? Forecast with { Schedule = Forecast.Schedule.LimitedTo(limit, Plan.SpeedFrom ?? Forecast.From) }
            : Forecast;
        DateTime?[] dates = [forecast.From, forecast.End, Plan.SpeedFrom, Plan.FuelFrom, Plan.Docking, Plan.DockingEnd];
        var edges = dates.OfType<DateTime>().Where(date => date >= forecast.From && date <= forecast.End).Distinct().Order();
        var parts = edges.Zip(edges.Skip(1), (from, to) => (From: from, To: to)).ToList();
        if (Plan.PortDays is not { } days)
        {
            return Sum(parts.Select(part => Sail(forecast, part.From, part.To, portHours: null)));
        }

        // The days in port that the voyage plan and the docking do not make up are spread evenly over the other time.
        var busiest = parts.ConvertAll(part => Sail(forecast, part.From, part.To, portHours: 0));
        var openHours = Open(Sum(busiest));
        var share = openHours > 0 ? ((days * 24) - InPort(Sum(busiest))) / openHours : 0;
        return Sum(parts.Zip(busiest, (part, sailed) =>
            Sail(forecast, part.From, part.To, InPort(sailed) + (share * Open(sailed)))));

        static RestOfYear Sum(IEnumerable<RestOfYear> all) => all.Aggregate((a, b) => a + b);

        static double InPort(RestOfYear rest) => rest.Hours - rest.SeaHours;

        static double Open(RestOfYear rest) => rest.Hours - rest.PlannedHours;
    }

    private RestOfYear Sail(YearForecast forecast, DateTime from, DateTime to, double? portHours)
    {
        if (from >= Plan.Docking && from < Plan.DockingEnd)
        {
            return RestOfYear.InPort((to - from).TotalHours, forecast.Profile!.Curve.RestPerHour).AsPlanned();
        }

        // Every part has the fouling of the whole, so that a date alone changes nothing.
        var fouling = forecast.FoulingBetween(forecast.From, forecast.End) / forecast.FoulingBetween(from, to);
        var hullGain = from < Plan.Docking ? 0 : Plan.HullGain ?? (Plan.Docking is null ? 0 : Plan.DefaultHullGain);
        var fuel = from < Plan.FuelFrom ? 1 : FuelFactor();
        var speed = from < Plan.SpeedFrom ? null : Plan.SpeedKn;
        return forecast.SailBetween(from, to, speed, portHours, fouling * (1 - hullGain) * fuel * TrimFactor);
    }

    // Fuels are compared by energy: methanol has less than half the carbon of heavy fuel, and twice as much of it is needed.
    private double FuelFactor() => Plan.Fuel is { } fuel && Forecast.Co2PerHeavyTonne() is { } now
        ? 1 + ((Plan.FuelShare ?? 1) * ((Forecast.Co2PerHeavyTonne(fuel) / now) - 1))
        : 1;
}
