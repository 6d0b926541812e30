using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Analysis.Learning;

/// <summary>A table of one row, typed as <c>--set name=value</c> or into a form.</summary>
internal sealed class TypedRow(IReadOnlyList<(string Name, string Value)> cells) : TableReader("--set")
{
    public override IReadOnlyList<string> Header { get; } = [.. cells.Select(cell => cell.Name)];

    public override ReadOnlySpan<char> this[int column] => cells[column].Value;

    public static TypedRow Parse(IEnumerable<string> settings) => new(
    [
        .. settings.Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var name, var value]
            ? (name, value)
            : throw new InputException($"--set cannot be {Vocabulary.Quote(setting)}. Give name=value, as speed_kn=17.5.")),
    ]);

    public override bool MoveNext() => ++Line == 1;

    public override void Dispose()
    {
    }
}
