using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Tables;

/// <summary>Joins the tables and events of an ISO 19848 time-series package into one JSON object for each instant.</summary>
internal sealed class Iso19848Package
{
    /// <summary>A placeholder key for the layout's time column.</summary>
    public const string TimeKey = "ISO19848.TimeStamp";

    /// <summary>A placeholder key for the layout's ship column, if it has one.</summary>
    public const string ShipKey = "ISO19848.ShipID";

    private readonly OrderedDictionary<string, (string Stamp, StringBuilder Members)> _instants = [];
    private readonly List<RawRow> _damaged = [];

    /// <exception cref="InputException">The package holds no time series.</exception>
    public static IEnumerable<RawRow> Rows(ReadOnlyMemory<byte> json, string name)
    {
        using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true });
        var root = Member(document.RootElement, "Package");
        var package = new Iso19848Package();
        if (Member(root, "TimeSeriesData").ValueKind is not JsonValueKind.Array)
        {
            throw new InputException($"{name}: the ISO 19848 package has no TimeSeriesData. Send a time-series package.");
        }

        foreach (var (i, series) in Items(root, "TimeSeriesData").Index())
        {
            foreach (var (j, table) in Items(series, "TabularData").Index())
            {
                var channels = Items(table, "DataChannelID");
                foreach (var (k, set) in Items(table, "DataSet").Index())
                {
                    package.Add(set, channels, Items(set, "Value"), $"TimeSeriesData[{i}].TabularData[{j}].DataSet[{k}]");
                }
            }

            foreach (var (k, set) in Items(Member(series, "EventData"), "DataSet").Index())
            {
                var origin = $"TimeSeriesData[{i}].EventData.DataSet[{k}]";
                package.Add(set, [Member(set, "DataChannelID")], [Member(set, "Value")], origin);
            }
        }

        var ship = Member(Member(root, "Header"), "ShipID") is var id && IsName(id) ? $",\"{ShipKey}\":{id.GetRawText()}" : "";
        return package._damaged.Concat(package._instants.Values.Select(each =>
            new RawRow($"{{\"{TimeKey}\":{each.Stamp}{ship}{each.Members}}}", 0)
            {
                Origin = $"time stamp {Vocabulary.Quote(each.Stamp.Trim('"'))}",
            }));
    }

    private static JsonElement Member(JsonElement parent, string key) =>
        parent.ValueKind is JsonValueKind.Object && parent.TryGetProperty(key, out var member) ? member : default;

    private static JsonElement[] Items(JsonElement parent, string key) =>
        Member(parent, key) is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];

    // A name is repeated in every row, so a long one would make a small package huge.
    private static bool IsName(JsonElement value) =>
        value.ValueKind is JsonValueKind.String && JsonMarshal.GetRawUtf8Value(value).Length <= 256;

    private static bool IsPlain(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Object or JsonValueKind.Array);

    private void Add(JsonElement set, JsonElement[] channels, JsonElement[] values, string origin)
    {
        var time = Member(set, "TimeStamp");
        var damage = time switch
        {
            _ when !IsName(time) => "there is no TimeStamp. Give one, such as \"2026-03-05T14:30:00Z\".",
            _ when channels.Length != values.Length =>
                $"there are {values.Length} values for {channels.Length} channels. Give one for each DataChannelID.",
            _ when !channels.All(IsName) || !values.All(IsPlain) =>
                "a DataChannelID or Value is missing or no short text. Mend it.",
            _ => null,
        };
        if (damage is not null)
        {
            _damaged.Add(new("", 0) { Origin = origin, Damage = damage });
            return;
        }

        // Tables may spell one instant in two ways.
        var stamp = time.GetRawText();
        var instant = DateTimeOffset.TryParseExact(stamp.Trim('"'), "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
            CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed) ? $"{parsed.UtcTicks}" : stamp;
        if (!_instants.TryGetValue(instant, out var row))
        {
            row = (stamp, new());
            _instants[instant] = row;
        }

        foreach (var (channel, value) in channels.Zip(values))
        {
            row.Members.Append(',').Append(channel.GetRawText()).Append(':').Append(value.GetRawText());
        }
    }
}
