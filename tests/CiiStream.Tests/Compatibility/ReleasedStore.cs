using System.IO.Compression;
using System.Text.Json.Nodes;
using CiiStream.Service.Notifying;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Service;
using CiiStream.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace CiiStream.Tests.Compatibility;

/// <summary>A copy of the store that release 0.1.0 wrote. Stores/README.md says what is in it.</summary>
internal sealed class ReleasedStore : IDisposable
{
    public static readonly string[] Ships = ["puffin", "skua", "tern", "heron", "gannet"];
    public static readonly string Folder = Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", "Compatibility", "Stores");
    public static readonly string Fleet = PathOf("fleet.toml");
    public static readonly string Models = PathOf("models");

    private const string FirstDayNotStored = "2025-03-02";

    private readonly TempFolder _scratch = new();

    public ReleasedStore() => File.WriteAllBytes(FilePath, Unzip("ciistream.db.gz"));

    /// <summary>By ship: its <c>day</c> and <c>year</c> windows and its <c>alerts</c>, as the release served them.</summary>
    public static JsonNode Answers { get; } = JsonNode.Parse(Unzip("answers.json.gz"))!;

    public string Data => _scratch.Folder;

    public string FilePath => _scratch.PathOf(Store.FileName);

    public SettableClock Clock { get; } = new(new(2025, 3, 2, 1, 0, 0, DateTimeKind.Utc));

    public static string[] LogsOf(string ship) => [.. Directory.GetFiles(PathOf(""), $"{ship}*.csv").Order()];

    public static JsonArray Replay(string ship, string window) =>
        CliRunner.Json(["replay", .. LogsOf(ship), "--ship", ship, "--fleet", Fleet, "--models", Models, "--window", window])
            .AsArray();

    /// <summary>The rows that came after the store was written, for each of the ship's sources.</summary>
    public static IEnumerable<string> LaterRows(string ship) =>
        from lines in LogsOf(ship).Select(File.ReadAllLines)
        select string.Join('\n', lines.Where((line, i) => i == 0 || string.CompareOrdinal(line, FirstDayNotStored) >= 0)) + "\n";

    public Task<ServiceCore> ServeAsync(Uri? webhook = null, Action<IServiceCollection>? add = null) =>
        ServiceCore.StartAsync(Data, Fleet, parts => parts with
        {
            Clock = Clock,
            Models = Models,
            Audience = new(webhook is null ? [] : [new WebhookReceiver(webhook), new SlackReceiver(webhook)]),
        }, add);

    /// <summary>Changes the store while no service has it.</summary>
    public void Alter(Action<Session> change)
    {
        using var db = new Session(FilePath);
        change(db);
    }

    public void Dispose() => _scratch.Dispose();

    private static string PathOf(string name) => Path.Combine(Folder, "version-1", name);

    private static byte[] Unzip(string name)
    {
        using var bytes = new MemoryStream();
        using var zipped = new GZipStream(File.OpenRead(PathOf(name)), CompressionMode.Decompress);
        zipped.CopyTo(bytes);
        return bytes.ToArray();
    }
}
