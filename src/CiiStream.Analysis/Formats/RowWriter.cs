using CiiStream.Core.Text;

namespace CiiStream.Analysis.Formats;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Prints rows as they come. Every row has the same fields in the same order.</summary>
internal abstract class RowWriter
{
    public static RowWriter For(OutputFormat? format, TextWriter text) => format switch
    {
        OutputFormat.Csv => new CsvWriter(text),
        OutputFormat.Json => new JsonWriter(text),
        _ => new TableWriter(text),
    };

    /// <summary>Prints a result that is one object, not a list.</summary>
    public static void WriteOne(OutputFormat? format, TextWriter text, IReadOnlyList<Field> fields)
    {
        For(format, text).WriteAlone(fields);
        text.Flush();
    }

    public abstract void Write(IReadOnlyList<Field> row);

    /// <summary>Writes out any buffered rows.</summary>
    public abstract void Flush();

    /// <summary>Ends the list. No row may follow.</summary>
    public virtual void Complete() => Flush();

    protected virtual void WriteAlone(IReadOnlyList<Field> fields) => Write(fields);
}
