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
    }.ToDictionary(each => each.Topic, each => new Option<string>(FlagOf(each.Topic)) { Description = each.Description });

    public IEnumerable<Option> Options => _flags.Values;

    public static string FlagOf(QuestionTopic topic) => $"--{topic.Name().Replace('_', '-')}";

    /// <exception cref="InputException">The flag's value is not a valid answer.</exception>
    public string? Answer(Question question, ParseResult args)
    {
        if (args.GetValue(_flags[question.Topic]) is not { } given)
        {
            return question.IsOptional ? null : Prompt(question);
        }

        return question.Accept(given) ?? throw new InputException(
            $"{FlagOf(question.Topic)} cannot be {Vocabulary.Quote(given)}. {Remedy(question, given)}");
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
