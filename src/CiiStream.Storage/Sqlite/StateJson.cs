using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Sqlite;

/// <summary>
/// How a ship's state is stored. What the pipeline holds by position is stored by name, so that a state still
/// opens after a release adds a signal or a fleet file adds a meter. Reading is strict: a property that is unknown or
/// missing is an error, and never a default value.
/// </summary>
internal static class StateJson
{
    private static readonly ConditionalWeakTable<Ship, JsonSerializerOptions> ByShip = [];
    private static readonly ConcurrentDictionary<string, JsonSerializerOptions> ByNames = [];

    // Options are expensive to build, and most ships have the same meters.
    public static JsonSerializerOptions For(Ship ship) => ByShip.GetValue(ship, _ =>
        ByNames.GetOrAdd(string.Join('\n', [.. Totals.CellNames(ship), .. Reading.CellNames(ship)]), _ => new()
        {
            IncludeFields = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            RespectNullableAnnotations = true,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RequireEveryProperty } },
            Converters =
            {
                new JsonStringEnumConverter(),
                new TotalsConverter(new(Totals.CellNames(ship), blank: 0)),
                new ReadingConverter(new(Reading.CellNames(ship), blank: double.NaN)),
                new KeyedConverter<TimedValue[], TimedValue>([.. Vocabulary.Names<Signal>()], items => items),
                new KeyedConverter<List<FuelGauge.State>, FuelGauge.State>(
                    [.. ship.Meters.Select(meter => meter.Identity)], items => [.. items]),
            },
        }));

    private static void RequireEveryProperty(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(property => property.Set is not null))
        {
            property.IsRequired = true;
        }
    }

    // Only a meter or a fuel can be gone without a new version, because those come from the fleet file.
    private static void RefuseUnlessOfFleetFile(string name)
    {
        var isMeter = name.Contains(' ', StringComparison.Ordinal);
        var isFuel = name.Split('.') is [not "claim", .. var rest]
            && rest.Any(part => Vocabulary.Parse<Consumer>(part) is not null);
        if (!isMeter && !isFuel)
        {
            throw new JsonException($"The value {Vocabulary.Quote(name)} is unknown.");
        }
    }

    /// <summary>A block of numbers as an object that names those that are not blank.</summary>
    private sealed class NamedCells(string?[] names, double blank)
    {
        private readonly Dictionary<string, int> _indexes = names.Index().Where(cell => cell.Item is not null)
            .DistinctBy(cell => cell.Item).ToDictionary(cell => cell.Item!, cell => cell.Index);

        public void Write(Utf8JsonWriter json, ReadOnlySpan<double> cells)
        {
            json.WriteStartObject();
            for (var i = 0; i < names.Length; i++)
            {
                if (names[i] is not { } name || cells[i].Equals(blank))
                {
                    continue;
                }

                if (double.IsFinite(cells[i]))
                {
                    json.WriteNumber(name, cells[i]);
                }
                else
                {
                    // A sum that has overflowed must not come back as zero.
                    json.WriteString(name, cells[i].ToString(CultureInfo.InvariantCulture));
                }
            }

            json.WriteEndObject();
        }

        public void Read(ref Utf8JsonReader json, scoped Span<double> cells)
        {
            while (json.Read() && json.TokenType is JsonTokenType.PropertyName)
            {
                var name = json.GetString()!;
                json.Read();
                if (!_indexes.TryGetValue(name, out var index))
                {
                    RefuseUnlessOfFleetFile(name);
                    continue;
                }

                cells[index] = json.TokenType is JsonTokenType.Number
                    ? json.GetDouble()
                    : double.Parse(json.GetString()!, CultureInfo.InvariantCulture);
            }
        }
    }

    private sealed class TotalsConverter(NamedCells cells) : JsonConverter<Totals>
    {
        public override void Write(Utf8JsonWriter writer, Totals value, JsonSerializerOptions options) =>
            cells.Write(writer, value.AllCells);

        public override Totals Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var values = default(Totals).AllCells.ToArray();
            cells.Read(ref reader, values);
            return Totals.FromCells(values);
        }
    }

    /// <summary>As [time, is report, voyage, source, values].</summary>
    private sealed class ReadingConverter(NamedCells cells) : JsonConverter<Reading>
    {
        public override void Write(Utf8JsonWriter writer, Reading value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            writer.WriteStringValue(value.Time);
            writer.WriteBooleanValue(value.IsReport);
            writer.WriteStringValue(value.Voyage);
            writer.WriteNumberValue(value.Source);
            cells.Write(writer, value.GetCells());
            writer.WriteEndArray();
        }

        public override Reading Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var reading = new Reading(Next(ref reader).GetDateTime())
            {
                IsReport = Next(ref reader).GetBoolean(),
                Voyage = Next(ref reader).GetString(),
                Source = Next(ref reader).GetInt32(),
            };
            var values = reading.GetCells();
            cells.Read(ref Next(ref reader), values);
            reading.SetCells(values);
            reader.Read();
            return reading;
        }

        private static ref Utf8JsonReader Next(ref Utf8JsonReader reader)
        {
            reader.Read();
            return ref reader;
        }
    }

    /// <summary>A list as an object. An item that the object lacks starts afresh.</summary>
    private sealed class KeyedConverter<TList, TItem>(string[] names, Func<TItem[], TList> collect) : JsonConverter<TList>
        where TList : IEnumerable<TItem>
        where TItem : new()
    {
        public override void Write(Utf8JsonWriter writer, TList value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(
                writer, names.Zip(value).Where(each => !Equals(each.Second, default(TItem))).ToDictionary(), options);

        public override TList Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var stored = JsonSerializer.Deserialize<Dictionary<string, TItem>>(ref reader, options)!;
            foreach (var name in stored.Keys.Where(name => !names.Contains(name)))
            {
                RefuseUnlessOfFleetFile(name);
            }

            return collect([.. names.Select(name => stored.TryGetValue(name, out var item) ? item : new())]);
        }
    }
}
