using System.Text;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Sources.Drafting;

/// <summary>A fleet file being written, with the columns that it has used and the blanks that it leaves.</summary>
/// <param name="ask">Gives an answer that the question accepts, or null.</param>
internal sealed class Sheet(Func<Question, string?> ask)
{
    public const string Blank = "?";

    private readonly StringBuilder _text = new();
    private readonly Dictionary<(Topic, string), string?> _answers = [];
    private readonly List<string> _remarks = [];

    /// <summary>The questions that are still open.</summary>
    public List<Question> Blanks { get; } = [];

    /// <summary>What the user must hear, even without reading the file.</summary>
    public List<string> Cautions { get; } = [];

    public HashSet<Column> Used { get; } = [];

    /// <summary>Why a column that looked useful is not used.</summary>
    public Dictionary<Column, string> LeftOut { get; } = [];

    /// <summary>A TOML string, whatever the text holds.</summary>
    public static string Quote(string text) => '"' + string.Concat(text.Select(c =>
        c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? Invariant($"\\u{(int)c:X4}") : $"{c}")) + '"';

    /// <summary>The columns as a TOML value. They count as used.</summary>
    public string Use(params IReadOnlyList<Column> columns)
    {
        Used.UnionWith(columns);
        var names = string.Join(", ", columns.Select(column => Quote(column.Header)));
        return columns.Count == 1 ? names : $"[{names}]";
    }

    /// <summary>The answer, else the guess, else <see cref="Blank"/>. The next line is marked accordingly.</summary>
    public string Ask(Question question, string? reasonForGuess = null)
    {
        if (!_answers.TryGetValue((question.Topic, question.Text), out var answer))
        {
            _answers[(question.Topic, question.Text)] = answer = ask(question);
            Blanks.AddRange((answer ?? question.Guess) is null ? [question] : []);
        }

        if (answer is null)
        {
            _remarks.Add(question.Guess is null ? $"FILL IN: {question.Text} ({question.Expected})" : $"guess: {reasonForGuess}");
        }

        return answer ?? question.Guess ?? Blank;
    }

    /// <summary>As <see cref="Ask"/>, as a TOML value.</summary>
    public string AskNumber(Question question, string? reasonForGuess = null) =>
        Ask(question, reasonForGuess) is not Blank and var number ? number : Quote(Blank);

    /// <summary>An answer that the user gave unasked, or null.</summary>
    public string? Offered(Question question) => ask(question with { IsOptional = true });

    /// <summary>Marks the next line.</summary>
    public void Guess(string reason) => _remarks.Add($"guess: {reason}");

    public void Comment(string text) => Line($"# {Vocabulary.Printable(text)}");

    /// <summary>One remark stands beside a short line; otherwise they stand above it.</summary>
    public void Line(string line = "")
    {
        var remarks = _remarks.Distinct().Select(remark => $"# {Vocabulary.Printable(remark)}").ToList();
        var indent = line[..^line.TrimStart().Length];
        _remarks.Clear();
        _text.Append(remarks is [var only] && line.Length + only.Length < 120
            ? $"{line}  {only}\n"
            : $"{string.Concat(remarks.Select(remark => $"{indent}{remark}\n"))}{line}\n");
    }

    public override string ToString() => _text.ToString();
}
