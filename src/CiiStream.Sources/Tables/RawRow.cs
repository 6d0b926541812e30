namespace CiiStream.Sources.Tables;

/// <summary>The text of one row, not yet split into cells, and the line on which it starts.</summary>
internal readonly record struct RawRow(string Text, int Line)
{
    /// <summary>Which of a JSON document's objects it is, counted from 1; else 0.</summary>
    public int Ordinal { get; init; }

    /// <summary>Where it is from, if no line can say.</summary>
    public string? Origin { get; init; }

    /// <summary>Why it cannot be used, with the remedy.</summary>
    public string? Damage { get; init; }

    /// <summary>The text ended before the row's end was marked, so more of it may follow.</summary>
    public bool IsOpen { get; init; }

    public string Place => Origin ?? (Ordinal == 0 ? $"line {Line}" : $"line {Line}, object {Ordinal}");
}
