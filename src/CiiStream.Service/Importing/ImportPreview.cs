using CiiStream.Core.Windows;
using CiiStream.Service.Ingest;
using CiiStream.Storage;

namespace CiiStream.Service.Importing;

/// <summary>What a file would do to a ship's results.</summary>
/// <param name="Receipt">The rows that are used and refused.</param>
/// <param name="ShipWarnings">Why the file looks like another ship's, in sentences.</param>
/// <param name="Added">Null if no row can be kept.</param>
/// <param name="Replaced">Null unless the file overlaps stored readings, or a range that was replaced.</param>
internal sealed record ImportPreview(
    Receipt Receipt, IReadOnlyList<string> ShipWarnings, ImportOutcome? Added = null, ImportOutcome? Replaced = null)
{
    private const double DoubledFuelRatio = 1.25;

    /// <summary>The days that adding would give clearly more fuel than either the store or the file has for them.</summary>
    public int DoubledDays => Added is null || Replaced is null
        ? 0
        : Added.Days
            .Join(Replaced.Days, day => day.Start, day => day.Start, (added, replaced) => (Added: added, Replaced: replaced))
            .Count(day => day.Added is { Before.FuelTonnes: > 0 and var stored, After.FuelTonnes: { } sum }
                && sum > DoubledFuelRatio * Math.Max(stored, day.Replaced.After?.FuelTonnes ?? 0));
}

/// <summary>The results of one way to store a file. Each list is in time order.</summary>
internal sealed record ImportOutcome(List<WindowChange> Days, List<WindowChange> Years, List<OddRow> OddRows)
{
    public int Count(ChangeKind kind) => Days.Count(day => day.Kind == kind);
}

internal enum ChangeKind
{
    Changed,
    Removed,
    New,
    Same,
}

/// <summary>A day or year before and after an import. A side without data is null.</summary>
internal sealed record WindowChange(DateTime Start, Window? Before, Window? After)
{
    private const double Tolerance = 1e-6;

    public ChangeKind Kind => (Before, After) switch
    {
        (null, _) => ChangeKind.New,
        (_, null) => ChangeKind.Removed,
        _ when AreSame(Before.FuelTonnes, After.FuelTonnes) && AreSame(Before.Co2Tonnes, After.Co2Tonnes)
            && AreSame(Before.DistanceNm, After.DistanceNm) => ChangeKind.Same,
        _ => ChangeKind.Changed,
    };

    private static bool AreSame(double? a, double? b) => Math.Abs((a ?? 0) - (b ?? 0)) < Tolerance;
}

/// <summary>What the checks mark, with the lines of the file that it is about. A day without a row has no lines.</summary>
/// <remarks><paramref name="Year"/>: the marked day's year after the import, as it would be stored.</remarks>
internal sealed record OddRow(IReadOnlyList<string> Lines, Finding Finding, Row Year);
