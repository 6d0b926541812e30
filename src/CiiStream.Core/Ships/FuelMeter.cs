using CiiStream.Core.Imo;

namespace CiiStream.Core.Ships;

/// <summary>How a fuel meter's values are to be read.</summary>
public enum MeterKind
{
    /// <summary>A running total.</summary>
    Counter,

    /// <summary>A flow per hour, which held since the reading before.</summary>
    Rate,

    /// <summary>What was used since the reading before, or on the report's date.</summary>
    Amount,

    /// <summary>What remains on board. The reading's second value is what was bunkered since the reading before.</summary>
    Stock,
}

/// <summary>The machinery that burns a meter's fuel.</summary>
public enum Consumer
{
    /// <summary>The meter serves several consumers, or does not say which.</summary>
    Unspecified,

    /// <summary>The main engines. Their fuel counts as propulsion.</summary>
    Main,

    /// <summary>The auxiliary engines.</summary>
    Auxiliary,

    /// <summary>The boilers. A boiler correction can be taken from this fuel.</summary>
    Boiler,

    /// <summary>Any other machinery, such as an incinerator.</summary>
    Other,
}

/// <summary>A grade as burned by one consumer: the finest part into which fuel is divided.</summary>
public sealed record FuelUse(FuelGrade Grade, Consumer Consumer)
{
    internal bool CanPropel => Consumer is Consumer.Main or Consumer.Unspecified;
}

/// <summary>The fuel that flows through a meter from a UTC time on. A mass meter ignores the density.</summary>
public sealed record FuelChange(DateTime From, FuelGrade Grade, double? DensityKgPerLitre)
{
    /// <summary>UTC, included. A local time is converted, and a time of unspecified kind is taken as UTC.</summary>
    public DateTime From { get; init => field = value.AsUtc(); } = From.AsUtc();
}

/// <summary>One source of fuel figures. <paramref name="Name"/> is what notices call it.</summary>
public sealed record FuelMeter(string Name, MeterKind Kind, FuelGrade Grade, Consumer Consumer = Consumer.Unspecified)
{
    /// <summary>Tonnes in one unit of a reading's value; for a rate, tonnes an hour.</summary>
    public double TonnesPerUnit { get; init; } = 1;

    /// <summary>The rest of the flow, where readings give the share that is <see cref="Grade"/>.</summary>
    public FuelGrade? OtherGrade { get; init; }

    /// <summary>The spreadsheet rule for a counter: a step back is zero, and every step up counts in full.</summary>
    public bool ClipsBacksteps { get; init; }

    /// <summary>A counter's smallest step, in its own unit; null to judge by the digits that it shows.</summary>
    public double? Resolution { get; init; }

    /// <summary>For a meter of volume: the density at 15 °C that is in <see cref="TonnesPerUnit"/>.</summary>
    public double? DensityKgPerLitre { get; init; }

    /// <summary>
    /// How volume is corrected for temperature; null for no correction. If it is set, readings give the temperature in place of a
    /// share.
    /// </summary>
    public VolumeCorrection? VolumeCorrection { get; init; }

    /// <summary>The temperature of the oil in the meter, in °C, until a reading gives another.</summary>
    public double Celsius { get; init; } = 15;

    /// <summary>Changes of fuel, in any order. <see cref="Grade"/> applies before the earliest.</summary>
    public IReadOnlyList<FuelChange> Changes { get; init; } = [];

    internal IEnumerable<FuelGrade> Grades =>
        new[] { Grade, OtherGrade }.OfType<FuelGrade>().Concat(Changes.Select(change => change.Grade));

    /// <summary>
    /// Identifies the meter in stored state. It stays the same when other settings in the fleet file are corrected.
    /// </summary>
    internal string Identity => $"{Kind} {Name}";
}
