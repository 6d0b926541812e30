using CiiStream.Core.Imo;

namespace CiiStream.Simulation;

/// <summary>
/// All settings of a simulated ship, which sails from a year before <paramref name="Year"/> without end. Alter it with
/// <c>with</c>: whatever precedes the change stays as it was. Dates are UTC and take effect on the hour.
/// </summary>
/// <param name="Trades">Oldest first, all from one home port.</param>
internal sealed record Scenario(string Id, string Name, ShipDesign Design, int Year, int Seed, IReadOnlyList<Trade> Trades)
{
    public DateTime Start => new(Year - 1, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The standard deviation of a voyage's speed, as a share of its trade's.</summary>
    public double SpeedSpread { get; init; } = 0.04;

    /// <summary>A liner has a timetable, made for the speed of its first trade.</summary>
    public bool IsLiner { get; init; }

    /// <summary>Knots through the water, held whatever the trade and the weather.</summary>
    public Change<double>? OrderedSpeed { get; init; }

    /// <summary>The share, such as 0.03, by which every consumer burns less.</summary>
    public Change<double>? Saving { get; init; }

    /// <summary>What each day adds to the main engine's fuel, as a share of that of a clean hull.</summary>
    public double FoulingPerDay { get; init; } = 0.0001;

    /// <summary>The fouling per day that replaces <see cref="FoulingPerDay"/> until the next docking.</summary>
    public Change<double>? CoatingFailure { get; init; }

    /// <summary>The ship docks at its first port after this time, and leaves with a clean hull.</summary>
    public DateTime? Docking { get; init; }

    /// <summary>What the main engine burns in place of heavy fuel.</summary>
    public Change<FuelGrade>? FuelChange { get; init; }

    public Gauge MainGauge { get; init; } = Gauge.KilogramCounter;

    /// <summary>Of the generators and of the boiler.</summary>
    public Gauge AuxiliaryGauge { get; init; } = Gauge.KilogramsPerHour;

    /// <summary>They corrupt the readings and do not change the true values.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    internal IndexedRandom RandomSource => new IndexedRandom((ulong)Seed).For(Id);

    public SimulatedShip Simulate() => new(this);

    public Scenario WithFaults() => this with { Faults = Fault.Schedule(RandomSource.For("faults"), Start, Start.AddYears(3)) };
}

/// <summary>A setting that holds from a time on.</summary>
internal sealed record Change<T>(DateTime From, T Value);

/// <summary>A ship's employment. It begins when the ship next leaves its home port after <paramref name="From"/>.</summary>
/// <param name="PortHours">The mean length of a port call.</param>
internal sealed record Trade(Route Route, double SpeedKn, double PortHours, DateTime From = default);
