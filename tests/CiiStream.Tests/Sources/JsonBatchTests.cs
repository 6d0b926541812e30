using System.Text;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Logs;
using CiiStream.Tests.App;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Sources;

public sealed class JsonBatchTests : ReplayTestBase
{
    private const string Good = """{"Time": "2024-03-05T00:00:00Z", "Speed": 10, "Fuel": 1}""";

    [Theory]
    [InlineData("aurora.json", "[\n", ",\n", "\n]")]
    [InlineData("aurora.json", "", "\n", "")]
    [InlineData("aurora.ndjson", "\uFEFF", "\r\n\r\n", "\r\n")]
    [InlineData("aurora.ndjson", "[", ",", "]")]
    [InlineData("aurora.txt", "[", ",", "]")]
    public void Replay_reads_objects_as_rows(string name, string start, string between, string end)
    {
        var objects = Enumerable.Range(0, 4).Select(hour => Good.Replace("T00", $"T0{hour}", StringComparison.Ordinal));

        Assert.Equal([("aurora", 3.0)], Fuel(Scratch.Write(name, start + string.Join(between, objects) + end)));
    }

    [Fact]
    public void File_in_which_no_object_has_a_column_is_refused() => Assert.Contains(
        "no object has the key \"Speed\". Did you mean \"Sped\"?",
        CliRunner.Refusal(Replay(Scratch.Write("aurora.json", Good.Replace("Speed", "Sped", StringComparison.Ordinal)))));

    [Fact]
    public void Objects_may_differ_in_their_keys()
    {
        var (rows, speeds) = Read(BatchFormat.Json, """
            [{"Time": "2024-03-05T00:00:00Z", "Speed": null},
             {"more": {"Speed": [3]}, "speed": "11.5", "TIME": "2024-03-05T01:00:00Z"}]
            """);

        Assert.Equal([double.NaN, 11.5], speeds);
        Assert.Equal(["Fuel"], rows.AbsentColumns);
    }

    [Theory]
    [InlineData("""{"Time": "2024-03-05T01:00:00Z", "Fuel": 1""", "line 2: the JSON is broken")]
    [InlineData("""{"Time": "2024-03-05T01:00:00Z", "Fuel": 1} {""", "line 2: the JSON is broken")]
    [InlineData("""{"Time": "2024-03-05T01:00:00Z", "Fuel": [1]}""", "line 2, column Fuel: \"[\" is not a number")]
    [InlineData("""{"Time": "2024-03-05T01:00:00Z", "Fuel": 1, "fuel": 2}""", "line 2: \"Fuel\" has two different values")]
    [InlineData("""{"Time": "2024-03-05T01:00:00Z", "Other": 1}""", "line 2: no key or channel is one of the layout's")]
    [InlineData("""{"Time": "\ud800", "Fuel": 1}""", "line 2: a \\u escape")]
    [InlineData("""{"Fuel": 1}""", "line 2, column Time: \"\" is not a date")]
    [InlineData("42", "line 2: this is not an object")]
    public void Bad_line_costs_only_itself(string line, string refusal)
    {
        var (rows, _) = Read(BatchFormat.Ndjson, $"{Good}\r\n{line}\r\n{Good}");

        Assert.Equal(2, rows.Used);
        Assert.StartsWith($"batch, {refusal}", Assert.Single(rows.Refusals));
    }

    [Fact]
    public void Bad_item_of_an_array_is_named_by_line_and_number() => Assert.StartsWith(
        "batch, line 2, object 3: this is not an object",
        Assert.Single(Read(BatchFormat.Json, $"[{Good},\n{Good},null]").Rows.Refusals));

    [Fact]
    public void Document_cut_short_is_refused_whole() => Assert.StartsWith(
        "batch, line 2: the JSON is broken",
        Assert.Throws<InputException>(() => Read(BatchFormat.Json, $"[{Good},\n{Good}")).Message);

    [Theory]
    [InlineData("Csv", 'x', 65_537, "longer than 65536 bytes")]
    [InlineData("Ndjson", ' ', 65_537, "longer than 65536 bytes")]
    [InlineData("Ndjson", '[', 17, "more than 16 levels")]
    [InlineData("Json", '[', 17, "more than 16 levels")]
    public void Batch_past_a_limit_is_too_large(string format, char filler, int count, string limit)
    {
        var text = $"{Good}\n{new string(filler, count)}\n";

        var refusal = Assert.Throws<TooLargeException>(() => Read(Enum.Parse<BatchFormat>(format), text));

        Assert.Matches($"^batch, line 2: .*{limit}", refusal.Message);
    }

    [Fact]
    public void Brackets_in_text_are_no_nesting() =>
        Assert.Equal(1, Read(BatchFormat.Json, $"{Good[..^1]}, \"note\": \"\\\"{new string('[', 40)}\"}}").Rows.Used);

    [Fact]
    public void Package_joins_its_tables_by_instant_and_keeps_the_good_sets()
    {
        var (rows, speeds) = Read(BatchFormat.Json, """
            {"Package": {"TimeSeriesData": [{"TabularData": [
              {"DataChannelID": ["Fuel"], "DataSet": [{"TimeStamp": "2024-03-05T00:00:00Z", "Value": ["1"]}]},
              {"DataChannelID": ["Speed"], "DataSet": [{"TimeStamp": "2024-03-05T01:00:00.0+01:00", "Value": ["12"]},
                                                       {"TimeStamp": "2024-03-05T02:00:00Z", "Value": []}]}]}]}}
            """);

        Assert.Equal([12.0], speeds);
        Assert.StartsWith(
            "batch, TimeSeriesData[0].TabularData[1].DataSet[1]: there are 0 values for 1", Assert.Single(rows.Refusals));
    }

    [Fact]
    public void Published_sample_package_gives_the_instants_of_the_layouts_channel()
    {
        var sample = File.ReadAllText(Paths.Shared("data/iso19848/TimeSeriesData.sample.json"));

        var (rows, speeds) = Read(BatchFormat.Json, sample, speed: "0110");

        Assert.Equal([100.0, 100.2, 100.3, 100.8, 101.0], speeds.Order());
        Assert.Equal(0, rows.Skipped);
        Assert.Contains("no key or channel", Assert.Single(Read(BatchFormat.Json, sample).Rows.Refusals));
    }

    private (RowCounts Rows, List<double> Speeds) Read(BatchFormat format, string text, string speed = "Speed")
    {
        var path = Replay()[^1];
        File.WriteAllText(path, File.ReadAllText(path).Replace("\"Speed\"", $"\"{speed}\"", StringComparison.Ordinal));
        var (fleet, speeds) = (FleetFile.Load(path), new List<double>());
        var reader = new BatchReader(fleet, fleet.Ships[0]);
        return (reader.Read(Encoding.UTF8.GetBytes(text), format, "batch", (in Reading reading) =>
        {
            speeds.Add(reading[Signal.Speed]);
            return null;
        }), speeds);
    }
}
