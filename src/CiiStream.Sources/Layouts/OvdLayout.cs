using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Layouts;

/// <summary>The built-in layout for the Log Abstract and the Bunker Report of DNV's Operational Vessel Data.</summary>
internal static class OvdLayout
{
    public const string Name = "ovd";
    public const string Date = "Date_UTC";
    public const string Distance = "Distance";
    public const string NoteNumber = "BDN_Number";
    public const string NoteDate = "Bunker_Delivery_Date";
    public const string NoteTime = "Bunker_Delivery_Time";
    public const string NoteFuel = "Fuel_Type";
    public const string NoteGrade = "Grade";
    public const string NoteCf = "TtW_CO2_CF";

    private static readonly string[] CommonGrades = ["hfo", "lfo", "mgo", "lng"];
    private static readonly Consumer[] Consumers = [Consumer.Main, Consumer.Auxiliary, Consumer.Boiler, Consumer.Other];

    // Where two columns give one signal, the later wins.
    private static readonly SignalColumn[] Signals =
    [
        Column(Signal.Distance, Distance),
        Column(Signal.HoursCovered, "Time_Since_Previous_Report"),
        Coordinate(Signal.Latitude, "Latitude", "North_South"),
        Coordinate(Signal.Longitude, "Longitude", "East_West"),
        Column(Signal.Speed, "Average_Speed_GPS"),
        Column(Signal.SpeedThroughWater, "Average_Speed_Through_Water"),
        Column(Signal.Rpm, "Average_Propeller_Speed"),
        Column(Signal.DraftFore, "Draft_Actual_Fore"),
        Column(Signal.DraftAft, "Draft_Actual_Aft"),
        new(Signal.WindSpeed, "Wind_Force_Bft", Units.Of(Signal.WindSpeed)["Bft"]),
        new(Signal.WindSpeed, "Wind_Force_Kn", Units.Of(Signal.WindSpeed)["kn"]),
        Column(Signal.WindAngle, "Wind_Dir_Degree"),
        Column(Signal.SwellHeight, "Swell_Force"),
        Column(Signal.Cargo, "Cargo_Mt"),
    ];

    /// <summary>The columns of both tables that are read besides the signals. A table has only some of them.</summary>
    public static IReadOnlyList<string> OtherColumns { get; } =
        [.. OvdConsumption.UsualColumns, .. OvdRow.Columns, NoteNumber, NoteDate, NoteTime, NoteFuel, NoteGrade, NoteCf];

    /// <summary>It has no meters until it is given those of <see cref="MetersFor"/>.</summary>
    public static Layout With(IReadOnlyDictionary<string, FuelGrade> grades) => new(Name, [Date, "Time_UTC"], Signals, [])
    {
        Sensors = [.. Signals.Select(column => column.Signal).Distinct(), Signal.HoursUnderWay, Signal.Stock],
        ShipColumn = "IMO",
        VoyageColumn = "Voyage_Number",
        OvdGrades = new(grades),
    };

    /// <summary>
    /// A meter for each consumer of each grade that the ship lists. If it lists none, every grade is read, and only the common
    /// ones are divided by consumer, to stay within a ship's number of meters.
    /// </summary>
    public static FuelMeter[] MetersFor(IReadOnlyList<FuelGrade> listed, IReadOnlyDictionary<string, FuelGrade> all)
    {
        var divided = listed.Count > 0 ? listed : [.. CommonGrades.Select(name => all[name])];
        var whole = listed.Count > 0 ? [] : all.Values.Except(divided);
        return
        [
            .. divided.SelectMany(_ => Consumers, (grade, consumer) =>
                new FuelMeter($"{consumer.Name()} {grade.Name}", MeterKind.Amount, grade, consumer)),
            .. whole.Select(grade => new FuelMeter(grade.Name, MeterKind.Amount, grade)),
        ];
    }

    public static bool IsLogAbstract(TableReader table) => Has(table, Date) && Has(table, "Time_UTC") && Has(table, "IMO");

    public static bool IsBunkerReport(TableReader table) => Has(table, NoteNumber) && !Has(table, Date);

    /// <summary>The layout without the optional columns that the table lacks.</summary>
    public static Layout Fit(Layout layout, TableReader table) => layout with
    {
        Signals = [.. Signals.Where(each => each.Signal is Signal.Distance || each.Columns.All(name => Has(table, name)))],
        VoyageColumn = Has(table, layout.VoyageColumn!) ? layout.VoyageColumn : null,
    };

    /// <exception cref="InputException">Only one of the layout and the table is OVD, and they do not fit.</exception>
    public static void ThrowIfMismatched(Layout layout, TableReader table)
    {
        if (layout.IsOvd && !Has(table, Date))
        {
            throw new InputException($"{table.Name}: there is no column {Date}, which the layout \"ovd\" needs. If this is no "
                + "OVD Log Abstract, add a [layout.NAME] that names its columns, or draft one with ciistream init.");
        }

        if (!layout.IsOvd && (IsLogAbstract(table) || IsBunkerReport(table)) && !layout.MatchWith(table).IsWhole)
        {
            throw new InputException($"{table.Name}: this looks like an OVD file, and does not fit the ship's layout "
                + $"{Vocabulary.Quote(layout.Name)}. Give the ship layout = \"ovd\", or add \"ovd\" to its list of layouts.");
        }
    }

    private static bool Has(TableReader table, string column) =>
        table.Header.Select(TableReader.Simplify).Contains(TableReader.Simplify(column));

    private static SignalColumn Column(Signal signal, string name) => new(signal, name, Unit.Identity);

    private static SignalColumn Coordinate(Signal axis, string name, string sides) =>
        Column(axis, $"{name}_Degree") with { MinutesColumn = $"{name}_Minutes", HemisphereColumn = $"{name}_{sides}" };
}
