using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Core.Metering;

/// <summary>The kinds of data fault that a <see cref="Notice"/> reports.</summary>
public enum NoticeKind
{
    /// <summary>The same reading came again and counts once.</summary>
    Duplicate,

    /// <summary>Different readings for one instant; one was kept.</summary>
    Conflict,

    /// <summary>A reading came after its time had been passed on, and was left out.</summary>
    Late,

    /// <summary>A value was absent or impossible.</summary>
    MissingValue,

    /// <summary>A counter was reset, rolled over or jumped.</summary>
    CounterJump,

    /// <summary>A position was too far from the previous one to have been sailed. The jump adds no miles.</summary>
    PositionJump,

    /// <summary>There were no readings for longer than the gap limit.</summary>
    Gap,

    /// <summary>Fuel or distance was left out of the CII.</summary>
    Unpaired,

    /// <summary>A reported figure cannot be true.</summary>
    OddReport,

    /// <summary>A model gave no prediction.</summary>
    NoPrediction,

    /// <summary>A model predicted from a value unlike any that it was trained on.</summary>
    OutOfRange,

    /// <summary>A reading named a ship that is not in the fleet, and was left out.</summary>
    UnknownShip,

    /// <summary>A later version of a report came, and counts in place of the earlier.</summary>
    Corrected,

    /// <summary>The first or last reading lies far from all others, so its date is probably wrong.</summary>
    StrayTime,
}

/// <summary>Something wrong in a ship's data, and what was done about it. The stream flows on.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Time">The event time.</param>
/// <param name="Subject">The meter, signal, figure or model concerned; empty where the whole reading is.</param>
/// <param name="Value">The size of the fault, where it has one.</param>
public readonly record struct Notice(NoticeKind Kind, DateTime Time, string Subject = "", double Value = double.NaN)
{
    /// <summary>The UTC time and a description of the fault, in English and independent of culture.</summary>
    public override string ToString() => $"{FieldValue.Iso(Time)}: " + Invariant(Kind switch
    {
        NoticeKind.Duplicate => $"the same reading came again and counts once",
        NoticeKind.Conflict => $"different readings for one instant; the fuller, else the higher, was kept",
        NoticeKind.Late => $"the reading came after later ones were counted, and was left out",
        NoticeKind.MissingValue when double.IsNaN(Value) => $"{Subject} is missing",
        NoticeKind.MissingValue => $"{Subject} cannot be {Value:0.###}, and is taken as missing",
        NoticeKind.CounterJump => $"{Subject} jumped by {Value:+0.###;-0.###}; that interval counts at the recent rate",
        NoticeKind.PositionJump => $"the position jumped by {Value:0.#} nm, which do not count",
        NoticeKind.Gap => $"no readings in the {Value:0.#} hours before",
        NoticeKind.Unpaired => $"{Value:0.###} {Subject} left out of the CII",
        NoticeKind.OddReport => $"{Value:0.###} {Subject} cannot be true",
        NoticeKind.Corrected => $"a later version of the report counts in place of the earlier",
        NoticeKind.StrayTime => $"this reading lies over a month from all others; check its date",
        NoticeKind.UnknownShip => $"the fleet has no ship \"{Subject}\", so the reading was left out",
        _ => (FormattableString)$"{Subject}",
    });
}
