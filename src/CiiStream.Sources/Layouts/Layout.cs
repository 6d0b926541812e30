using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Sources.Tables;
using NodaTime;

namespace CiiStream.Sources.Layouts;

/// <summary>Maps the columns of a log to signals, fuel meters and their units.</summary>
internal sealed record Layout(
    string Name, IReadOnlyList<string> TimeColumns, IReadOnlyList<SignalColumn> Signals, IReadOnlyList<FuelColumns> Fuel)
{
    public IReadOnlyList<Signal> Sensors { get; init; } = [.. Signals.Select(column => column.Signal).Distinct()];

    public IReadOnlyList<FuelMeter> Meters { get; init; } = [.. Fuel.Select(columns => columns.Meter)];

    /// <summary>For dates that do not start with their year.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>For ambiguous numbers such as 1,234.</summary>
    public DecimalMark? Decimal { get; init; }

    /// <summary>The name of the code page, for text that is not Unicode.</summary>
    public string? Encoding { get; init; }

    /// <summary>Of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>For times that give no offset; null is UTC.</summary>
    public DateTimeZone? TimeZone { get; init; }

    /// <summary>In place of <see cref="TimeZone"/>, for a ship that keeps local time.</summary>
    public ZoneColumn? Zone { get; init; }

    /// <summary>
    /// The span in which the log's rows have times. A bare date in it means midnight, as spreadsheets write it, and not a daily
    /// report.
    /// </summary>
    public (DateTime From, DateTime To)? TimedSpan { get; init; }

    public string? ShipColumn { get; init; }

    /// <summary>Of an AIS table, whose rows go to the ships with these numbers.</summary>
    public string? MmsiColumn { get; init; }

    /// <summary>What other editions of the table call some columns.</summary>
    public IReadOnlyDictionary<string, string>? Aliases { get; init; }

    public string? VoyageColumn { get; init; }

    /// <summary>Numbers by which this logger means "no value", in any column.</summary>
    public double[] Sentinels { get; init; } = [];

    /// <summary>How far the logger's clock runs ahead of the true time.</summary>
    public TimeSpan ClockAhead { get; init; }

    /// <inheritdoc cref="Source.IsBroadcast"/>
    public bool IsBroadcast { get; init; }

    /// <summary>Set in the OVD layout only, whose fuel columns are found in each table's header.</summary>
    public OvdGrades? OvdGrades { get; init; }

    public bool IsOvd => OvdGrades is not null;

    /// <summary>Its index among the ship's sources, and the index of its first meter among the ship's meters.</summary>
    public (int Source, int FirstMeter) SourcePosition { get; init; }

    public IEnumerable<string> Columns =>
        TimeColumns.Concat([Zone?.Column, ShipColumn, MmsiColumn, VoyageColumn]).OfType<string>().Concat(MeasuredColumns);

    /// <summary>The columns of fuel and signals.</summary>
    public IEnumerable<string> MeasuredColumns => Signals.SelectMany(signal => signal.Columns)
        .Concat(Fuel.SelectMany(fuel => fuel.Columns.Concat([fuel.ShareColumn, fuel.GradeColumn?.Column])).OfType<string>())
        .Concat(IsOvd ? OvdLayout.OtherColumns : []).Distinct();

    /// <summary>A built-in layout with the columns as this table has them. Most of its signals are optional.</summary>
    public Layout FittedTo(TableReader table)
    {
        if (IsOvd)
        {
            return OvdLayout.Fit(this, table);
        }

        return MmsiColumn is null ? this : this with
        {
            TimeColumns = [.. TimeColumns.Select(Spelling)],
            Signals = [.. Signals.Select(each => each with { Column = Spelling(each.Column) })
                .Where(each => each.Signal is Signal.Latitude or Signal.Longitude || table.Find(each.Column) is not null)],
        };

        string Spelling(string column) =>
            table.Find(column) is null && Aliases?.GetValueOrDefault(column) is { } alias && table.Find(alias) is not null
                ? alias
                : column;
    }

    /// <summary>Whether the table has every column that it needs, and how many of its columns it has.</summary>
    public (bool IsWhole, int Found) MatchWith(TableReader table)
    {
        var fitted = FittedTo(table);
        var columns = fitted.MeasuredColumns.Concat(fitted.TimeColumns).Append(MmsiColumn).OfType<string>().ToList();
        var found = columns.Count(column => table.Find(column) is not null);
        return (IsOvd ? TimeColumns.All(column => table.Find(column) is not null) : found == columns.Count, found);
    }

    /// <summary>The column that names each row's ship. OVD's is not looked for in other tables.</summary>
    public int? ShipColumnIn(TableReader table) =>
        ShipColumn is null || (IsOvd && !OvdLayout.IsLogAbstract(table) && !OvdLayout.IsBunkerReport(table))
            ? null
            : table.Find(ShipColumn);
}

internal sealed record SignalColumn(Signal Signal, string Column, Unit Unit)
{
    /// <summary>Any other number means "not available".</summary>
    public Extent? Available { get; init; }

    /// <summary>Of a latitude or longitude whose <see cref="Column"/> has the degrees.</summary>
    public string? MinutesColumn { get; init; }

    /// <inheritdoc cref="MinutesColumn"/>
    public string? HemisphereColumn { get; init; }

    public IEnumerable<string> Columns => new[] { Column, MinutesColumn, HemisphereColumn }.OfType<string>();
}

/// <summary>A meter whose value is the sum of its columns.</summary>
/// <param name="ShareColumn">The share of its first grade, its temperature, or what was bunkered into its stock.</param>
internal sealed record FuelColumns(IReadOnlyList<string> Columns, string? ShareColumn, FuelMeter Meter)
{
    /// <summary>With it, the columns count for this meter only in the rows that name its grade.</summary>
    public GradeColumn? GradeColumn { get; init; }
}

/// <summary>A column that names each row's grade. <paramref name="Grades"/> gives the grade that each word means.</summary>
internal sealed record GradeColumn(string Column, IReadOnlyDictionary<string, FuelGrade> Grades);

internal enum DateOrder
{
    Dmy,
    Mdy,
}
