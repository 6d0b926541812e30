using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Drafting;

/// <summary>A stock gives the consumption of a fuel that no other column does. Otherwise it only checks it.</summary>
internal sealed class FuelStocks
{
    private readonly FleetFileBuilder _builder;
    private readonly Dictionary<FuelColumn, Column> _deliveries = [];
    private readonly (FuelColumn Stock, FuelColumn? Delivery)? _check;

    /// <param name="burned">The meters of consumption that count.</param>
    public FuelStocks(FuelCandidates candidates, List<FuelColumn> burned, FleetFileBuilder builder)
    {
        _builder = builder;
        var stocks = candidates.Stocks.FindAll(stock => stock.Column.NumericValues.Length > 0);
        var unmetered = stocks.FindAll(stock => !burned.Exists(meter => MayBeBurnedBy(stock, meter, stocks)));
        Meters = MeterChoice.WithoutOverlap(unmetered.FindAll(stock => !IsSumOfOthers(stock, unmetered)));
        foreach (var stock in candidates.Stocks.Except(Meters))
        {
            builder.LeftOut[stock.Column] = "a stock of fuel that another column counts";
        }

        candidates.Deliveries.ForEach(delivery => builder.LeftOut[delivery.Column] = "a delivery, not fuel burned");
        Meters.ForEach(stock => FindDelivery(stock, candidates.Deliveries));
        _check = Meters.Count == 0 ? FindCheck(stocks, candidates.Deliveries, burned) : null;
    }

    /// <summary>The stocks whose fall is the consumption.</summary>
    public List<FuelColumn> Meters { get; }

    /// <summary>The column of what was bunkered into the stock, or null.</summary>
    public Column? DeliveryInto(FuelColumn stock) => _deliveries.GetValueOrDefault(stock);

    /// <summary>Writes the signals that check the reported consumption, if one column has the stock of all fuels.</summary>
    public void WriteCheck()
    {
        if (_check is not var (stock, delivery))
        {
            return;
        }

        _builder.Guess("it only checks the reported consumption");
        _builder.Line($"{Signal.Stock.Name()} = {_builder.Use(stock.Column)}");
        if (delivery is not null)
        {
            _builder.Line($"{Signal.Bunkered.Name()} = {_builder.Use(delivery.Column)}");
        }
    }

    // Masters do not always spell a fuel alike: "LSMGO ROB" is the stock of "MGO cons", unless there is an "MGO ROB" too.
    private static bool MayBeBurnedBy(FuelColumn stock, FuelColumn meter, List<FuelColumn> stocks) =>
        meter.FuelName is null || stock.FuelName is null || meter.FuelName == stock.FuelName
        || (IsAlike(stock, meter) && (meter.FuelName is FuelWords.FuelOil or "do" || stock.FuelName is FuelWords.FuelOil or "do"
            || !stocks.Exists(other => other.FuelName == meter.FuelName)));

    private static bool IsAlike(FuelColumn a, FuelColumn b) => a.Grade == b.Grade || (IsResidual(a) && IsResidual(b));

    private static bool IsResidual(FuelColumn fuel) => fuel.Grade is null or "hfo" or "lfo";

    private static bool IsSumOfOthers(FuelColumn stock, List<FuelColumn> stocks) =>
        stock.IsTotal && MeterChoice.Disjoint(stocks.Where(other => !other.IsTotal)) is { Count: > 1 } parts
        && Math.Abs(parts.Sum(part => part.Sum) - stock.Sum) <= 0.005 * stock.Sum;

    private static (FuelColumn, FuelColumn?)? FindCheck(
        List<FuelColumn> stocks, List<FuelColumn> deliveries, List<FuelColumn> burned)
    {
        var whole = stocks.FindAll(stock => stock is { Unit: null or "t", Parts: [] }
            && burned.TrueForAll(meter => stock.FuelName is null || stock.FuelName == meter.FuelName));
        return (whole, deliveries) switch
        {
            ([var stock], []) when !stock.Column.Steps.Any(step => step > 0) => (stock, null),
            ([var stock], [var delivery]) when delivery.Unit is null or "t" && stock.MayShareFuel(delivery) => (stock, delivery),
            _ => null,
        };
    }

    private static bool RisesWith(FuelColumn stock, FuelColumn delivery) =>
        stock.Column.Steps.Zip(delivery.Column.Values).All(row => !(row.Second > 0 && row.First <= 0));

    private void FindDelivery(FuelColumn stock, List<FuelColumn> deliveries)
    {
        var fitting = deliveries.Where(each => each.Unit is null || each.Unit == (stock.Unit ?? "t"));
        var own = fitting.Where(each => each.FuelName == stock.FuelName).ToList();
        var shared = fitting.Where(each => IsOnlyStockOf(each, stock)).ToList();
        if ((own.Count > 0 ? own : shared) is [var delivery])
        {
            _deliveries[stock] = delivery.Column;
            _builder.LeftOut.Remove(delivery.Column);
        }
        else if (stock.Column.Steps.Any(step => step > 0))
        {
            _builder.Notes.Add($"{Vocabulary.Quote(stock.Column.Header)} rises, but no one column gives its bunkerings. "
                + "The fuel of those days is not known. Add such a column, and name it as bunkered in the meter.");
        }
    }

    private bool IsOnlyStockOf(FuelColumn delivery, FuelColumn stock)
    {
        var possible = Meters.FindAll(each => delivery.FuelName is null || each.FuelName is null || IsAlike(each, delivery));
        var receivers = possible.Count > 1 ? possible.FindAll(each => delivery.Sum > 0 && RisesWith(each, delivery)) : possible;
        return receivers is [var only] && only == stock
            && !Meters.Exists(other => other != stock && other.FuelName is not null && other.FuelName == delivery.FuelName);
    }
}
