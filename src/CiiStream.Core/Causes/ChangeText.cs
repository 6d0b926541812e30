using static System.FormattableString;

namespace CiiStream.Core.Causes;

/// <summary>A change of the CII and its causes in words.</summary>
internal static class ChangeText
{
    // A second cause is named if it is at least this share of the first.
    private const double MinShareOfSecond = 0.4;
    private const double MinPercent = 0.05;

    /// <param name="change">What is described.</param>
    /// <param name="baseName">What follows "than", such as "in 2025".</param>
    public static string Sentence(this CiiChange change, string baseName)
    {
        var percent = 100 * Math.Abs(change.Total) / change.Base.Cii;
        if (change.MainCause is not { } main || percent < MinPercent)
        {
            return $"The CII is the same as {baseName}.";
        }

        var others = change.Parts.Where(part => part != main).OrderByDescending(part => part.Cii / main.Cii).ToList();
        var second = others[0].Cii / main.Cii >= MinShareOfSecond ? $" and {change.Words(others[0])}" : "";
        var opposite = others[^1].Cii / main.Cii <= -MinShareOfSecond ? $", in spite of {change.Words(others[^1])}" : "";
        var direction = change.Total > 0 ? "higher" : "lower";
        return Invariant($"The CII is {percent:0.0} % {direction} than {baseName}, ")
            + $"mainly because of {change.Words(main)}{second}{opposite}.";
    }

    /// <summary>What follows "because of", such as "higher speed (17.7 against 17.0 kn)".</summary>
    public static string Words(this CiiChange change, ChangePart part)
    {
        var (old, fresh) = (change.Base.Sums, change.Period.Sums);
        return part.Cause switch
        {
            Cause.Speed => Compared("higher speed", "lower speed", sums => sums.SpeedKn, "kn"),
            Cause.Port => Compared("more time in port", "less time in port", sums => sums.PortHoursPer1000Nm, "h per 1,000 nm"),
            Cause.Load => Compared("deeper draft", "lighter draft", sums => sums.DraftM, "m"),
            Cause.Weather => Compared("more wind", "less wind", sums => sums.WindMs, "m/s"),
            Cause.Fuel => part.Cii > 0 ? "fuel grades with more CO2" : "fuel grades with less CO2",
            Cause.Rest => $"an unexplained {(part.Cii > 0 ? "rise" : "fall")} in fuel (hull, propeller or meters)",
            Cause.Corrections => part.Cii > 0 ? "less relief from IMO corrections" : "more relief from IMO corrections",
            _ => "the opening balance",
        };

        string Compared(string more, string less, Func<SailingSums, double?> value, string unit) =>
            Invariant($"{(value(fresh) > value(old) ? more : less)} ({value(fresh):0.0} against {value(old):0.0} {unit})");
    }
}
