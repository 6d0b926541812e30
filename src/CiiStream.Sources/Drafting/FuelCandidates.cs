using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Drafting;

/// <summary>Sorts the columns that may be about fuel. Those of no use are recorded as left out, with the reason.</summary>
internal sealed class FuelCandidates
{
    public FuelCandidates(IEnumerable<Column> columns, bool isDaily, FleetFileBuilder builder)
    {
        foreach (var column in columns)
        {
            if (FuelWords.MentionFuel(column.Name))
            {
                if (Add(new(column, isDaily), isDaily) is { } why)
                {
                    builder.LeftOut[column] = why;
                }
            }
            else if (MayBeFuel(column, isDaily))
            {
                Unnamed.Add(new(column, isDaily));
            }
            else if (isDaily && FuelWords.IsConsumerAlone(column.Name) && HoldsTonnesAsText(column))
            {
                builder.LeftOut[column] = Add(new(column, isDaily), isDaily)!;
            }
        }

        // Beside named fuel, "Total (t)" is fuel too. Without any, so are columns that are only called "M/E" and "A/E".
        var implied = Unnamed.FindAll(each => each.UnknownWords.Length == 0 && (each.Consumers.Length > 0
            ? !Meters.Exists(meter => meter.Consumers.Intersect(each.Consumers).Any()) && !IsHours(each.Column)
            : each is { IsTotal: true, Unit: not null } && Meters.Count > 0));
        Meters.AddRange(implied);
        Unnamed.RemoveAll(implied.Contains);
        MatchNeighbouringCounters(isDaily);
    }

    /// <summary>Columns of fuel burned.</summary>
    public List<FuelColumn> Meters { get; } = [];

    public List<FuelColumn> Stocks { get; } = [];

    public List<FuelColumn> Deliveries { get; } = [];

    /// <summary>Quantities whose names say neither that they are fuel nor that they are something else.</summary>
    public List<FuelColumn> Unnamed { get; } = [];

    /// <summary>Columns of fuel burned whose cells are no plain numbers.</summary>
    public List<FuelColumn> Unreadable { get; } = [];

    private static bool HoldsTonnesAsText(Column column) => !column.IsNumeric
        && column.Texts.Any(cell => char.IsDigit(cell[0]) && cell.EndsWith("t", StringComparison.OrdinalIgnoreCase));

    private static bool MayBeFuel(Column column, bool isDaily) =>
        column.IsNumeric && column.TypicalHigh > 0 && FuelWords.ExclusionOf(column.Name) is null
        && SignalNames.Read(column.Name) is null && !column.Name.Has("ballast|dwt|deadweight|weight|constant|stores")
        && (column.Name.Has("t|kg|l|m3")
            || (isDaily && (FuelWords.IsConsumerAlone(column.Name) || column.Name.Text is "total")));

    private static bool IsHours(Column column) =>
        column.TypicalHigh is 24 && column.NumericValues.Count(value => value is 24) > column.NumericValues.Length / 2;

    // A short sheet has few steps to judge by, so its stock must also be far larger than a day's fuel.
    private static bool SinksLikeStock(FuelColumn meter, bool isDaily)
    {
        var steps = meter.Column.Steps.Where(step => step is < 0 or > 0).ToList();
        return meter.Column.IsFalling || (isDaily && meter is { Consumers: [], Unit: null or "t" or "m3" }
            && meter.Column.TypicalHigh is > FuelColumn.MaxTonnesPerDay and < 15_000
            && steps.Count(step => step < 0) >= Math.Max(2, 0.65 * steps.Count));
    }

    /// <summary>Returns why its numbers are of no use, or null.</summary>
    private string? Add(FuelColumn candidate, bool isDaily)
    {
        var column = candidate.Column;
        var name = column.Name;
        if (FuelWords.ExclusionOf(name) is { } why)
        {
            return column.IsNumeric ? why : null;
        }

        if (!column.IsNumeric)
        {
            if (column.Texts.Count(HasFigure) > column.Texts.Length / 2
                && !name.Has($"{FuelWords.Stock}|{FuelWords.Delivery}|bdn|notes?|remarks?|date|time"))
            {
                Unreadable.Add(candidate);
            }

            var text = column.Texts.First(cell => !Numbers.TryParse(cell, out _));
            return column.Texts.Any(HasFigure)
                ? $"it holds text such as {Vocabulary.Quote(text)}, and fuel must be a plain number"
                : null;
        }

        var isBurned = name.Has(FuelWords.Consumption);
        var isBunkers = name.Has("bunkers?") && !name.Has(FuelWords.Stock);
        var isRare = column.Values.Count(value => value > 0) <= column.Values.Length / 2;
        if (!isBurned && (name.Has(FuelWords.Delivery) || (isBunkers && isRare)))
        {
            Deliveries.Add(candidate);
        }
        else if (!isBurned && (name.Has(FuelWords.Stock) || SinksLikeStock(candidate, isDaily)))
        {
            if (name.Has("open\\w*|prev\\w*|start|initial|yesterday|begin\\w*"))
            {
                return "the stock at the report before";
            }

            var reason = name.Has(FuelWords.Stock) ? "a stock, by its name" : "a stock, as it sinks from row to row";
            Stocks.Add(candidate with { Kind = MeterKind.Stock, Reason = reason });
        }
        else if (name.Has("level|sounding|robs?") || (!isBurned && name.Has("tanks?|tk")))
        {
            return "the contents of a tank";
        }
        else if (column.NumericValues.Length == 0 && !isDaily)
        {
            return "empty";
        }
        else
        {
            Meters.Add(candidate);
        }

        return null;

        // Under a name such as "Fuel", a cell such as "IFO 380" is a grade.
        bool HasFigure(string cell) => candidate.Consumers is [] ? char.IsDigit(cell[0]) : cell.Any(char.IsDigit);
    }

    private void MatchNeighbouringCounters(bool isDaily)
    {
        if (!Meters.Exists(meter => meter.Kind is MeterKind.Counter)
            || !Meters.TrueForAll(meter => meter.Kind is MeterKind.Counter || MayBeCounter(meter.Column)))
        {
            return;
        }

        for (var i = 0; i < Meters.Count; i++)
        {
            if (Meters[i].Kind is null or MeterKind.Amount)
            {
                Meters[i] = Meters[i] with { Kind = MeterKind.Counter, Reason = "a counter like its neighbours" };
            }
        }

        // Reports often give the same few tonnes every day.
        bool MayBeCounter(Column column) => (isDaily && column.IsRising)
            || (column.IsNearlyConstant && !(isDaily && column.TypicalHigh is > 0 and < FuelColumn.MaxTonnesPerDay));
    }
}
