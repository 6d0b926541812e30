using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.Sources.Bunkering;

internal enum BunkerKind
{
    /// <summary>What a bunker delivery note says came on board.</summary>
    Delivery,

    /// <summary>What was found in one tank, or in all of a grade.</summary>
    Sounding,
}

/// <summary>A row of a bunker table. Its <paramref name="Reference"/> is a note's number or a tank's name.</summary>
internal sealed record BunkerEntry(string Ship, DateTime Time, BunkerKind Kind, string Grade, double Tonnes, string Reference);

/// <summary>Reads delivery notes and soundings. A skipped row would falsify the balance, so one bad row fails the file.</summary>
internal static class BunkerTable
{
    private const int MaxRows = 200_000;
    private const double MaxTonnes = 50_000;

    /// <param name="path">A CSV file.</param>
    /// <param name="fleet">Supplies the ships and the grades.</param>
    /// <param name="owner">The ship of all rows if there is no ship column; null if that column is required.</param>
    /// <exception cref="InputException">A column is missing, or a row cannot be used.</exception>
    public static List<BunkerEntry> Read(string path, Fleet fleet, Ship? owner)
    {
        using var table = CsvReader.Open(path);
        var time = table.Require("time");
        var kind = table.Require("kind");
        var grade = table.Require("grade");
        var mass = table.Require("mass_t");
        var reference = table.Find("reference");
        var ship = owner is null ? table.Require("ship") : table.Find("ship");
        var times = new TimeParser(new("bunkers", [], [], []));
        OrderedDictionary<BunkerEntry, (BunkerEntry Entry, int Line)> rows = [];
        InputException? ambiguousPoint = null;
        var hasDecimalPoints = false;
        while (table.MoveNext())
        {
            if ((rows.Count < MaxRows ? table.Damage : Invariant($"there are over {MaxRows:N0} rows. Take out past years."))
                is { } fault)
            {
                throw new InputException($"{table.Place()}: {fault}");
            }

            var entry = new BunkerEntry(ShipId(), Time(), Kind(), Grade(), Mass(), reference is { } i ? table[i].ToString() : "");
            if (table[mass] is [not '0', '.', _, _, _] or [not '0', _, '.', _, _, _])
            {
                ambiguousPoint ??= Refusal(mass, "could have a point for thousands. Leave that out, or add a fourth decimal.");
            }
            else
            {
                hasDecimalPoints |= table[mass].Contains('.');
            }

            var identity = entry.Kind is BunkerKind.Sounding ? entry with { Tonnes = 0 } : entry;
            if (!rows.TryAdd(identity, (entry, table.Line)))
            {
                throw new InputException($"{table.Place()}: line {rows[identity].Line} has this {entry.Kind.Name()} already. "
                    + "Remove one, or name each tank or note in a column \"reference\".");
            }
        }

        if (ambiguousPoint is not null && !hasDecimalPoints)
        {
            throw ambiguousPoint;
        }

        return [.. rows.Values.Select(row => row.Entry)];

        string ShipId() => ship is not { } column ? owner!.Id : fleet.Find(table[column].ToString())?.Id
            ?? throw Refusal(column, $"is no ship of the fleet. {fleet.SuggestId(table[column].ToString())}");

        DateTime Time() => times.Parse(table[time]) switch
        {
            { Refusal: null } parsed => parsed.Time,
            { IsAmbiguous: true } => throw Refusal(time, "does not say which number is the day. Write it as 2026-03-05."),
            var parsed => throw new InputException($"{table.Place(time)}: {parsed.Refusal}"),
        };

        BunkerKind Kind() => Vocabulary.Parse<BunkerKind>(table[kind].ToString())
            ?? throw Refusal(kind, "is no kind of entry. Write delivery or sounding.");

        string Grade() => fleet.Grades.GetValueOrDefault(table[grade].ToString())?.Name
            ?? throw Refusal(grade, $"is no grade. {Vocabulary.Suggest(table[grade].ToString(), fleet.Grades.Keys)}");

        double Mass() => Numbers.TryParse(table[mass], out var tonnes) && tonnes is >= 0 and <= MaxTonnes
            ? tonnes
            : throw Refusal(mass, Invariant(
                $"is no mass. Write tonnes from 0 to {MaxTonnes}, with a point for decimals and no thousands separator."));

        InputException Refusal(int column, string why) => new($"{table.Place(column)}: {Vocabulary.Quote(table[column])} {why}");
    }
}
