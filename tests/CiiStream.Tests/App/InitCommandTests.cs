using CiiStream.App;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.App;

public sealed class InitCommandTests : IDisposable
{
    private static readonly string[] Bulker = ["--type", "bulk_carrier", "--dwt", "50000"];

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("ME HFO (mt),AE HFO (mt),Total HFO (mt),HFO ROB,SFOC (g/kWh)", "21,3,24,800,175")]
    [InlineData("ME cons,Total consumption", "21,24")]
    [InlineData("M/E FO,A/E DO,Total FO,Cyl oil cons (L),FW consumption", "21,3,24,200,9")]
    [InlineData("ME1 fuel t,ME2 fuel t,ME fuel t,Boiler fuel t,Bunkered HFO", "10,12,22,2,500")]
    [InlineData("HFO cons,MGO cons,ME cons,AE cons", "22,2,21,3")]
    [InlineData("\"Fuel \"\"a\"\" \\ # [kg]\"", "24000")]
    public void Report_counts_its_fuel_once(string columns, string cells)
    {
        var log = _scratch.Write("noon.csv", $"Date,Miles,{columns}\n2026-03-05,300,{cells}\n2026-03-06,280,{cells}\n");

        Assert.Equal(48, Replayed(log).Fuel, 6);
    }

    [Fact]
    public void Rate_beside_its_counter_counts_once_and_names_give_units()
    {
        var log = Hourly("SOG (km/h),ME flow (kg/h),ME totalizer (kg)", hour => Invariant($"22.224,900,{5_000 + (900 * hour)}"));

        var (fuel, miles) = Replayed(log);

        Assert.Equal(0.9 * 12, fuel, 6);
        Assert.Equal(12 * 12, miles, 6);
    }

    [Fact]
    public void Unanswered_questions_are_left_to_fill_in()
    {
        var init = CliRunner.Run("init", Hourly("Speed,Fuel", hour => Invariant($"12,{900 * hour}")));

        Assert.Equal(4, init.Out.Split("FILL IN").Length - 1);
        Assert.Matches("(?s)--type.*--dwt.*--fuel-unit.*--grade", init.Error);
    }

    [Fact]
    public async Task Person_at_a_terminal_is_asked_again_after_a_bad_answer()
    {
        using StringWriter draft = new(), prompts = new();
        using var typed = new StringReader("ship\ntanker\n50000\n");
        var terminal = new Terminal(draft, prompts, _ => null) { Keyboard = typed };

        await Cli.RunAsync(["init", Hourly("SOG,HFO t/h", _ => "12,1")], terminal, TestContext.Current.CancellationToken);

        Assert.Contains("type = \"tanker\"\ndwt = 50000\n", $"{draft}", StringComparison.Ordinal);
        Assert.Contains("The first day:", $"{prompts}", StringComparison.Ordinal);
    }

    [Fact]
    public void File_that_is_there_is_not_overwritten()
    {
        var fleet = _scratch.Write("fleet.toml", "mine");

        CliRunner.Refusal("init", Hourly("SOG", _ => "12"), "--out", fleet);

        Assert.Equal("mine", File.ReadAllText(fleet));
    }

    [Theory]
    [InlineData("rate", "t/h", 900, "1,000")]
    [InlineData("rate", "t/h", 22, "24")]
    [InlineData("amount", "kg", 0.9, "1,000")]
    [InlineData("counter", "t", 900, "1,000")]
    public void Replay_names_the_factor_of_a_wrong_unit(string kind, string unit, double burn, string factor)
    {
        var log = Hourly("SOG,Fuel", hour => Invariant($"12,{burn * (kind is "counter" ? hour + 1 : 1)}"));
        var fleet = _scratch.Write("fleet.toml", "[[ship]]\nid = 'a'\ntype = 'bulk_carrier'\ndwt = 50000\n[layout.a]\n"
            + $"time = 'Time'\nspeed = 'SOG'\nfuel = [{{ column = 'Fuel', kind = '{kind}', unit = '{unit}', grade = 'hfo' }}]");

        Assert.Contains($"factor of {factor}:", CliRunner.Run("replay", log, "--fleet", fleet).Error, StringComparison.Ordinal);
    }

    private string Hourly(string columns, Func<int, string> cells) => _scratch.Write("log.csv",
        $"Time,{columns}\n{string.Concat(Enumerable.Range(0, 13).Select(hour => $"2026-03-05 {hour:00}:00,{cells(hour)}\n"))}");

    private (double Fuel, double Miles) Replayed(string log)
    {
        var fleet = _scratch.Write("fleet.toml", CliRunner.Run(["init", log, "--grade", "hfo", .. Bulker]).Out);
        var year = CliRunner.Json("replay", log, "--fleet", fleet, "--window", "year")[0];
        return (year.Number("fuel_t"), year.Number("distance_nm"));
    }
}
