using CiiStream.Core.Windows;
using CiiStream.Storage.Influx;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Storage.SampleWindows;

namespace CiiStream.Tests.Storage;

public class InfluxVersion1Tests(InfluxServer server) : IClassFixture<InfluxServer>
{
    private readonly string _database = InfluxServer.NewDatabaseName();

    private InfluxTarget Target => new(server.Url, _database);

    [Fact]
    public async Task Day_gives_its_own_point_and_that_of_the_year_to_date()
    {
        Assert.Equal(2, await WriteAsync(Target, Day(Bulker())));

        var day = Assert.Single(await server.QueryAsync(_database, "SELECT * FROM cii_day"));
        Assert.Equal(("2024-03-05T00:00:00Z", "aurora"), (day.Text("time"), day.Text("ship")));
        Assert.Equal((4, "A", 1), (day.Number("cii"), day.Text("rating"), day.Number("rating_number")));
        Assert.Equal((8, "E", 5), (day.Number("ytd_cii"), day.Text("ytd_rating"), day.Number("ytd_rating_number")));
        Assert.Equal((4.25, "ridge 1a2b"), (day.Number("predicted_cii"), day.Text("model")));
        Assert.Equal("slow_down trim", day.Text("advice"));
        Assert.False(day.ContainsKey("speed_kn"));

        var year = Assert.Single(await server.QueryAsync(_database, "SELECT * FROM cii_ytd"));
        Assert.Equal(("2024-03-05T00:00:00Z", 15_000), (year.Text("time"), year.Number("distance_nm")));
        Assert.Equal((8, 8, 5), (year.Number("cii"), year.Number("ytd_cii"), year.Number("rating_number")));

        // A bulk carrier's reference line, 7 % lower in 2024, and its four factors.
        var required = 4745 * Math.Pow(50_000, -0.622) * 0.93;
        foreach (var (boundary, factor) in new[] { ("ab", 0.86), ("bc", 0.94), ("cd", 1.06), ("de", 1.18) })
        {
            Assert.All([day, year], point => Assert.Equal(required * factor, point.Number($"boundary_{boundary}"), 1e-9));
        }

        var types = await server.QueryAsync(_database, "SHOW FIELD KEYS FROM cii_day");
        Assert.Equal(
            [
                "advice", "advice_text", "alerts", "fuel_basis", "model", "out_of_range", "projection_basis", "rating",
                "review", "target_rating", "ytd_rating",
            ],
            types.Where(field => field.Text("fieldType") != "float").Select(field => field.Text("fieldKey")));
    }

    [Fact]
    public async Task Rewritten_day_replaces_the_old_one_and_clears_its_advice()
    {
        await WriteAsync(Target, Day(Bulker()));
        await WriteAsync(Target, Of(Bulker(), Period.Day, Start, co2Tonnes: 120));

        var day = Assert.Single(await server.QueryAsync(_database, "SELECT * FROM cii_day"));
        Assert.Equal((8, "E", ""), (day.Number("cii"), day.Text("rating"), day.Text("advice")));
    }

    [Fact]
    public async Task Odd_names_are_stored_and_deleted_as_they_are()
    {
        string[] ids = ["M/V Ærø 海", "a,b=c d", "O'Neil", "the \"Star", "#1", @"fleet\north", "$ship.*", "time"];
        var target = new InfluxTarget(server.Url, $"{_database} \"ø\" & co+") { Gzip = true };
        await WriteAsync(target, [.. ids.Select(id => Day(Bulker(id)) with { Score = new(1, 1, id) })]);

        using var connection = new InfluxConnection(target);
        for (var i = 0; i < ids.Length; i++)
        {
            var days = await server.QueryAsync(target.Bucket, "SELECT ship, model FROM cii_day");
            Assert.Equal(ids[i..].Order(), days.Select(day => day.Text("ship")).Order());
            Assert.All(days, day => Assert.Equal(day.Text("ship"), day.Text("model")));
            await connection.DeleteAsync("cii_day", ids[i], Start, Start.AddDays(1));
        }

        Assert.Empty(await server.QueryAsync(target.Bucket, "SELECT * FROM cii_day"));
    }

    [Fact]
    public async Task Delete_takes_one_ships_half_open_range_in_one_measurement()
    {
        using var connection = new InfluxConnection(Target);
        await connection.DeleteAsync("cii_minute", "aurora", Start, Start.AddDays(1)); // before there is a database
        await WriteAsync(Target, [.. Minutes(Bulker(), 4), .. Minutes(Bulker("boreas"), 4), Of(Bulker(), Period.Hour, Start)]);

        await connection.DeleteAsync("cii_minute", "aurora", Start, Start.AddMinutes(2));

        var left = await server.QueryAsync(_database, "SELECT cii FROM cii_minute WHERE ship = 'aurora'");
        Assert.Equal(["2024-03-05T00:02:00Z", "2024-03-05T00:03:00Z"], left.Select(minute => minute.Text("time")));
        Assert.Equal(4, (await server.QueryAsync(_database, "SELECT cii FROM cii_minute WHERE ship = 'boreas'")).Count);
        Assert.Single(await server.QueryAsync(_database, "SELECT cii FROM cii_hour"));
    }

    [Fact]
    public async Task Threads_that_outrun_the_queue_lose_no_point()
    {
        const int Each = InfluxWriter.MaxQueuedLines / 2;
        var ships = Enumerable.Range(0, 4).Select(i => Bulker($"ship-{i}")).ToList();
        using var connection = new InfluxConnection(Target);
        await using var writer = new InfluxWriter(connection, ships);

        await Task.WhenAll(ships.Select(ship => Task.Run(() => Minutes(ship, Each).ToList().ForEach(writer.Write))));
        await writer.CompleteAsync();

        var counts = await server.QueryAsync(_database, "SELECT count(cii) FROM cii_minute GROUP BY ship");
        Assert.Equal([Each, Each, Each, Each], counts.Select(ship => ship.Number("count")));
        Assert.Equal(4 * Each, writer.PointsWritten);
    }

    [Fact]
    public async Task Field_of_another_type_fails_the_write_and_says_how_far_it_came()
    {
        using var connection = new InfluxConnection(Target);
        await connection.WriteAsync(["cii_day,ship=other cii=1i 1709596800"]);
        await using var writer = new InfluxWriter(connection, [Bulker()]);
        Minutes(Bulker(), 3).ToList().ForEach(writer.Write);
        await Eventually.HoldsAsync(() => writer.PointsWritten == 3);

        writer.Write(Day(Bulker()));

        var failure = await Assert.ThrowsAsync<InfluxRequestException>(writer.CompleteAsync);
        Assert.Equal(InfluxFault.LinesRejected, failure.Fault);
        Assert.Contains("field type conflict", failure.Message);
        Assert.Contains("Points written before that: 3.", failure.Message);
        Assert.Same(failure, Assert.ThrowsAny<IOException>(() => writer.Write(Day(Bulker()))));
    }

    [Fact]
    public async Task Server_that_goes_down_and_comes_back_ends_up_complete()
    {
        var outage = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var connection = new InfluxConnection(Target);
        await using var writer = new InfluxWriter(connection, [Bulker()])
        {
            Warn = warning => outage.TrySetResult(warning),
            RetryPeriod = TimeSpan.FromMinutes(1),
        };
        Minutes(Bulker(), 10).ToList().ForEach(writer.Write);
        await Eventually.HoldsAsync(() => writer.PointsWritten == 10);

        await server.StopAsync();
        Minutes(Bulker(), 10, first: 10).ToList().ForEach(writer.Write);
        var warning = await outage.Task.WaitAsync(TimeSpan.FromMinutes(1));
        await server.StartAsync();
        await writer.CompleteAsync();

        Assert.Contains("cannot be reached", warning);
        Assert.Equal(20, (await server.QueryAsync(_database, "SELECT cii FROM cii_minute")).Count);
    }

    [Fact]
    public async Task Https_to_a_plain_server_is_a_wrong_set_up()
    {
        var failure = await Assert.ThrowsAsync<InfluxRequestException>(
            () => WriteAsync(new($"https://127.0.0.1:{server.Port}", _database), Day(Bulker())));

        Assert.Equal(InfluxFault.SetUpWrong, failure.Fault);
        Assert.Contains("TLS", failure.Message);
    }

    [Fact]
    public async Task Server_that_authenticates_takes_user_and_password()
    {
        const string Writer = "writer:pä:ss-secret";
        await using var guarded = new InfluxServer { Authenticates = true };
        await guarded.StartAsync();
        await guarded.QueryAsync("", "CREATE USER writer WITH PASSWORD 'pä:ss-secret'");

        Assert.Contains("CIISTREAM_INFLUX_TOKEN", await RefusalAsync(null));
        Assert.Contains("user:password", await RefusalAsync("writer:wrong-secret"));
        Assert.Contains("run: CREATE DATABASE \"cii\"", await RefusalAsync(Writer));

        await WriteAsync(new(guarded.Url, "cii", token: InfluxServer.Administrator), Day(Bulker()));
        Assert.Contains("HTTP 403", await RefusalAsync(Writer));

        await guarded.QueryAsync("", "GRANT WRITE ON cii TO writer");
        await WriteAsync(new(guarded.Url, "cii", token: Writer), Day(Bulker("boreas")));
        using var connection = new InfluxConnection(new(guarded.Url, "cii", token: Writer));
        await connection.DeleteAsync("cii_day", "aurora", Start, Start.AddDays(1));
        Assert.Equal("boreas", Assert.Single(await guarded.QueryAsync("cii", "SELECT * FROM cii_day")).Text("ship"));

        async Task<string> RefusalAsync(string? token)
        {
            var failure = await Assert.ThrowsAsync<InfluxRequestException>(
                () => WriteAsync(new(guarded.Url, "cii", token: token), Day(Bulker())));
            Assert.Equal(InfluxFault.SetUpWrong, failure.Fault);
            Assert.DoesNotContain("secret", failure.ToString());
            return failure.Message;
        }
    }
}
