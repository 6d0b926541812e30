namespace CiiStream.Sources.Drafting;

/// <summary>A drafted fleet file.</summary>
/// <param name="Text">The file, in TOML.</param>
/// <param name="Blanks">The questions that are still open. With any, the file cannot be used yet.</param>
/// <param name="Notes">What to show to the user, since the file may go unread.</param>
internal sealed record DraftedFleet(string Text, IReadOnlyList<Question> Blanks, IReadOnlyList<string> Notes)
{
    /// <summary>The headers of the columns whose fuel counts.</summary>
    public IReadOnlyList<string> CountedFuel { get; init; } = [];

    /// <summary>Every other column that is, or may be, about fuel.</summary>
    public IReadOnlyList<(string Column, string Why)> UncountedFuel { get; init; } = [];

    /// <summary>A placeholder for the file without which the log cannot be replayed, such as BUNKER_REPORT; else null.</summary>
    public string? MissingFile { get; init; }
}
