using System.Text.RegularExpressions;
using CiiStream.Core;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Batches;

/// <summary>The names are stored in the journal.</summary>
internal enum BatchFormat
{
    Csv,

    /// <summary>An object, an array of objects, or an ISO 19848 time-series package.</summary>
    Json,
    Ndjson,

    /// <summary>NMEA 0183 sentences, AIS among them.</summary>
    Nmea,
}

internal static partial class BatchFormats
{
    /// <summary>Detects the format from the start of the text, else from the name. The stream is left at its start.</summary>
    /// <exception cref="InputException">The bytes are not text.</exception>
    public static BatchFormat Detect(Stream bytes, string name)
    {
        _ = TextDecoding.Open(bytes, name, out var sample);
        var extension = Path.GetExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name);
        var isNamedLines = extension.ToUpperInvariant() is ".NDJSON" or ".JSONL" && sample.AsSpan().TrimStart() is not ['[', ..];
        if (isNamedLines || LinesOfObjects().IsMatch(sample))
        {
            return BatchFormat.Ndjson;
        }

        if (extension.ToUpperInvariant() is ".JSON" || Document().IsMatch(sample))
        {
            return BatchFormat.Json;
        }

        var hasSentence = sample.AsSpan().ContainsAny('$', '!') && Sentence().IsMatch(sample);
        return hasSentence || extension.ToUpperInvariant() is ".NMEA" ? BatchFormat.Nmea : BatchFormat.Csv;
    }

    /// <summary>
    /// The table owns <paramref name="bytes"/>, which must be seekable. Only JSON uses <paramref name="columns"/>.
    /// </summary>
    /// <exception cref="InputException">The bytes are not of this format.</exception>
    public static TableReader Open(
        this BatchFormat format, Stream bytes, string name, IReadOnlyList<Layout> layouts, Func<JsonColumns> columns,
        NmeaShipResolver? shipResolver = null) =>
        format switch
        {
            BatchFormat.Csv => new CsvReader(bytes, name, layouts),
            BatchFormat.Nmea =>
                new NmeaReader(bytes, name, shipResolver ?? throw new ArgumentNullException(nameof(shipResolver))),
            _ => new JsonReader(format.Rows(bytes, name, layouts), name, columns(), bytes),
        };

    /// <summary>Finds which of the layouts' columns the JSON has. Any object may add a key, so this reads all of it.</summary>
    public static JsonColumns Keys(this BatchFormat format, Stream bytes, string name, IReadOnlyList<Layout> layouts)
    {
        var wanted = new JsonColumns(layouts);
        using var table = format.Open(bytes, name, layouts, () => wanted);
        while (table.MoveNext())
        {
        }

        return wanted.OnlySeen();
    }

    /// <summary>The objects of a JSON document, or the lines of any other format. The stream must stay open meanwhile.</summary>
    /// <exception cref="InputException">The bytes are not of this format.</exception>
    public static IEnumerable<RawRow> Rows(this BatchFormat format, Stream bytes, string name, IReadOnlyList<Layout> layouts)
    {
        var text = TextDecoding.Open(bytes, name, out _, layouts);
        if (format is not BatchFormat.Json)
        {
            return TextLines.Of(text);
        }

        if (bytes.Length > JsonRows.MaxDocumentBytes)
        {
            throw new InputException($"{name}: a JSON document can hold {JsonRows.MaxDocumentBytes >> 20} MB. Use NDJSON.");
        }

        return JsonRows.Of(text.ReadToEnd(), name);
    }

    // A first line that opens an object and no array or member, and a second that opens the next.
    [GeneratedRegex(@"\A\s*\{(?>[^\r\n]*)(?<![\[:,][ \t]*)\s+\{")]
    private static partial Regex LinesOfObjects();

    // On any line, since a recording often starts within a sentence. Without a checksum, only a position is proof.
    [GeneratedRegex(@"(?<![^\r\n])[ \t]*(" + RecorderPrefix.Pattern + @")?(\\[^\\\r\n]{1,200}\\){0,2}"
        + @"[$!]([A-Z]{5},[^\r\n]{0,200}\*[0-9A-Fa-f]{2}|[A-Z]{2}(RMC|GGA|GLL|VDM|VDO),)")]
    private static partial Regex Sentence();

    // Not a CSV header such as [Time],[Speed].
    [GeneratedRegex(@"\A\s*(\{|\[\s*(\{|\]|\z))")]
    private static partial Regex Document();
}
