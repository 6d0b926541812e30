using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public sealed class SimulationCommandTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    private string[] TwoDays => ["simulate", "--out", _scratch.Folder, "--from", "2023-12-31", "--until", "2024-01-02"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Files_and_figures_say_that_they_are_simulated()
    {
        var rows = CliRunner.Json([.. TwoDays, "--step", "600"]).AsArray();
        var log = File.ReadAllLines(_scratch.PathOf("puffin.csv"));

        Assert.Equal(6 * 2, rows.Count);
        Assert.All(rows, row => Assert.Equal("simulated", row.Text("data")));
        Assert.StartsWith("# Simulated data", File.ReadAllText(_scratch.PathOf("fleet.toml")), StringComparison.Ordinal);
        Assert.Equal(7, Directory.GetFiles(_scratch.Folder).Length);
        Assert.Equal(2 + (48 * 6), log.Length);
        Assert.Equal(("2023-12-31T00:00:00Z", "2024-01-02T00:00:00Z"), (log[1][..20], log[^1][..20]));
    }

    [Fact]
    public void Replaying_the_files_gives_the_printed_truth()
    {
        var truths = CliRunner.Json("simulate", "--out", _scratch.Folder, "--from", "2023-12-01", "--until", "2025-01-01")
            .AsArray();
        var logs = Directory.GetFiles(_scratch.Folder, "*.csv");
        var years = CliRunner.Json(["replay", .. logs, "--fleet", _scratch.PathOf("fleet.toml"), "--window", "year"]).AsArray()
            .ToDictionary(year => (year.Text("ship"), year.Text("start")![..4]));

        Assert.Equal((12, 12), (truths.Count, years.Count));
        Assert.All(truths, truth =>
        {
            var year = years[(truth.Text("ship"), truth.Text("start")![..4])];
            Assert.Equal(truth.Text("rating"), year.Text("rating"));
            Assert.All(["fuel_t", "co2_t", "distance_nm", "cii", "required_cii"],
                field => Assert.Equal(1, year.Number(field) / truth.Number(field), 1e-5));
        });
    }

    [Fact]
    public void An_earlier_simulation_is_replaced_with_a_word()
    {
        Assert.DoesNotContain("Replacing", CliRunner.Run(TwoDays).Error, StringComparison.Ordinal);
        var again = CliRunner.Run([.. TwoDays, "--seed", "2"]);

        Assert.Equal(0, again.ExitCode);
        Assert.Contains("Replacing an earlier simulation: fleet.toml, tern.csv", again.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fleet.toml")]
    [InlineData("skua.csv")]
    public void A_users_own_file_stops_all_writing(string name)
    {
        var own = _scratch.Write(name, "mine");

        Assert.Contains($"{name} exists and is not from the simulator", CliRunner.Refusal(TwoDays), StringComparison.Ordinal);
        Assert.Equal([own], Directory.GetFiles(_scratch.Folder));
        Assert.Equal("mine", File.ReadAllText(own));
    }

    [Theory]
    [InlineData("--from 2026-03-01 --until 2026-03-01", "later than --from")]
    [InlineData("--from 2020-01-01 --until 2027-01-01", "sails from 2025-01-01 until 2028-01-01")]
    [InlineData("--until 9999-12-31", "sails from 2029-01-01")]
    [InlineData("--year 2031", "from 2020 to 2030")]
    [InlineData("--step 5", "from 10 to 3600")]
    public void A_span_or_step_out_of_range_is_refused(string options, string remedy) =>
        Assert.Contains(remedy, CliRunner.Refusal(["simulate", "--out", _scratch.Folder, .. options.Split(' ')]),
            StringComparison.Ordinal);
}
