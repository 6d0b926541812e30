using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Review;

/// <summary>What measuring found out about a report, or about the reports of one date.</summary>
internal sealed record ReportFacts(IReadOnlyList<Reading> Reports, DateTime Start, DateTime End)
{
    /// <summary>It starts where the report before ended.</summary>
    public bool Follows { get; init; }

    /// <inheritdoc cref="Finding.Version"/>
    public Figures Version { get; init; }

    public Figures Reported { get; set; }

    public bool IsLeftOut { get; set; }

    public SortedSet<ReviewReason> Reasons { get; } = [];

    public double Hours => (End - Start).TotalHours;

    /// <summary>With the hour that a change of the ship's clock can add to a day.</summary>
    public double MaxHours => Hours >= 20 ? Hours + 1 : Hours;
}
