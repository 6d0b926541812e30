namespace CiiStream.Core.Alerts;

/// <summary>The conditions that raise an <see cref="Alert"/>.</summary>
public enum AlertKind
{
    /// <summary>The projected rating is worse than the target.</summary>
    OffTarget,

    /// <summary>The projection has worsened over four weeks.</summary>
    Drift,

    /// <summary>An E, or a third D in a row, is ahead.</summary>
    ActionPlan,

    /// <summary>The ship keeps burning more than its fuel model expects.</summary>
    ExcessFuel,

    /// <summary>Fuel or distance was left out or filled in, or a sensor gave no usable value for a day at sea.</summary>
    SensorFault,

    /// <summary>Nothing has come from the ship. Only the service, which has a clock, raises it.</summary>
    Silent,

    /// <summary>One day's reported fuel is far from what the model expects. It lasts for that day.</summary>
    OddReport,
}

/// <summary>
/// Something that needs a person, from the day on which it was raised. A ship has one open alert of a kind at most.
/// </summary>
public sealed record Alert(AlertKind Kind, DateTime Start, string Cause)
{
    /// <summary>Null while it is open.</summary>
    public DateTime? End { get; init; }

    internal string State(bool isWithdrawn) => isWithdrawn ? "withdrawn" : End is null ? "open" : "ended";
}
