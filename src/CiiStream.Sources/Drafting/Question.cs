using CiiStream.Core.Text;
using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.Sources.Drafting;

internal enum QuestionTopic
{
    Type,
    Dwt,
    Gt,
    Mmsi,
    DateOrder,
    FuelUnit,
    Grade,
    Density,
    WindUnit,
    ShipColumn,

    /// <summary>Whether <see cref="Question.Column"/> is fuel to add to the rest.</summary>
    FuelColumn,
}

/// <summary>
/// A question that the log cannot answer. The answer is one of the choices or, if there are none, a number in the range.
/// </summary>
internal sealed record Question(QuestionTopic Topic, string Text)
{
    public const string Yes = "yes";
    public const string No = "no";

    /// <summary>The header of the column that it is about, if the answer holds for that column alone.</summary>
    public string? Column { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The choices to show; null shows all.</summary>
    public IReadOnlyList<string>? Likely { get; init; }

    public (double Min, double Max) Range { get; init; }

    /// <summary>The default answer; null leaves a blank to fill in.</summary>
    public string? Guess { get; init; }

    /// <summary>The user is not prompted for it.</summary>
    public bool IsOptional { get; init; }

    public static Question WhetherFuel(string column, string doubt = "") =>
        new(QuestionTopic.FuelColumn, $"{Vocabulary.Quote(column)}: {doubt}. Add it to the ship's fuel?")
        {
            Column = column,
            Choices = [Yes, No],
        };

    /// <summary>The answer as a fleet file spells it; null if it is not valid.</summary>
    public string? Accept(string answer) => Choices.Count > 0
        ? Choices.FirstOrDefault(choice => choice.Equals(answer.Trim(), StringComparison.OrdinalIgnoreCase))
        : Numbers.TryParse(answer.Trim(), out var number) && number >= Range.Min && number <= Range.Max
            ? Invariant($"{number}")
            : null;

    public string Expected => Choices.Count > 0
        ? string.Join(", ", Likely ?? Choices)
        : Invariant($"{Range.Min} to {Range.Max}");
}
