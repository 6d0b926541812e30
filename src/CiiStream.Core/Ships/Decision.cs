namespace CiiStream.Core.Ships;

/// <summary>Tonnes of fuel and nautical miles.</summary>
internal readonly record struct Figures(double FuelTonnes, double DistanceNm)
{
    public static Figures operator +(Figures a, Figures b) => new(a.FuelTonnes + b.FuelTonnes, a.DistanceNm + b.DistanceNm);

    public static Figures operator -(Figures a, Figures b) => new(a.FuelTonnes - b.FuelTonnes, a.DistanceNm - b.DistanceNm);
}

/// <summary>
/// What a person decided about a report or a day, which is then no longer marked. With no figure given, it confirms what counts.
/// </summary>
/// <param name="Time">A report's own time, or the start of a date.</param>
internal sealed record Decision(DateTime Time)
{
    /// <summary>The version that was decided on, so that a later one is judged afresh. Null for any report of the date.</summary>
    public Figures? Version { get; init; }

    /// <summary>Counts in place of the reported fuel, shared among grades and consumers as that was.</summary>
    public double? FuelTonnes { get; init; }

    public double? DistanceNm { get; init; }

    /// <summary>The reported figures count although they look impossible.</summary>
    public bool KeepsReported { get; init; }

    internal DecisionAction Action => this switch
    {
        { KeepsReported: true } => DecisionAction.Overrule,
        { FuelTonnes: null, DistanceNm: null } => DecisionAction.Confirm,
        _ => DecisionAction.Correct,
    };

    /// <remarks>A correction is for one report, so it never applies to each report of a date.</remarks>
    public bool AppliesTo(DateTime time, Figures version) => Version is { } decided
        ? time == Time && IsClose(decided.FuelTonnes, version.FuelTonnes) && IsClose(decided.DistanceNm, version.DistanceNm)
        : time == Time || (time.Date == Time && Action is not DecisionAction.Correct);

    // A copy that was saved with other rounding is the same version.
    private static bool IsClose(double a, double b) => Math.Abs(a - b) <= Math.Max(0.5, 0.005 * Math.Abs(a));
}
