using CiiStream.Service;
using CiiStream.Service.Importing;
using static System.FormattableString;

namespace CiiStream.Tests.Service.Importing;

public sealed class WrongShipTests : ImportTestBase
{
    [Theory]
    [InlineData("b2.csv", "Borealis Star")]
    [InlineData("Noon_BOREALIS-star 2024.csv.gz", "Borealis Star")]
    [InlineData("2024.03.b2.csv", "Borealis Star")]
    [InlineData("c.csv", "c")]
    [InlineData("aurora rev c.csv", null)]
    [InlineData("annex c.csv", null)]
    [InlineData("b20.csv", null)]
    public async Task Name_of_the_file_points_to_another_ship(string name, string? ship) => Assert.Equal(
        ship is null ? [] : [$"The file's name points to {ship}."], (await PreviewAsync(Report(1), name)).ShipWarnings);

    [Fact]
    public async Task Column_that_the_layout_does_not_read_names_another_ship()
    {
        Assert.Empty((await PreviewAsync(Report(1, rest: ",,MV Aurora"))).ShipWarnings);
        Assert.Contains("names Borealis Star", await WarningAsync(Report(1, rest: ",,MV Borealis Star")));
    }

    [Fact]
    public async Task Rows_equal_the_stored_days_of_another_ship_that_the_user_may_see()
    {
        await StoreAsync(Reports(1, 5, day => Report(day, 25.04 + day)), "b2");
        var rows = Reports(3, 8, day => Report(day, 25 + day));

        Assert.Contains("On 3 days, its fuel and miles equal those stored for Borealis Star", await WarningAsync(rows));
        Assert.Empty((await PreviewAsync(Reports(3, 8))).ShipWarnings);
        Assert.Empty((await Service.Get<ImportPreviewer>().PreviewAsync(FileOf(rows, "b2.csv"), [Aurora])).ShipWarnings);
    }

    [Fact]
    public async Task Positions_do_not_join_on()
    {
        // Five degrees a day along the equator are 300 nm.
        static string Sailing(int day, int offset) => Report(day, rest: Invariant($"0,{(5 * day) + offset},"));
        await StoreAsync(Reports(1, 5, day => Sailing(day, 0)), "aurora");

        Assert.Empty((await PreviewAsync(Reports(6, 8, day => Sailing(day, 0)))).ShipWarnings);
        Assert.Contains(
            "3,002 nm from where aurora was on 5 Mar 2024", await WarningAsync(Reports(6, 8, day => Sailing(day, 45))));
    }

    [Fact]
    public async Task Figures_fit_another_ship_much_better()
    {
        await StoreAsync(Reports(1, 10), "aurora");
        await StoreAsync(Reports(1, 10, day => Report(day, 52)), "b2");

        Assert.Contains(
            "2.0 times what is usual for aurora, and fits Borealis Star",
            await WarningAsync(Reports(11, 20, day => Report(day, 50))));
        Assert.Empty((await PreviewAsync(Reports(11, 20, day => Report(day, 50, nm: 384)))).ShipWarnings);
    }

    private async Task StoreAsync(string rows, string ship)
    {
        await ImportAsync(rows, ship: ship);
        await Service.Get<Backlog>().SettledAsync();
    }

    private async Task<string> WarningAsync(string rows) => Assert.Single((await PreviewAsync(rows)).ShipWarnings);
}
