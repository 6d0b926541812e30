using CiiStream.Core.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CiiStream.Sources.Fleets;

/// <summary>Parses TOML into sections with line numbers, which Tomlyn's own model does not keep.</summary>
internal sealed class TomlTree(List<(int Line, string Text)> errors)
{
    /// <summary>Null when the text is not TOML.</summary>
    public Section? Parse(string text)
    {
        DocumentSyntax document;
        try
        {
            // Keys given twice are found below: Tomlyn's own check slows down with the square of the number of ships.
            document = SyntaxParser.Parse(text, sourceName: null, validate: false);
        }
        catch (TomlException error)
        {
            errors.Add((error.Line ?? 1, NotToml(error.Message)));
            return null;
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } first)
        {
            errors.Add((first.Span.Start.Line + 1, NotToml(first.Message)));
            return null;
        }

        var root = Fill(new(1, errors), document.KeyValues);
        foreach (var table in document.Tables)
        {
            var path = Path(table.Name!);
            var line = LineOf(table.Name!);
            Fill(table is TableArraySyntax ? Append(Descend(root, path[..^1], line), path[^1], line) : Descend(root, path, line),
                table.Items);
        }

        return root;
    }

    private static string NotToml(string cause) => $"this is not TOML ({Vocabulary.Printable(cause.TrimEnd('.'))}). "
        + "Write key = value, with texts in straight double quotes.";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static string[] Path(KeySyntax key) =>
    [
        .. key.DotKeys.Select(part => part.Key).Prepend(key.Key)
            .Select(part => (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? ""),
    ];

    private Section Fill(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var path = Path(pair.Key!);
            var line = LineOf(pair.Key!);
            Add(Descend(section, path[..^1], line), new(path[^1], line, Value(pair.Value, line)));
        }

        return section;
    }

    private object Value(ValueSyntax? value, int line) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax integer => (double)integer.Value,
        FloatValueSyntax number => number.Value,
        BooleanValueSyntax flag => flag.Value,
        DateTimeValueSyntax { Value.Kind: TomlDateTimeKind.LocalTime } time => time.Value.DateTime.TimeOfDay,
        DateTimeValueSyntax { Value.Kind: TomlDateTimeKind.LocalDate or TomlDateTimeKind.LocalDateTime } date =>
            DateTime.SpecifyKind(date.Value.DateTime.DateTime, DateTimeKind.Utc),
        DateTimeValueSyntax date => date.Value.DateTime.UtcDateTime,
        ArraySyntax list => list.Items.Select(item => new Setting("", line, Value(item.Value, line))).ToList(),
        InlineTableSyntax table => Fill(new(LineOf(table.OpenBrace!), errors), table.Items.Select(item => item.KeyValue!)),
        _ => "",
    };

    private Section Descend(Section section, string[] path, int line) => path.Aggregate(section, (parent, key) =>
        parent.Settings.GetValueOrDefault(key)?.Value switch
        {
            Section child => child,
            List<Setting> and [.., { Value: Section latest }] => latest,
            _ => (Section)Add(parent, new(key, line, new Section(line, errors))),
        });

    private Section Append(Section parent, string key, int line)
    {
        var list = parent.Settings.GetValueOrDefault(key)?.Value as List<Setting>
            ?? (List<Setting>)Add(parent, new(key, line, new List<Setting>()));
        var section = new Section(line, errors);
        list.Add(new(key, line, section));
        return section;
    }

    private object Add(Section section, Setting setting)
    {
        if (!section.Settings.TryAdd(setting.Key, setting))
        {
            var first = section.Settings[setting.Key].Line;
            errors.Add((setting.Line, $"{Vocabulary.Quote(setting.Key)} is given already, on line {first}. Keep one."));
        }

        return setting.Value;
    }
}
