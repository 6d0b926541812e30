using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.Sources.Drafting;

internal enum Topic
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
}

/// <summary>What a log cannot tell. The answer is one of the choices, or without any a number in the range.</summary>
internal sealed record Question(Topic Topic, string Text)
{
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The choices worth showing, where they are not all.</summary>
    public IReadOnlyList<string>? Likely { get; init; }

    public (double Min, double Max) Range { get; init; }

    /// <summary>What stands without an answer; null leaves a blank to fill in.</summary>
    public string? Guess { get; init; }

    /// <summary>Not worth a prompt.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The answer as a fleet file spells it; null if it is none.</summary>
    public string? Accept(string answer) => Choices.Count > 0
        ? Choices.FirstOrDefault(choice => choice.Equals(answer.Trim(), StringComparison.OrdinalIgnoreCase))
        : Numbers.TryParse(answer.Trim(), out var number) && number >= Range.Min && number <= Range.Max
            ? Invariant($"{number}")
            : null;

    public string Expected => Choices.Count > 0
        ? string.Join(", ", Likely ?? Choices)
        : Invariant($"{Range.Min} to {Range.Max}");
}
