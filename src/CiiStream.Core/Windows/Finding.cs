using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Windows;

/// <summary>Why a person should look at a day.</summary>
internal enum ReviewReason
{
    /// <summary>More miles than a ship of its type can sail, or negative miles.</summary>
    ImpossibleDistance,

    /// <summary>More fuel than the ship can burn, or negative fuel.</summary>
    ImpossibleFuel,

    /// <summary>A figure looks like the total of several reports.</summary>
    RunningTotal,

    DistanceVsSpeed,
    DistanceVsPositions,
    FuelVsStock,

    /// <summary>The ship sailed and burned nothing.</summary>
    NoFuel,

    FuelHigh,
    FuelLow,

    /// <summary>Reports state more hours than there are.</summary>
    TooManyHours,

    /// <summary>Fuel or miles do not count, because the other of the two is unknown.</summary>
    LeftOut,

    NoReport,
}

/// <summary>What is doubtful in one report, or in one day, from <paramref name="Start"/> to <paramref name="End"/>.</summary>
/// <param name="Start">Included.</param>
/// <param name="End">Excluded.</param>
/// <param name="Reasons">The most telling first.</param>
/// <param name="Reported">As the ship gave it.</param>
/// <param name="Counted">What went into the CII.</param>
/// <param name="Expected">By the report's other figures and the ship's past; null if they say nothing.</param>
internal sealed record Finding(
    DateTime Start, DateTime End, ReviewReason[] Reasons, Figures Reported, Figures Counted, Figures? Expected)
{
    /// <summary>
    /// The report's own time; for a report with a date alone, the start of that date. Null for a day's finding.
    /// </summary>
    public DateTime? Report { get; init; }

    /// <summary>The sums of the report's values as they were read, by which a decision knows this version of it.</summary>
    public Figures Version { get; init; }

    /// <summary>The date under which it is listed.</summary>
    internal DateTime Day => (Report ?? Start).Date;

    internal IEnumerable<string> ReasonIds => Reasons.Select(reason => reason.Name());
}
