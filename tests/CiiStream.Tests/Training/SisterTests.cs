using System.Globalization;
using System.Text.RegularExpressions;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Models;
using CiiStream.Tests.Support;
using CiiStream.Training;

namespace CiiStream.Tests.Training;

public sealed partial class SisterTests : IDisposable
{
    private const string Register = """
        name,dwt,power
        s1,10000,5000
        s2,10100,5100
        s3,10200,4900
        s4,9900,5050
        l1,80000,12000
        l2,81000,12100
        l3,82000,11900
        no-power,79000,0
        no-dwt,,5200
        nothing,,
        """;

    private readonly TempFolder _scratch = new();

    [Fact]
    public void Complete_ships_are_clustered_and_the_others_placed_by_what_they_have()
    {
        var ships = CliRunner.Json("sisters", _scratch.Write("ships.csv", Register), "--features", "dwt,power").AsArray();
        Assert.Equal(["g1", "g1", "g1", "g1", "g2", "g2", "g2", "g2", "g1", null], ships.Select(ship => ship.Text("group")));
        Assert.Equal(["kmeans", "classifier", "classifier", null], ships.Skip(6).Select(ship => ship.Text("placed_by")));
    }

    [Fact]
    public void Silhouette_of_two_pairs_is_as_worked_by_hand() =>
        Assert.Equal(((9.5 / 10.5) + (8.5 / 9.5)) / 2, KMeans.Fit([[0], [1], [10], [11]], 2).Silhouette(), 1e-12);

    [Fact]
    public void Car_carriers_without_power_and_speed_are_placed_better_than_by_the_largest_group()
    {
        var outcome = CliRunner.Run(
            "sisters", Paths.Shared("data/particulars/car-carriers.csv"), "--id", "vesselId", "--format", "json",
            "--features", "DWT,GT,length,breadth,enginePower,maxSpeed", "--hide", "enginePower,maxSpeed");
        Assert.Equal(711, outcome.Json.AsArray().Count(ship => ship.Text("group") is not null));
        var shares = Share().Matches(outcome.Error).Select(each => double.Parse(each.Value, CultureInfo.InvariantCulture));
        Assert.True(shares.ToList() is [var alone, var withTwins, var largest] && Math.Min(alone, withTwins) > largest);
    }

    [Theory]
    [InlineData("\nx,-5,1", "--features dwt,power", "line 12, column dwt")]
    [InlineData("", "--features dwt,power --groups 8", "8 are needed")]
    [InlineData("", "--features dwt --hide dwt", "must leave one")]
    public void Bad_register_or_option_is_refused(string row, string options, string remedy) => Assert.Contains(
        remedy, CliRunner.Refusal(["sisters", _scratch.Write("s.csv", Register + row), .. options.Split(' ')]),
        StringComparison.Ordinal);

    [Theory]
    [InlineData("aurora", "g1", 0)]
    [InlineData("boreas", "G1", 1)]
    [InlineData("boreas", "g2", 2)]
    [InlineData("boreas", null, 2)]
    public void Own_model_beats_the_groups_and_that_a_general_one(string id, string? group, int expected)
    {
        var general = new ModelCard { Features = ["speed_kn", "draft_m", "trim_m"], Target = "fuel_t" };
        var fitted = LinearRegressor.Fit(SampleTables.Rows(1, x => x[0]), alpha: 0);
        using var own = Load(general with { Ship = new("aurora") });
        using var groups = Load(general with { Group = "g1" });
        using var anyones = Load(general);
        OnnxModel[] models = [own, groups, anyones];

        var ship = new Ship(id, new(ShipType.BulkCarrier, dwt: 82_000)) { Group = group };
        Assert.Same(models[expected], Assert.Single(ShipModels.Choose(models, ship, null)).Model);

        OnnxModel Load(ModelCard card) => OnnxModel.Load(OnnxGraph.Export(fitted, card), "m.onnx");
    }

    public void Dispose() => _scratch.Dispose();

    [GeneratedRegex(@"[\d.]+(?= %)")]
    private static partial Regex Share();
}
