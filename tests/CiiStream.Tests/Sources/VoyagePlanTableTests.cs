using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Planning;
using CiiStream.Tests.Analysis.Reviews;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Sources;

public sealed class VoyagePlanTableTests : IDisposable
{
    private const string Header = "ship,depart,distance_nm,speed_kn,draft_m,issued\n";
    private const string GoodRow = "aurora,2024-03-01,1200,12,,\n";

    private static readonly PlannedPassage[] Expected =
    [
        new(new(2024, 3, 1), 1200.5, 12.5) { DraftM = 14 },
        new(new(2024, 3, 15, 6, 0, 0), 300, 11),
    ];

    private readonly TempFolder _scratch = new();

    [Theory]
    [InlineData("Ship;Port;Depart;Distance nm;Speed kn;Draft m\r\n"
        + "AURORA;Vigo;15.03.2024 06:00;300;11;-\r\naurora;Brest;2024-03-01;1200,5;12,5;14\r\n")]
    [InlineData("""
        [{"depart": "2024-03-01", "distance_nm": 1200.5, "speed_kn": "12.5", "draft_m": 14, "cargo": {"t": 1}},
         {"depart": "2024-03-15T08:00+02:00", "distance_nm": 300, "speed_kn": 11, "draft_m": null}]
        """)]
    public void Untidy_text_is_read_in_the_order_of_departure(string text) =>
        Assert.Equal(Expected, Read(_scratch.Write("plan", text)));

    [Fact]
    public void A_workbook_is_read_from_the_sheet_with_the_plans_columns()
    {
        File.WriteAllBytes(_scratch.PathOf("plan.xlsx"), SampleWorkbook.Of(
            ("Notes", [["Author"], ["Chartering"]]),
            ("Plan", [["depart", "distance_nm", "speed_kn", "draft_m"], [Expected[0].Departure, 1200.5, 12.5, 14],
                [Expected[1].Departure, 300, 11, null]])));

        Assert.Equal(Expected, Read(_scratch.PathOf("plan.xlsx")));
    }

    [Theory]
    [InlineData("aurra,2024-04-01,100,12,,", "line 3, column ship: \"aurra\" is no ship")]
    [InlineData("aurora,2024-02-30,100,12,,", "line 3, column depart")]
    [InlineData("aurora,04/05/2024,100,12,,", "which number is the day")]
    [InlineData("aurora,2042-04-01,100,12,,", "line 3: this passage ends over 10 years")]
    [InlineData("aurora,2024-04-01,-100,12,,", "line 3, column distance_nm")]
    [InlineData("aurora,2024-04-01,,12,,", "line 3, column distance_nm")]
    [InlineData("aurora,2024-04-01,100,0,,", "line 3, column speed_kn")]
    [InlineData("aurora,2024-04-01,100,45,,", "line 3, column speed_kn")]
    [InlineData("aurora,2024-04-01,100,12,140,", "line 3, column draft_m")]
    [InlineData("aurora,2024-04-01,100,12,,soon", "line 3, column issued")]
    public void A_wrong_row_is_refused_with_its_line(string row, string message) =>
        Assert.Contains(message, Refusal($"{Header}{GoodRow}{row}\n"), StringComparison.Ordinal);

    [Fact]
    public void Too_many_passages_are_refused() => Assert.Contains(
        "can hold 10,000 passages", Refusal(Header + string.Concat(Enumerable.Repeat(GoodRow, 10_001))),
            StringComparison.Ordinal);

    public void Dispose() => _scratch.Dispose();

    private string Refusal(string text) => Assert.Throws<InputException>(() => Read(_scratch.Write("plan.csv", text))).Message;

    private List<PlannedPassage> Read(string path) =>
        VoyagePlanTable.Read(path, FleetFile.Load(NoonLog.FleetIn(_scratch)))["aurora"].KnownBefore(DateTime.MaxValue);
}
