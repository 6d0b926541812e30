using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Tables;

/// <summary>A forward-only cursor over rows of text cells under named columns.</summary>
internal abstract class TableReader(string name) : IDisposable
{
    /// <summary>What messages call the table: its path, as the user gave it.</summary>
    public string Name { get; } = name;

    public abstract IReadOnlyList<string> Header { get; }

    /// <summary>Where the current row starts, counted from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>Why the current row cannot be used, with the remedy; null when its cells can be read.</summary>
    public string? Damage { get; protected set; }

    protected virtual string RowPlace => $"line {Line}";

    /// <summary>A cell of the current row, unquoted and trimmed. It is valid until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    public abstract void Dispose();

    /// <summary>Reads the current row's plain numbers at once. NaN marks a cell that needs full parsing.</summary>
    public virtual void ReadPlain(ReadOnlySpan<int> columns, Span<double> numbers)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            numbers[i] = Numbers.Plain(this[columns[i]]);
        }
    }

    /// <summary>Sets the decimal mark, if it is known. It is not inferred from a part of a log, such as a batch.</summary>
    public virtual void SetDecimalMark(DecimalMark? mark, bool isPart = false)
    {
    }

    /// <summary>The column of this name, else the one that differs only in case and spacing, else null.</summary>
    /// <exception cref="InputException">Several columns fit.</exception>
    public int? Find(string column) =>
        Only(column, name => name == column) ?? Only(column, name => Simplify(name) == Simplify(column));

    /// <exception cref="InputException">No column fits, or several do.</exception>
    public int Require(string column) => Find(column) ?? throw new InputException($"{Name}: {MissingColumnMessage(column)}");

    /// <summary>The place of the current row or one of its cells, to begin a message with.</summary>
    public string Place(int? column = null) =>
        $"{Name}, {RowPlace}" + (column is { } i ? $", column {Vocabulary.Printable(Header[i])}" : "");

    protected virtual string MissingColumnMessage(string column) =>
        $"there is no column {Vocabulary.Quote(column)}. " + (Header is [var title]
        ? $"The first line is {Vocabulary.Quote(title)}. It must name the columns, with , ; | or tabs between."
        : $"{Vocabulary.Suggest(column, Header)} A line above the data must name the columns.");

    private int? Only(string column, Func<string, bool> fits) =>
        Enumerable.Range(0, Header.Count).Where(i => fits(Header[i])).ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw new InputException($"{Name}: several columns are called {Vocabulary.Quote(column)}. Rename all but one."),
        };

    /// <summary>A name without its case and spacing.</summary>
    public static string Simplify(string name) =>
        string.Concat(name.Where(c => !char.IsWhiteSpace(c) && c != '_')).ToUpperInvariant();
}
