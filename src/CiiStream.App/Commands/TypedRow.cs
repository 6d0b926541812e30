using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.App.Commands;

/// <summary>A table of one row, typed as <c>--set name=value</c>.</summary>
internal sealed class TypedRow : TableReader
{
    private readonly string[][] _pairs;

    public TypedRow(IEnumerable<string> settings) : base("--set")
    {
        _pairs = [.. settings.Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries) is [not "", _] pair
            ? pair
            : throw new InputException($"--set cannot be {Vocabulary.Quote(setting)}. Give name=value, as speed_kn=17.5."))];
        Header = [.. _pairs.Select(pair => pair[0])];
    }

    public override IReadOnlyList<string> Header { get; }

    public override ReadOnlySpan<char> this[int column] => _pairs[column][1];

    public override bool MoveNext() => ++Line == 1;

    public override void Dispose()
    {
    }
}
