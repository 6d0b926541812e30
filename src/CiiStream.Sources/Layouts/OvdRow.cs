using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Layouts;

/// <summary>Reads what a Log Abstract's row spreads over several columns: fuel, hours under way, and stock.</summary>
internal sealed class OvdRow
{
    private const string TotalStock = "ROB_Fuel_Total";
    private const string SortNumber = "Sort_Number";

    private static readonly string[] HoursUnderWay = ["Time_Elapsed_Sailing", "Time_Elapsed_Maneuvering"];
    private static readonly string[] StockTypes = ["HFO", "LFO", "MGO", "MDO", "LNG", "LPGP", "LPGB", "Methanol", "Ethanol", "O"];

    private readonly TableReader _table;
    private readonly NumberCells _numbers;
    private readonly Layout _layout;
    private readonly DeliveryNotes _notes;
    private readonly OvdConsumption[] _consumption;
    private readonly int[] _hoursUnderWay;
    private readonly (int Column, FuelGrade? Grade)[] _stocks;
    private readonly int? _totalStock;
    private readonly int? _sortNumber;

    /// <exception cref="InputException">The table has no column of fuel.</exception>
    public OvdRow(TableReader table, NumberCells numbers, Layout layout, DeliveryNotes notes)
    {
        _table = table;
        _numbers = numbers;
        _layout = layout;
        _notes = notes;
        _consumption = OvdConsumption.AllIn(table);
        _hoursUnderWay = [.. HoursUnderWay.Select(table.Find).OfType<int>()];
        _totalStock = table.Find(TotalStock);
        _sortNumber = table.Find(SortNumber);
        _stocks =
        [
            .. from type in StockTypes
               let column = table.Find($"{type}_ROB")
               where column is not null
               select (column.Value, layout.OvdGrades!.Find(type)),
        ];
        if (_consumption.Length == 0)
        {
            throw new InputException($"{table.Name}: there is no column of fuel, such as ME_Consumption_HFO or ME_Consumption. "
                + "Add one, or describe this log in a layout of your own.");
        }
    }

    public static IEnumerable<string> Columns =>
        [.. HoursUnderWay, .. StockTypes.Select(type => $"{type}_ROB"), TotalStock, SortNumber];

    /// <summary>Counts the rows that were refused for a delivery note that no Bunker Report has given yet.</summary>
    public int RowsAwaitingNotes { get; private set; }

    /// <summary>Null, or why the row is skipped. The reading must have its time and signals.</summary>
    public string? Read(ref Reading reading)
    {
        // As a later version of the first event, it would erase that event's figures.
        if (reading[Signal.HoursCovered] == 0 && _sortNumber is { } sort && NumberIn(sort) > 1)
        {
            return $"{_table.Place(sort)}: this event covers no time. Add any fuel and miles of it to the event before.";
        }

        foreach (var consumption in _consumption)
        {
            if (AddFuel(consumption, ref reading) is { } refusal)
            {
                return refusal;
            }
        }

        // Many ships leave manoeuvring out of these columns. A row with miles and no such hours is judged by its miles.
        var hours = _hoursUnderWay.Select(NumberIn).Where(each => each > 0).Sum();
        reading[Signal.HoursUnderWay] = hours > 0 ? hours : double.NaN;
        reading[Signal.Stock] = Stock(reading);
        return null;
    }

    private string? AddFuel(OvdConsumption consumption, ref Reading reading)
    {
        if (!_numbers.TryRead(consumption.Column, out var tonnes))
        {
            return _numbers.NotANumber(consumption.Column);
        }

        if (double.IsNaN(tonnes) || (consumption.IsOfOneEngine && HasTotal(consumption.Machinery)))
        {
            return null;
        }

        // A zero needs no grade. It only shows that the row reports its fuel.
        var meter = 0;
        if (tonnes != 0 && FindMeter(consumption, reading.Time, out meter) is { } refusal)
        {
            return refusal;
        }

        meter += _layout.SourcePosition.FirstMeter;
        reading.SetFuel(meter, ReportSums.OrZero(reading.Fuel(meter)) + tonnes);
        return null;
    }

    private bool HasTotal(string machinery) =>
        Array.Exists(_consumption, each => each.Machinery == machinery && !each.IsOfOneEngine && NumberIn(each.Column) > 0);

    /// <summary>Null, or why the fuel has no meter.</summary>
    private string? FindMeter(OvdConsumption consumption, DateTime time, out int meter)
    {
        meter = -1;
        var column = consumption.GradeColumns.FirstOrDefault(each => !_table[each].IsEmpty, consumption.Column);
        if (consumption.Type is null && column == consumption.Column)
        {
            return $"{_table.Place(column)}: nothing says which fuel this is. Fill in {consumption.GradeColumnName}.";
        }

        var word = consumption.Type ?? _table[column].ToString();
        var grade = consumption.IsByNote ? _notes.GradeOf(word, time) : _layout.OvdGrades!.Find(word);
        if (grade is null && consumption.IsByNote)
        {
            RowsAwaitingNotes++;
            return $"{_table.Place(column)}: no Bunker Report gives the grade of delivery note {Vocabulary.Quote(word)}. "
                + "The row counts once a Bunker Report with this note is added.";
        }

        if (grade is null)
        {
            return $"{_table.Place(column)}: {OvdGrades.NoSuchGrade(word)}";
        }

        meter = _layout.Meters.Index().FirstOrDefault(each => each.Item.Grade == grade
            && (each.Item.Consumer == consumption.Consumer || each.Item.Consumer is Consumer.Unspecified), (-1, null!)).Index;
        return meter >= 0
            ? null
            : $"{_table.Place(column)}: {grade.Name} is not among the ship's grades. Add it to grades in the fleet file.";
    }

    // A grade that is burned and has no stock, as cargo gas has none, would make the stock seem to disagree.
    private double Stock(Reading reading)
    {
        var stated = _stocks.Where(stock => NumberIn(stock.Column) >= 0).ToList();
        var burned = _layout.Meters.Where((_, i) => reading.Fuel(_layout.SourcePosition.FirstMeter + i) > 0)
            .Select(meter => meter.Grade).ToList();
        if (stated.Count > 0 && burned.TrueForAll(grade => stated.Exists(stock => stock.Grade == grade)))
        {
            return stated.Sum(stock => NumberIn(stock.Column));
        }

        return _totalStock is { } total && !burned.Exists(grade => grade.Name is "lng") ? NumberIn(total) : double.NaN;
    }

    private double NumberIn(int column) => _numbers.TryRead(column, out var value) ? value : double.NaN;
}
