using System.Net;
using System.Text.Json.Nodes;
using CiiStream.Core.Geography;
using CiiStream.Tests.Sources.Weather;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;
using static System.FormattableString;

namespace CiiStream.Tests.Core.Forecasting;

/// <summary>A simulated bulker has burned a tonne an hour at 12 kn for 21 days, until 22 March 2024.</summary>
public sealed class RoutePlanTests : IDisposable
{
    private const double NmInDegree = 60.0405;

    private readonly TempFolder _scratch = new();
    private readonly string _fleet, _log;

    public RoutePlanTests() =>
        (_fleet, _log) = (ApiFixture.FleetIn(_scratch),
            _scratch.Write("s1.csv", ApiFixture.Header + ApiFixture.Rows(0, 21 * 24)));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Without_a_model_a_route_costs_what_the_ship_has_burned_and_moves_the_year()
    {
        var legs = CliRunner.Json(Plan("--waypoint 0,178 --waypoint 0,-178,6 --waypoint -2,-178"));
        var (first, slow, whole) = (legs[0], legs[1], legs[2]);

        Assert.Equal(4 * NmInDegree, first.Number("distance_nm"), 0.01);
        Assert.Equal(4 * NmInDegree / 12, first.Number("fuel_t"), 0.1);

        // Half the speed takes an eighth of propulsion's nine tenths.
        Assert.Equal(2 * NmInDegree / 6 * (0.1 + (0.9 / 8)), slow.Number("fuel_t"), 0.02);
        Assert.Equal(("total", "history"), (whole.Text("leg"), whole.Text("basis")));
        Assert.Equal(("2024-03-22T00:00:00Z", "2024-03-23T16:01:37Z"), (whole.Text("start"), whole.Text("end")));
        Assert.Equal(3.114 * (first.Number("fuel_t") + slow.Number("fuel_t")), whole.Number("co2_t"), 6);
        Assert.Equal(
            ((504 * 3.114) + whole.Number("co2_t")) * 1e6 / 80_000 / ((504 * 12) + (6 * NmInDegree)),
            whole.Number("arrival_cii"), 4);
        Assert.Equal(first.Number("projected_cii"), first.Number("planned_cii"), 0.001);
        Assert.True(whole.Number("planned_cii") < first.Number("planned_cii"));
        Assert.Contains("leg 2, 6.0 kn, is outside", whole!["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_model_gives_the_effect_of_weather_and_the_curve_gives_the_level()
    {
        var legs = CliRunner.Json([.. Plan("--speed 10 --waypoint 0,0 --waypoint 0,4 --waypoint 0,0 --waypoint 0,8"), .. Aids()]);

        // The wind is from the west: astern going out, and ahead coming back. An ordinary sea has waves of 1.5 m.
        var usual = 0.1 + (0.9 * Math.Pow(10 / 12.0, 3));
        Assert.Equal(usual * (20 + 6 - 4) / (20 + 4.5), legs[0].Number("fuel_t") / legs[0].Number("hours"), 0.002);
        Assert.Equal(usual * (20 + 6 + 4) / (20 + 4.5), legs[1].Number("fuel_t") / legs[1].Number("hours"), 0.002);
        Assert.Equal(["model", "model", "mixed", "mixed"], legs.AsArray().Select(leg => leg.Text("basis")));
        Assert.Equal(0.5, legs[2].Number("model_share"), 0.03);
        Assert.Equal(2, legs[3].Number("wave_height_m"), 6);
        Assert.Contains("do not cover all", legs[3]!["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_model_the_wind_of_the_files_counts_by_the_curve()
    {
        var leg = CliRunner.Json([.. Plan("--waypoint 0,0 --waypoint 0,4"), "--weather", Weather(windMs: 15)])[0];

        Assert.Equal(0.1 + (0.9 * Math.Exp(0.0008 * ((15 * 15) - (7 * 7)))), leg.Number("fuel_t") / leg.Number("hours"), 0.002);
    }

    [Fact]
    public void With_too_little_history_the_model_alone_serves()
    {
        var leg = CliRunner.Json(
            [.. Plan("--speed 10 --waypoint 0,0 --waypoint 0,4 --until 2024-03-05 --depart 2024-03-22"), .. Aids()])[0];

        Assert.Equal((20 + 6 - 4) / 24.0, leg.Number("fuel_t") / leg.Number("hours"), 0.001);
    }

    [Fact]
    public void Only_what_is_sailed_before_new_year_counts()
    {
        var whole = CliRunner.Json(Plan("--waypoint 0,0,6 --waypoint 0,4 --depart 2024-12-31T14:00Z"))[1];

        var co2 = (504 * 3.114) + (10 * whole.Number("co2_t") / whole.Number("hours"));
        Assert.Equal(co2 * 1e6 / 80_000 / ((504 * 12) + 60), whole.Number("arrival_cii"), 6);
    }

    [Fact]
    public void A_capacity_factor_holds_on_the_route_too()
    {
        File.WriteAllText(_fleet, File.ReadAllText(_fleet).Replace("\"bulk_carrier\"", "\"tanker\"\nfactors = { fc = 1.2 }"));

        var whole = CliRunner.Json(Plan("--waypoint 0,0 --waypoint 0,4"))[1];

        var (co2, nm) = (whole.Number("co2_t"), 4 * NmInDegree);
        Assert.Equal(co2 * 1e6 / 80_000 / nm / 1.2, whole.Number("cii"), 1e-5);
        Assert.Equal(((504 * 3.114) + co2) * 1e6 / 80_000 / ((504 * 12) + nm) / 1.2, whole.Number("arrival_cii"), 4);
    }

    [Fact]
    public void A_leg_follows_the_great_circle()
    {
        var middle = new GreatCircle(new(45, 135), new(45, -135)).At(0.5);

        Assert.Equal(54.7356, middle.Latitude, 4);
        Assert.Equal(180, Math.Abs(middle.Longitude), 6);
    }

    [Theory]
    [InlineData("--waypoint 0,0", "2 to 1000 waypoints")]
    [InlineData("--waypoint 0,0 --waypoint 91,0", "Waypoint 2 cannot be")]
    [InlineData("--waypoint 0,0,0 --waypoint 1,0", "Waypoint 1 cannot be")]
    [InlineData("--waypoint 51,9,4,1 --waypoint 1,0", "Waypoint 1 cannot be")]
    [InlineData("--waypoint 0,0 --waypoint 0,360", "the same place")]
    [InlineData("--waypoint 0,0,3 --waypoint 0,170 --waypoint 0,0 --waypoint 0,170", "over 366 days")]
    [InlineData("--waypoint 0,0 --waypoint 1,0 --depart 2024-03-02", "data ends at 2024-03-22")]
    [InlineData("--waypoint 0,0 --waypoint 1,0 --until 2024-03-05", "too little history")]
    [InlineData("--waypoint 0,0 --waypoint 1,0 --clean-hull 3", "not for a route")]
    [InlineData("--waypoint 0,0 --waypoint 1,0 --distance 60", "Leave out the distance")]
    [InlineData("--distance 1200 --port-days 365", "over 366 days")]
    [InlineData("--distance 1200 --load laden", "has no draft")]
    [InlineData("--distance 1200 --load laden --draft 9", "one of the two")]
    [InlineData("--load laden", "--load is for a route")]
    [InlineData("--depart 2024-04-01", "--depart is for a route")]
    public void A_route_that_cannot_be_sailed_is_refused(string flags, string cause) =>
        Assert.Contains(cause, CliRunner.Refusal(Plan(flags)), StringComparison.Ordinal);

    [Fact]
    public async Task The_service_gives_the_route_that_the_command_gives()
    {
        var aids = Aids();
        await using var service = await ServiceProcess.ServeAsync(_fleet, _scratch.PathOf("data"), aids);
        using var sent = await service.SendAsync("POST /api/v1/ships/s1/readings", File.ReadAllText(_log));

        var served = await service.GetAsync("/api/v1/ships/s1/plan/route?waypoint=0,0,11&waypoint=0,3&depart=2024-03-23");
        using var refused = await service.SendAsync("GET /api/v1/ships/s1/plan/route");

        var printed = CliRunner.Json([.. Plan("--waypoint 0,0,11 --waypoint 0,3 --depart 2024-03-23"), .. aids]);
        Assert.True(JsonNode.DeepEquals(printed, served), $"{printed}\n{served}");
        Assert.Equal("model", served[1].Text("basis"));
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);

        var voyage = await service.GetAsync("/api/v1/ships/s1/plan/route?distance=1200&speed=10&port_days=2");
        Assert.True(JsonNode.DeepEquals(CliRunner.Json([.. Plan("--distance 1200 --speed 10 --port-days 2"), .. aids]), voyage));

        // 120 hours at 0.62 t, and 48 at 0.1 t.
        using var page = await service.SendAsync("GET /plan?ship=s1&voyage_distance=1200&voyage_speed=10&voyage_port_days=2");
        Assert.Contains(">79.3 <small>t<", await page.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }

    private string[] Plan(string flags) => ["plan", _log, "--fleet", _fleet, .. flags.Split(' ')];

    // A model that gives 2 t a day for each knot, 3 for each metre of waves and a half for each m/s of head wind.
    private string[] Aids()
    {
        var rows = from i in Enumerable.Range(0, 200)
                   let day = (Kn: 8 + (i % 7), Waves: i % 5, Wind: (i % 23) - 11)
                   select Invariant($"{day.Kn},{day.Waves},{day.Wind},{(2 * day.Kn) + (3 * day.Waves) + (day.Wind / 2.0)}\n");
        var models = Directory.CreateDirectory(_scratch.PathOf("models")).FullName;
        _ = CliRunner.Json(
            "train", _scratch.Write("days.csv", "speed_kn,wave_height_m,head_wind_ms,fuel_t\n" + string.Concat(rows)),
            "--target", "fuel_t", "--features", "speed_kn,wave_height_m,head_wind_ms", "--algorithm", "linear",
            "--out", Path.Combine(models, "fuel.onnx"));
        return ["--models", models, "--weather", Weather(windMs: 8)];
    }

    private string Weather(double windMs) => new SyntheticWeather { Times = [500, 700], Latitudes = [1, -1], Longitudes = [0, 4] }
        .Write(_scratch.PathOf("sea.nc"), ("swh", _ => 2), ("u10", _ => windMs), ("v10", _ => 0));
}
