using CiiStream.Core.Text;

namespace CiiStream.Core.Alerts;

/// <summary>The conditions that raise an <see cref="Alert"/>.</summary>
public enum AlertKind
{
    /// <summary>The projected rating is worse than the target.</summary>
    OffTarget,

    /// <summary>The target is coming into danger. It is the early warning of <see cref="OffTarget"/>.</summary>
    Drift,

    /// <summary>An E, or a third D in a row, is ahead.</summary>
    ActionPlan,

    /// <summary>The ship keeps burning more than its fuel model expects.</summary>
    ExcessFuel,

    /// <summary>Fuel or distance was left out or filled in, or a sensor gave no usable value for a day at sea.</summary>
    SensorFault,

    /// <summary>Nothing has come from the ship. Only the service, which has a clock, raises it.</summary>
    Silent,

    /// <summary>A report's figures are marked for review. It lasts for the days that the report covers.</summary>
    OddReport,
}

/// <summary>How urgently an <see cref="Alert"/> needs a person, in rising order.</summary>
public enum AlertSeverity
{
    /// <summary>Worth a look when there is time.</summary>
    Info,

    /// <summary>The rating, or the data behind it, is in danger.</summary>
    Warning,

    /// <summary>The year is expected to miss its target, or to need a corrective action plan.</summary>
    Critical,
}

/// <summary>
/// Something that needs a person, from the day on which it was raised. A ship has one open alert of a kind at most.
/// <paramref name="Cause"/> is what it said on that day.
/// </summary>
public sealed record Alert(AlertKind Kind, DateTime Start, string Cause)
{
    internal static readonly IReadOnlyList<AlertKind> RatingKinds = [AlertKind.Drift, AlertKind.OffTarget, AlertKind.ActionPlan];

    /// <summary>Null while it is open. An alert about a year's rating ends with that year at the latest.</summary>
    public DateTime? End { get; init; }

    /// <summary>How urgently it needs a person.</summary>
    public AlertSeverity Severity { get; init; } = SeverityOf(Kind);

    /// <summary>The latest day's figures, with the main cause and the remedy where they are known.</summary>
    public string Text { get; init; } = Cause;

    /// <summary>Whether it is about the rating of the year in which it started.</summary>
    internal bool IsAboutRating => RatingKinds.Contains(Kind);

    /// <summary>A kind's name for people, in lower case.</summary>
    internal static string TitleOf(AlertKind kind) =>
        kind is AlertKind.ActionPlan ? "action plan ahead" : kind.Name().Replace('_', ' ');

    internal static AlertSeverity SeverityOf(AlertKind kind) => kind switch
    {
        AlertKind.OffTarget or AlertKind.ActionPlan => AlertSeverity.Critical,
        AlertKind.OddReport => AlertSeverity.Info,
        _ => AlertSeverity.Warning,
    };

    internal string State(bool isWithdrawn) => isWithdrawn ? "withdrawn" : End is null ? "open" : "ended";
}
