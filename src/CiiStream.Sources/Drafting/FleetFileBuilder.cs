using System.Text;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Sources.Drafting;

/// <summary>A fleet file being written, with the columns that it has used and the blanks that it leaves.</summary>
/// <param name="ask">Gives an answer that the question accepts, or null.</param>
internal sealed class FleetFileBuilder(Func<Question, string?> ask)
{
    public const string Blank = "?";

    private readonly StringBuilder _text = new();
    private readonly Dictionary<(QuestionTopic, string), string?> _answers = [];
    private readonly List<string> _remarks = [];
    private readonly List<Question> _blanks = [];

    /// <inheritdoc cref="DraftedFleet.Notes"/>
    public List<string> Notes { get; } = [];

    /// <inheritdoc cref="DraftedFleet.CountedFuel"/>
    public List<Column> CountedFuel { get; } = [];

    /// <inheritdoc cref="DraftedFleet.MissingFile"/>
    public string? MissingFile { get; set; }

    public HashSet<Column> Used { get; } = [];

    /// <summary>Why a column that may be about fuel is not counted.</summary>
    public Dictionary<Column, string> LeftOut { get; } = [];

    /// <summary>Quotes and escapes any text as a TOML string.</summary>
    public static string Quote(string text) => '"' + string.Concat(text.Select(c =>
        c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? Invariant($"\\u{(int)c:X4}") : $"{c}")) + '"';

    /// <summary>The columns as a TOML value. They count as used.</summary>
    public string Use(params IReadOnlyList<Column> columns)
    {
        Used.UnionWith(columns);
        var names = string.Join(", ", columns.Select(column => Quote(column.Header)));
        return columns.Count == 1 ? names : $"[{names}]";
    }

    /// <summary>
    /// The answer, else the guess, else <see cref="Blank"/>. A guess or a blank adds a remark to the next line.
    /// </summary>
    public string Ask(Question question, string? reasonForGuess = null)
    {
        if (!_answers.TryGetValue((question.Topic, question.Text), out var answer))
        {
            answer = ask(question);
            _answers[(question.Topic, question.Text)] = answer;
            if ((answer ?? question.Guess) is null)
            {
                _blanks.Add(question);
            }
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

    /// <summary>The answer to a question that decides no line of its own, else its guess.</summary>
    public string? AnswerOrGuess(Question question) => ask(question) ?? question.Guess;

    /// <summary>An answer that the user gave without a prompt, or null.</summary>
    public string? OptionalAnswer(Question question) => ask(question with { IsOptional = true });

    /// <summary>Adds a remark to the next line, with the reason for a guess.</summary>
    public void Guess(string reason) => _remarks.Add($"guess: {reason}");

    public void Comment(string text) => Line($"# {Vocabulary.Printable(text)}");

    /// <summary>Writes a line. A single remark goes at its end if it fits; otherwise the remarks go above it.</summary>
    public void Line(string line = "")
    {
        var remarks = _remarks.Distinct().Select(remark => $"# {Vocabulary.Printable(remark)}").ToList();
        var indent = line[..^line.TrimStart().Length];
        _remarks.Clear();
        _text.Append(remarks is [var only] && line.Length + only.Length < 120
            ? $"{line}  {only}\n"
            : $"{string.Concat(remarks.Select(remark => $"{indent}{remark}\n"))}{line}\n");
    }

    public DraftedFleet Build() => new(_text.ToString(), _blanks, [.. Notes.Distinct()])
    {
        CountedFuel = [.. CountedFuel.Select(column => column.Header)],
        UncountedFuel = [.. LeftOut.Where(each => !CountedFuel.Contains(each.Key)).Select(each => (each.Key.Header, each.Value))],
        MissingFile = MissingFile,
    };
}
