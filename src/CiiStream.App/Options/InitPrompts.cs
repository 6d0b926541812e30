using System.CommandLine;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Sources.Drafting;

namespace CiiStream.App.Options;

/// <summary>Answers a draft's questions: from the command line, else from the person at the terminal.</summary>
internal sealed class InitPrompts(Terminal terminal)
{
    private readonly Dictionary<QuestionTopic, Option<string>> _flags = new (QuestionTopic Topic, string Description)[]
    {
        (QuestionTopic.Type, $"The ship's type: {string.Join(", ", Vocabulary.Names<ShipType>())}."),
        (QuestionTopic.Dwt, "Deadweight, in tonnes."),
        (QuestionTopic.Gt, "Gross tonnage."),
        (QuestionTopic.Mmsi, "The ship's number in AIS."),
        (QuestionTopic.Grade, "The grade of fuel whose columns name none, such as hfo."),
        (QuestionTopic.FuelUnit, "The unit of fuel whose columns name none, such as L or kg/h."),
        (QuestionTopic.Density, "Of fuel metered by volume, in kg/L."),
        (QuestionTopic.WindUnit, "The unit of a wind speed whose column names none, such as kn."),
        (QuestionTopic.DateOrder, "dmy or mdy, where no date proves it."),
        (QuestionTopic.ShipColumn, "The column that names each row's ship, or none."),
    }.ToDictionary(each => each.Topic, each => new Option<string>(FlagOf(each.Topic)) { Description = each.Description });

    private readonly Option<string[]> _count =
        new("--count-fuel") { Description = "A column to count as fuel. Repeat for more." };
    private readonly Option<string[]> _skip = new("--skip-fuel") { Description = "A column not to count. Repeat for more." };
    private readonly HashSet<string> _columns = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<Option> Options => [.. _flags.Values, _count, _skip];

    public static string FlagOf(QuestionTopic topic) => $"--{topic.Name().Replace('_', '-')}";

    /// <exception cref="InputException">The flag's value is not a valid answer.</exception>
    public string? Answer(Question question, ParseResult args)
    {
        if (Given(question, args) is not { } given)
        {
            return question.IsOptional ? null : Prompt(question);
        }

        return question.Accept(given) ?? throw new InputException(
            $"{FlagOf(question.Topic)} cannot be {Vocabulary.Quote(given)}. {Remedy(question, given)}");
    }

    /// <summary>Call it when all questions have been asked.</summary>
    /// <exception cref="InputException">A flag names a column that no question was about.</exception>
    public void RefuseUnknownColumns(ParseResult args)
    {
        foreach (var flag in new[] { _count, _skip })
        {
            if (args.GetValue(flag)?.FirstOrDefault(column => !_columns.Contains(column)) is { } unknown)
            {
                throw new InputException($"{flag.Name}: {Vocabulary.Quote(unknown)} is no column that can be fuel. "
                    + Vocabulary.Suggest(unknown, _columns));
            }
        }
    }

    private string? Given(Question question, ParseResult args)
    {
        if (question.Column is not { } column)
        {
            return args.GetValue(_flags[question.Topic]);
        }

        _columns.Add(column);
        return Names(_skip) ? Question.No : Names(_count) ? Question.Yes : null;

        bool Names(Option<string[]> flag) => args.GetValue(flag)?.Contains(column, StringComparer.OrdinalIgnoreCase) is true;
    }

    private static string Remedy(Question question, string given) => question.Choices.Count > 0
        ? Vocabulary.Suggest(given, question.Choices)
        : $"Give a number from {question.Expected}, with a point for decimals and no thousands separator.";

    private string? Prompt(Question question)
    {
        while (terminal.Keyboard is { } keyboard)
        {
            var defaultHint = question.Guess is { } guess ? $" [{guess}]" : "";
            terminal.Error.Write($"{Vocabulary.Printable(question.Text)} ({question.Expected}){defaultHint}: ");
            if (keyboard.ReadLine()?.Trim() is not { Length: > 0 } typed)
            {
                break;
            }

            if (question.Accept(typed) is { } answer)
            {
                return answer;
            }

            terminal.Error.WriteLine(Remedy(question, typed));
        }

        return null;
    }
}
