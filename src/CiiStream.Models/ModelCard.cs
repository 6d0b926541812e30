using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Models;

/// <summary>The description of a model in its file's metadata. A file from another tool may have none.</summary>
internal sealed record ModelCard
{
    public const string Prefix = "ciistream.";

    private const string DateFormat = "yyyy-MM-dd";

    // A feature is an outlier when it lies outside its training range by more than this share of the range.
    private const double OutlierMargin = 0.25;

    public static readonly string[] Keys =
        ["features", "target", "output", "meanings", "ship", "ships", "group", "period", "ranges", "best_trim_m", "training",
            "trained_from", "trained_until", "note", "warning"];

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    /// <summary>In the order of the input's columns.</summary>
    public IReadOnlyList<string> Features { get; init; } = [];

    public string? Target { get; init; }

    /// <summary>The window field behind each column that the training table called something else.</summary>
    public IReadOnlyDictionary<string, string> Meanings { get; init; } = new Dictionary<string, string>();

    /// <summary>The graph's output that holds the answer; null to find it.</summary>
    public string? Output { get; init; }

    /// <summary>The ship that it was made for.</summary>
    public ModelShip? Ship { get; init; }

    /// <summary>The ids of further ships that it serves.</summary>
    public IReadOnlyList<string> Ships { get; init; } = [];

    public IEnumerable<string> ShipIds => Ship is null ? Ships : Ships.Union([Ship.Id]);

    /// <summary>The group of sister ships that it serves too.</summary>
    public string? Group { get; init; }

    /// <summary>It names no ship and no group, and so serves all.</summary>
    public bool IsGeneral => Ship is null && Ships.Count == 0 && Group is null;

    /// <summary>What one row of its training table covered: a day or an hour.</summary>
    public Period Period { get; init; } = Period.Day;

    /// <summary>Each feature's minimum and maximum in training.</summary>
    public IReadOnlyDictionary<string, Extent> Ranges { get; init; } = new Dictionary<string, Extent>();

    /// <summary>Where its trim curve has its lowest point, if that lies inside the range of trims.</summary>
    public double? BestTrimM { get; init; }

    public TrainingRecord? Training { get; init; }

    /// <summary>The start of the first UTC day that it was trained on; null if that is not known.</summary>
    public DateTime? TrainedFrom { get; init; }

    /// <summary>The end of the last UTC day that it was trained on, excluded; null if that is not known.</summary>
    public DateTime? TrainedUntil { get; init; }

    public string? Note { get; init; }

    /// <summary>Why the test figures are too optimistic; null if there is no known reason.</summary>
    public string? Warning { get; init; }

    /// <exception cref="InputException">An entry cannot be understood.</exception>
    public static ModelCard From(IReadOnlyDictionary<string, string> metadata)
    {
        var card = new ModelCard
        {
            Features = Parse<string[]>("features") ?? [],
            Target = Text("target"),
            Meanings = Parse<Dictionary<string, string>>("meanings") ?? [],
            Ship = Parse<ModelShip>("ship"),
            Ships = Parse<string[]>("ships") ?? [],
            Group = Text("group"),
            Output = Text("output"),
            Period = Text("period") switch
            {
                null or "day" => Period.Day,
                "hour" => Period.Hour,
                _ => throw Unreadable("period", "It is neither day nor hour."),
            },
            Ranges = Parse<Dictionary<string, Extent>>("ranges") ?? [],
            BestTrimM = Parse<double?>("best_trim_m"),
            Training = Parse<TrainingRecord>("training"),
            TrainedFrom = Date("trained_from"),
            TrainedUntil = Date("trained_until"),
            Note = Text("note"),
            Warning = Text("warning"),
        };
        if (card.Features.Any(string.IsNullOrWhiteSpace))
        {
            throw Unreadable("features", "A name is empty.");
        }

        if (card.Ship is { Id: null or "" })
        {
            throw Unreadable("ship", "It has no id.");
        }

        return card;

        string? Text(string key) => metadata.GetValueOrDefault(Prefix + key);

        DateTime? Date(string key) => Text(key) switch
        {
            null => null,
            var text when DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, default, out var date) =>
                date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc),
            _ => throw Unreadable(key, "It is not a date such as 2025-03-01."),
        };

        T? Parse<T>(string key)
        {
            try
            {
                return Text(key) is { } json ? JsonSerializer.Deserialize<T>(json, Json) : default;
            }
            catch (Exception error) when (error is JsonException or InputException)
            {
                throw Unreadable(key, error.Message);
            }
        }
    }

    public bool Names(Ship ship) => ShipIds.Contains(ship.Id, StringComparer.OrdinalIgnoreCase);

    public bool Serves(Ship ship) =>
        IsGeneral || Names(ship) || Group?.Equals(ship.Group, StringComparison.OrdinalIgnoreCase) is true;

    /// <summary>The features whose values lie far outside what it was trained on.</summary>
    public List<string> Outliers(double[] row) =>
    [
        .. Features.Where((name, i) => Ranges.GetValueOrDefault(name) is var (min, max)
            && Math.Max(min - row[i], row[i] - max) > OutlierMargin * Math.Max(max - min, 0.01 * Math.Abs(max))),
    ];

    /// <summary>
    /// Binds a column to a field. The meaning recorded in training takes priority over the ship's current layout.
    /// </summary>
    public FeatureBinding? BindingOf(string name, Ship? ship = null, Func<Ship, string, string?>? columnMeaning = null) =>
        FeatureBinding.Of(
            name, ship, Meanings.GetValueOrDefault(name) ?? (ship is null ? null : columnMeaning?.Invoke(ship, name)));

    /// <summary>The entries, always in the same order, so that the same model gives the same bytes.</summary>
    public IEnumerable<(string Key, string Value)> ToMetadata()
    {
        (string Key, object? Value)[] entries =
        [
            ("features", Features),
            ("target", Target),
            ("meanings", Meanings.Count > 0 ? Meanings.ToImmutableSortedDictionary(StringComparer.Ordinal) : null),
            ("ship", Ship),
            ("ships", Ships.Count > 0 ? Ships : null),
            ("group", Group),
            ("output", Output),
            ("period", Period is Period.Day ? null : Period.Name()),
            ("ranges", Ranges.Count > 0 ? Ranges.ToImmutableSortedDictionary(StringComparer.Ordinal) : null),
            ("best_trim_m", BestTrimM),
            ("training", Training),
            ("trained_from", TrainedFrom?.ToString(DateFormat, CultureInfo.InvariantCulture)),
            ("trained_until", TrainedUntil?.ToString(DateFormat, CultureInfo.InvariantCulture)),
            ("note", Note),
            ("warning", Warning),
        ];
        return from entry in entries
               where entry.Value is not null
               select (Prefix + entry.Key, entry.Value as string ?? JsonSerializer.Serialize(entry.Value, Json));
    }

    private static InputException Unreadable(string key, string cause) =>
        new($"the metadata entry {Prefix}{key} cannot be read. {cause} Correct it, or train the model again.");
}

/// <summary>The ship that a model was made for. Without a fleet file only its id is known.</summary>
internal sealed record ModelShip(
    string Id, ShipType? Type = null, double? Dwt = null, double? Gt = null, AdviceLimits? Advice = null)
{
    private readonly Particulars? _particulars = Type is { } type ? new(type, Dwt, Gt) : null;

    public static ModelShip Of(Ship ship) =>
        new(ship.Id, ship.Particulars.Type, ship.Particulars.Dwt, ship.Particulars.Gt, ship.Advice);

    public bool IsCalled(ReadOnlySpan<char> id) => id.Equals(Id, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null when too little is known to rate the ship.</summary>
    public Ship? ToShip() => _particulars is null ? null : new(Id, _particulars) { Advice = Advice ?? new() };
}

/// <summary>How a model was fitted, and how it did on rows that it never saw. Without any, the figures are null.</summary>
internal sealed record TrainingRecord(
    string? Algorithm, IReadOnlyDictionary<string, double>? Settings, int TrainRows, int TestRows,
    double? TestRmse, double? TestMae, double? TestR2);
