namespace CiiStream.Core.Metering;

/// <summary>What an instrument adds to an interval.</summary>
/// <param name="Amount">NaN when it is unknown.</param>
/// <param name="IsRepaired">The amount was filled in.</param>
/// <param name="Overdue">What belongs to an earlier time, in which the instrument was silent.</param>
internal readonly record struct InstrumentDelta(double Amount, bool IsRepaired = false, double Overdue = 0)
{
    public static InstrumentDelta Unknown => new(double.NaN);

    public bool IsKnown => !double.IsNaN(Amount);
}
