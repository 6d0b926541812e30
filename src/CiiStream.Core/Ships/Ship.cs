using System.Diagnostics.CodeAnalysis;
using CiiStream.Core.Imo;
using CiiStream.Core.Voyages;

namespace CiiStream.Core.Ships;

/// <summary>A ship, its instruments, and the settings by which its readings are judged.</summary>
public sealed record Ship(string Id, Particulars Particulars)
{
    /// <summary>The most fuel meters, and the most pairs of grade and consumer, that one ship can have.</summary>
    public const int MaxMeters = 24;

    private readonly IReadOnlyList<FuelUse> _uses = [new(new Estimation().Grade, Consumer.Unspecified)];

    /// <summary>The name for display; null if the ship is known only by its id.</summary>
    public string? Name { get; init; }

    /// <summary>The name of its group of sister ships, whose models it uses while it has none of its own.</summary>
    public string? Group { get; init; }

    /// <summary>The Maritime Mobile Service Identity, which identifies the ship in AIS messages.</summary>
    public int? Mmsi { get; init; }

    /// <summary>
    /// The fuel meters, in the order in which readings give their values. With none, fuel can only come from a model.
    /// </summary>
    public IReadOnlyList<FuelMeter> Meters
    {
        get;
        init
        {
            field = value;
            _uses = Uses();
        }
    } = [];

    /// <summary>The signals that readings should carry. Others are ignored.</summary>
    public IReadOnlyList<Signal> Sensors { get; init; } = [];

    /// <summary>Above this speed the ship is under way.</summary>
    public double UnderWayKn { get; init; } = 0.5;

    /// <summary>The longest gap that is bridged; null for the larger of an hour and three regular intervals.</summary>
    public TimeSpan? GapLimit { get; init; }

    /// <summary>The highest believable burn rate of one meter; null to judge by the ship's size.</summary>
    public double? MaxBurnTonnesPerHour { get; init; }

    /// <summary>The operator's own scale, shown beside the IMO's.</summary>
    public Boundaries? RatingBands { get; init; }

    /// <summary>Rates every window under this year's limits, and not under those of its own year.</summary>
    public int? RulesYear { get; init; }

    /// <summary>The thresholds above or below which windows carry advice.</summary>
    public AdviceLimits Advice { get; init; } = new();

    /// <summary>The target rating, and the verified ratings of past years.</summary>
    public Goals Goals { get; init; } = new();

    /// <summary>
    /// How long the service waits for data before it raises an alert; null for 6 hours, or 48 for daily reports.
    /// </summary>
    public TimeSpan? SilenceLimit { get; init; }

    /// <summary>Used only when the ship has no <see cref="Meters"/>.</summary>
    public Estimation Estimation
    {
        get;
        init
        {
            field = value;
            _uses = Uses();
        }
    } = new();

    internal OpeningBalance? OpeningBalance
    {
        get;
        init
        {
            field = value;
            _uses = Uses();
        }
    }

    /// <summary>Oldest first. Of several that apply to a report, the last holds.</summary>
    internal IReadOnlyList<Decision> Decisions { get; init; } = [];

    internal VoyagePlan VoyagePlan { get; init; } = VoyagePlan.None;

    /// <summary>No ship of its type holds a higher speed through a report, even with a current.</summary>
    internal double MaxSpeedKn => Particulars.Type switch
    {
        ShipType.BulkCarrier or ShipType.Tanker or ShipType.CombinationCarrier => 21,
        ShipType.GasCarrier or ShipType.LngCarrier or ShipType.GeneralCargo => 25,
        ShipType.RefrigeratedCargo or ShipType.VehicleCarrier => 27,
        ShipType.Container or ShipType.RoroCargo => 30,
        ShipType.RoroPassenger or ShipType.Cruise => 35,
        _ => Signals.MaxSpeedKn,
    };

    /// <summary>The IMO number, by which a table may name the ship.</summary>
    internal int? Imo { get; init; }

    internal NmeaOptions Nmea { get; init; } = new();

    internal Corrections Corrections { get; init; } = new();

    internal VoyageSettings VoyageSettings { get; init; } = new();

    /// <summary>The fuel uses of the meters, or else of the estimate, followed by those of the opening balance.</summary>
    internal IReadOnlyList<FuelUse> FuelUses => _uses;

    /// <summary>
    /// The sources divide <see cref="Meters"/> and <see cref="Sensors"/> among them. Where two overlap, the earlier wins.
    /// </summary>
    [AllowNull]
    internal IReadOnlyList<Source> Sources { get => field ?? [new(0, Meters, Sensors)]; init; }

    /// <summary>What a ship of this type and size burns, by the IMO's reference line, on heavy fuel.</summary>
    internal double TypicalTonnesPerNm => Particulars.ReferenceCii() * Particulars.Capacity / 1e6 / FuelGrade.Standard["hfo"].Cf;

    /// <summary>By default about eight times the typical rate at 15 kn: only a fault comes near it.</summary>
    internal double MaxPlausibleTonnesPerHour => MaxBurnTonnesPerHour ?? Math.Max(2, 120 * TypicalTonnesPerNm);

    internal Requirement? RequirementIn(int year) => Requirement.For(Particulars, RulesYear ?? year);

    internal double CfOf(FuelGrade grade, DateTime time) => grade.CfAt(RulesYear is { } year ? new(year, 12, 31) : time);

    private FuelUse[] Uses()
    {
        var metered = Meters.SelectMany(meter => meter.Grades, (meter, grade) => new FuelUse(grade, meter.Consumer));
        var opened = (OpeningBalance?.Fuel ?? []).Select(fuel => new FuelUse(fuel.Grade, Consumer.Unspecified));
        FuelUse[] uses = [.. metered.DefaultIfEmpty(new(Estimation.Grade, Consumer.Unspecified)).Union(opened)];
        return Math.Max(Meters.Count, uses.Length) <= MaxMeters
            ? uses
            : throw new InputException($"A ship can have {MaxMeters} fuel meters, and as many pairs of grade and consumer. "
                + "Add up the columns of one grade and consumer with column = [\"a\", \"b\"].");
    }
}
