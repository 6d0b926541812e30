using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using static System.FormattableString;

namespace CiiStream.Sources.Fleets;

/// <summary>A value of a TOML file: a text, a number, a truth value, a date, a list of settings, or a section.</summary>
internal sealed record Setting(string Key, int Line, object Value);

/// <summary>
/// A TOML table, read key by key. A wrong value is recorded and read as absent, so that one run reports every mistake. A key
/// counts as known once it has been read.
/// </summary>
internal sealed class Section(int line, List<(int Line, string Text)> errors)
{
    private readonly List<string> _known = [];

    public int Line { get; } = line;

    public OrderedDictionary<string, Setting> Settings { get; } = [];

    public Setting? this[string key]
    {
        get
        {
            _known.Add(key);
            return Settings.GetValueOrDefault(key);
        }
    }

    public void Refuse(string text) => errors.Add((Line, text));

    public void Refuse(string key, string text) => errors.Add((Settings.GetValueOrDefault(key)?.Line ?? Line, text));

    public void Require(string key, string remedy)
    {
        if (this[key] is null)
        {
            Refuse($"{key} is missing. {remedy}");
        }
    }

    public string? Text(string key) =>
        Read(key, "a text in quotes", value => value is string { Length: > 0 } ? value : null) as string;

    public bool Flag(string key) => Read(key, "true or false", value => value as bool?) is true;

    /// <summary>From <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    public double? Number(string key, double min, double max) => Read(key,
        Invariant($"a number from {min} to {max}, without quotes"),
        value => value is double n && n >= min && n <= max ? n : null) as double?;

    /// <summary>In quotes or not. Without an offset it is UTC, and a date is its start.</summary>
    public DateTime? Time(string key) =>
        Read(key, "a date or time, such as 2026-03-05 or 2026-03-05T14:30:00Z", value => value switch
    {
        DateTime { Year: > 1900 and < 2200 } time => time,
        string text when new TimeParser(new("", [], [], [])).Parse(text) is { Refusal: null } parsed => parsed.Time,
        _ => null,
    }) as DateTime?;

    public TimeSpan? TimeOfDay(string key) => Read(key, "a time of day, such as \"18:30\"", value => value switch
    {
        TimeSpan time => time,
        string text => Timestamp.Parse($"2000-01-01 {text}") is { Offset: null } stamp ? stamp.TimeOfDay : null,
        _ => null,
    }) as TimeSpan?;

    public T? Choice<T>(string key) where T : struct, Enum =>
        Word(key, Vocabulary.Names<T>()) is { } word ? Vocabulary.Parse<T>(word) : null;

    /// <summary>The word as <paramref name="words"/> spells it. Without a remedy, the error suggests the closest word.</summary>
    public string? Word(string key, IEnumerable<string> words, string? remedy = null) => Word(key, Text(key), words, remedy);

    /// <inheritdoc cref="Word(string, IEnumerable{string}, string)"/>
    public string? Word(string key, string? text, IEnumerable<string> words, string? remedy = null)
    {
        text = text?.Trim();
        var word = text is null || words.Contains(text) ? text
            : words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (text is not null && word is null)
        {
            Refuse(key, $"{key} cannot be {Vocabulary.Quote(text)}. {remedy ?? Vocabulary.Suggest(text, words)}");
        }

        return word;
    }

    /// <summary>One value or a list of them.</summary>
    public IReadOnlyList<T> List<T>(string key, string expected) => Read(key, expected, value => value switch
    {
        T one => new[] { one },
        List<Setting> items when items.TrueForAll(item => item.Value is T) => items.Select(item => (T)item.Value).ToArray(),
        _ => null,
    }) as T[] ?? [];

    public Section? Table(string key) => Read(key, "a table, such as { key = 1 }", value => value as Section) as Section;

    /// <summary>Each key of a table with the table that it names, as in <c>[layout.noon]</c>.</summary>
    public IEnumerable<(string Name, Section Section)> NamedTables(string key) =>
        from parent in new[] { Table(key) }.OfType<Section>()
        from name in parent.Settings.Keys
        let section = parent.Table(name)
        where section is not null
        select (name, section);

    /// <summary>Call once every known key has been asked for.</summary>
    public void RefuseUnknownKeys()
    {
        foreach (var key in Settings.Keys.Except(_known))
        {
            Refuse(key, $"{Vocabulary.Quote(key)} is not a known key. {Vocabulary.Suggest(key, _known.Distinct())}");
        }
    }

    private object? Read(string key, string expected, Func<object, object?> convert)
    {
        var setting = this[key];
        var value = setting is null ? null : convert(setting.Value);
        if (setting is not null && value is null)
        {
            Refuse(key, $"{Vocabulary.Printable(key)} must be {expected}.");
        }

        return value;
    }
}
