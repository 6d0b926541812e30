using System.Text;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Logging;

namespace CiiStream.Tests.Service.Inputs;

/// <summary>With no time to settle, a file has settled at the second look that finds it unchanged.</summary>
public sealed class WatchedFolderTests : InputTestBase, IAsyncLifetime, ILogger<FolderInput>
{
    private readonly List<string> _log = [];
    private ServiceCore _service = null!;
    private FolderInput _input = null!;

    public async ValueTask InitializeAsync()
    {
        _service = await ServiceCore.StartAsync(Data, FleetPath);
        var (fleet, store, clock) = _service.Parts;
        var folder = Directory.CreateDirectory(Scratch.PathOf("in")).FullName;
        _input = new(new(folder, TimeSpan.Zero), fleet, _service.Get<Intake>(), store, clock, this);
        _service.Get<Intake>().Received += (delivery, receipt) => _log.AddRange(receipt.Rows.Refusals.Select(delivery.Locate));
    }

    public async ValueTask DisposeAsync()
    {
        await _service.DisposeAsync();
        Dispose();
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    public async Task File_that_grows_bytewise_gives_each_whole_row_once(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var text = string.Join(lineEnd, Hours(3, "0,\"at\nsea\"").Prepend($"{Header},Note"));
        foreach (var bytes in encoding.GetPreamble().Concat(encoding.GetBytes(text)).Chunk(1))
        {
            File.AppendAllBytes(Scratch.PathOf("in/aurora.csv"), bytes);
            await LookAsync();
        }

        Assert.Equal(2, Journalled(_service));
        await LookAsync();
        Assert.Equal((3, 20.0), (Journalled(_service), await FuelAsync(_service)));
        Assert.Empty(_log);
    }

    [Fact]
    public async Task Last_line_that_goes_on_after_all_is_withdrawn()
    {
        var path = Put("aurora.csv", Csv(Hours(1)) + "2024-03-05T01:00:00Z,10,2");
        await LookAsync(2);
        Assert.Equal(2, await FuelAsync(_service));

        await RestartAsync();
        File.AppendAllText(path, "e-1\n");
        await LookAsync();

        Assert.Equal((2, 0.2), (Journalled(_service), await FuelAsync(_service)));
    }

    [Fact]
    public async Task File_that_came_in_several_batches_is_one_import_and_its_next_version_another()
    {
        var path = Put("aurora.csv", Csv(Hours(2)));
        await LookAsync(2);
        await RestartAsync();
        File.WriteAllText(path, Csv(Hours(5)));
        await LookAsync(2);
        File.WriteAllText(path, Csv("2024-03-06T00:00:00Z,10,2", "2024-03-06T01:00:00Z,10,2"));
        await LookAsync(2);

        var imports = _service.Parts.Store.Read(db => db.ImportsBefore("aurora", long.MaxValue, 10));
        Assert.Equal([2, 5], imports.Select(import => import.Contents.Readings));
        Assert.Equal(2, _service.Parts.Store.Read(db => db.BatchesOfImport("aurora", imports[1].Id)).Count);
        await _service.Get<Intake>().WithdrawImportAsync(_service.Parts.Fleet.Choose("aurora"), imports[1].Id);
        Assert.Equal((2, 2.0), (Journalled(_service), await FuelAsync(_service)));
    }

    [Fact]
    public async Task Restart_or_longer_copy_journals_only_new_rows()
    {
        var path = Put("aurora.csv", Csv(Hours(10)));
        await LookAsync(2);
        var written = File.GetLastWriteTimeUtc(path);
        await RestartAsync();
        await LookAsync(2);
        Assert.Equal((10, written), (Journalled(_service), File.GetLastWriteTimeUtc(path)));

        Put("aurora.csv", Csv(Hours(4)));
        await LookAsync();
        Put("aurora.csv", Csv([.. Hours(12), "noon,10,1"]));
        await LookAsync(2);

        Assert.Equal((12, 11.0), (Journalled(_service), await FuelAsync(_service)));
        Assert.StartsWith("aurora.csv, line 14, column Time: \"noon\"", Assert.Single(_log));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(9)]
    public async Task Another_file_under_the_same_name_is_read_from_its_start(int rows)
    {
        Put("aurora.csv", Csv(Hours(4)));
        await LookAsync();
        File.SetLastWriteTimeUtc(Put("aurora.csv", Csv(Hours(4 + rows)[4..])), DateTime.UnixEpoch);
        await LookAsync();

        Assert.Equal(3 + rows, await FuelAsync(_service));
    }

    [Fact]
    public async Task Ship_is_the_folders_else_the_columns_else_the_names()
    {
        LayoutKeys = "ship = \"Ship\"";
        await RestartAsync();
        Put("boreas/2024/aurora.csv", Csv(Hours(3)));
        Put("aurora.ndjson", string.Join('\n', Hours(2).Select(Json)));
        Log([Hours(3, ",aurora")[2], Hours(9, ",cetus")[8], Hours(4, ",boreas")[3]], "in/both.csv", $"{Header},Ship");
        await LookAsync(2);

        Assert.Equal((2.0, 3.0), (await FuelAsync(_service), await FuelAsync(_service, "boreas")));
        Assert.Contains("both.csv, line 3: the fleet file has no ship \"cetus\"", Assert.Single(_log));
    }

    [Fact]
    public async Task Unfinished_files_of_sync_tools_are_passed_over()
    {
        string[] names = [".aurora.csv.Xy12", "aurora.csv.part", "~syncthing~aurora.csv.tmp", ".stversions/aurora.csv"];
        Array.ForEach(names, name => Put($"aurora/{name}", Csv(Hours(3))));
        await LookAsync(2);

        Assert.Equal((0, 0), (Journalled(_service), _log.Count));
    }

    [Fact]
    public async Task Gzip_and_json_are_read_once_they_are_whole()
    {
        var (packed, json) = (Packed(Csv(Hours(50)).TrimEnd()), $"[{string.Join(",\n", Hours(3).Select(Json))}]");
        File.WriteAllBytes(Scratch.PathOf("in/aurora.csv.gz"), packed[..^11]);
        Put("boreas.json", json[..^9]);
        await LookAsync(2);
        Assert.Equal((0, 2), (Journalled(_service), _input.BadFiles));

        File.WriteAllBytes(Scratch.PathOf("in/aurora.csv.gz"), packed);
        Put("boreas.json", json);
        await LookAsync(2);

        Assert.Equal((49.0, 2.0, 0), (await FuelAsync(_service), await FuelAsync(_service, "boreas"), _input.BadFiles));
    }

    [Fact]
    public async Task Bad_file_is_reported_once_and_holds_up_no_other()
    {
        Put("a.csv", Csv(Hours(3)));
        Put("aurora.csv", "Time,Speed\n2024-03-05,1\n");
        Put("boreas.csv", Csv([new string('x', 70_000), .. Hours(3)]));
        await LookAsync(4);

        Assert.Equal(2, await FuelAsync(_service, "boreas"));
        Assert.Collection(
            _log,
            line => Assert.Contains("a.csv: nothing says whose log this is", line),
            line => Assert.Contains("aurora.csv: there is no column \"Fuel\"", line),
            line => Assert.Contains("boreas.csv, line 2: the line is longer", line));
    }

    [Fact]
    public async Task File_larger_than_a_delivery_comes_in_several()
    {
        var rows = Hours(600, $",{new string('x', 60_000)}");
        Assert.True(new FileInfo(Log(rows, "in/aurora.csv", $"{Header},Note")).Length > Delivery.MaxBytes);
        await LookAsync();

        Assert.Equal((600, 599.0), (Journalled(_service), await FuelAsync(_service)));
    }

    [Fact]
    public async Task Folder_that_goes_away_is_trouble_until_it_is_back()
    {
        Directory.Delete(Scratch.PathOf("in"));
        await LookAsync(3);
        Assert.Contains("cannot be listed", _input.Trouble);
        Assert.Single(_log);

        Put("aurora.csv", Csv(Hours(3)));
        await LookAsync();
        Assert.Equal((null, 3), (_input.Trouble, Journalled(_service)));
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Add(formatter(state, exception));

    private string Put(string name, string text) => Scratch.Write($"in/{name}", text);

    private async Task LookAsync(int times = 1)
    {
        for (var i = 0; i < times; i++)
        {
            await _input.ScanAsync(TestContext.Current.CancellationToken);
        }
    }

    private async Task RestartAsync()
    {
        await _service.DisposeAsync();
        await InitializeAsync();
    }
}
