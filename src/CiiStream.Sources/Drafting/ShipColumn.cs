using CiiStream.Core.Text;

namespace CiiStream.Sources.Drafting;

/// <summary>Finds the column that says whose row it is.</summary>
internal static class ShipColumn
{
    private const string None = "none";

    private const string ShipNames =
        "^((ship|vessel|vsl|imo|mmsi|m v|mv|call ?sign)s?( s)?( (name|id|no|nr|num|number|code|imo))*"
        + "|name of (the )?(ship|vessel))$";

    private const string IdNames = "^((unit|asset|hull|boat|craft|device|object|track|target) ?)?(id|name|code|no|number)?$";

    private const string OtherNames =
        "voy|voyage|leg|event|report|type|status|state|mode|operation|activity|condition|port|from|to"
        + "|fuel|grade|consumer|engine|tank|sensor|tag|source|receiver|antenna|zone|remarks?|period|phase|area";

    /// <summary>Null for the log of one ship that does not name it.</summary>
    /// <param name="times">Of each row.</param>
    public static Column? Find(IReadOnlyList<Column> columns, DateTime?[] times, FleetFileBuilder builder)
    {
        var filled = columns.Where(column => column.Texts.Length > 0).ToList();
        var question = new Question(QuestionTopic.ShipColumn, "Rows overlap in time. The column that names their ships")
        {
            Choices = [.. filled.Select(column => column.Header), None],
        };
        var answer = builder.OptionalAnswer(question);
        if (answer is null && filled.Where(column => column.Name.Has(ShipNames)).MaxBy(IdCount) is { } named)
        {
            return named;
        }

        if (answer is null && filled.OrderBy(column => !column.Name.Has(IdNames)).FirstOrDefault(SeparatesShips) is { } likely)
        {
            answer = builder.AnswerOrGuess(question with { Guess = likely.Header, Likely = [likely.Header, None] });
        }

        if (answer is null && filled.Find(column => column.Name.Has(IdNames) && HasRepeatedIds(column)) is { } possible)
        {
            builder.Notes.Add($"All rows are taken as one ship's. If {Vocabulary.Quote(possible.Header)} names ships, "
                + "make it the ship column.");
        }

        return filled.Find(column => column.Header == answer);

        bool SeparatesShips(Column column) => HasRepeatedIds(column) && !column.Name.Has(OtherNames)
            && (column.Name.Has(IdNames) ? Overlap(column, times) : !column.IsNumeric && ShareTimes(column, times));
    }

    private static int IdCount(Column column) => column.Texts.Distinct(StringComparer.OrdinalIgnoreCase).Count();

    private static bool HasRepeatedIds(Column column) => column.Name.Text != "" && IdCount(column) is > 1 and var count
        && 2 * count <= column.Texts.Length && column.Texts.Length >= 0.9 * column.Cells.Length;

    // One ship cannot be under two ids at once.
    private static bool Overlap(Column column, DateTime?[] times)
    {
        var spans = column.Cells.Zip(times).Where(row => row.Second is not null)
            .GroupBy(row => row.First, row => row.Second, (_, own) => (From: own.Min(), To: own.Max()))
            .OrderBy(span => span.From).ToList();
        return spans.Zip(spans.Skip(1)).Any(pair => pair.Second.From < pair.First.To);
    }

    // Most times occur more than once, but hardly ever with the same value.
    private static bool ShareTimes(Column column, DateTime?[] times) =>
        times.Distinct().Count() <= 0.6 * times.Length && column.Cells.Zip(times).Distinct().Count() >= 0.95 * times.Length
        && !column.Mostly(cell => cell.Contains(':') || FuelWords.MentionFuel(new(cell)));
}
