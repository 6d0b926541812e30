using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using CiiStream.Analysis.Formats;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.App.Options;

/// <summary>The kinds of option that commands share. Each names the value and the remedy when it is wrong.</summary>
internal static class Flags
{
    public static Option<OutputFormat?> Format() => Choice<OutputFormat>("--format", "How results are printed. Default: table.");

    public static Option<T?> Choice<T>(string name, string description) where T : struct, Enum
    {
        var option = Parsed(name, description, Vocabulary.Parse<T>, word => Vocabulary.Suggest(word, Vocabulary.Names<T>()));
        option.HelpName = string.Join('|', Vocabulary.Names<T>());
        return option;
    }

    /// <summary>A number from <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    public static Option<double?> Number(string name, string description, double min, double max) => Parsed<double>(
        name, description,
        text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var n) && n >= min && n <= max ? n : null,
        _ => Invariant($"Give a number from {min} to {max}, with a point for decimals and no thousands separator."));

    public static Option<int?> Integer(string name, string description, int min, int max) => Parsed<int>(
        name, description,
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var n) && n >= min && n <= max ? n : null,
        _ => Invariant($"Give a whole number from {min} to {max}."));

    /// <summary>The start of a UTC day.</summary>
    public static Option<DateTime?> Date(string name, string description) =>
        Parsed(name, description, IsoTime.Date, _ => "Give a date such as 2026-03-05.");

    /// <summary>UTC unless it has an offset.</summary>
    public static Option<DateTime?> Time(string name, string description) =>
        Parsed(name, description, IsoTime.Time, _ => "Give 2026-03-05 or 2026-03-05T12:00Z.");

    public static Option<T> Required<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }
    }

    private static Option<T?> Parsed<T>(string name, string description, Func<string, T?> parse, Func<string, string> remedy)
        where T : struct
    {
        return new(name) { Description = description, Arity = ArgumentArity.ExactlyOne, CustomParser = Parse };

        T? Parse(ArgumentResult result)
        {
            if (result.Tokens is not [{ Value: var text }, ..])
            {
                return null;
            }

            var value = parse(text);
            if (value is null)
            {
                result.AddError($"{name} cannot be {Vocabulary.Quote(text)}. {remedy(text)}");
            }

            return value;
        }
    }
}
