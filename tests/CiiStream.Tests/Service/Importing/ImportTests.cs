using System.Text.Json.Nodes;
using CiiStream.Core.Windows;
using CiiStream.Service.Importing;
using CiiStream.Service.Ingest;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service.Importing;

public sealed class ImportTests : ImportTestBase
{
    [Fact]
    public async Task First_import_shows_new_days_and_the_year_and_stores_nothing()
    {
        var preview = await PreviewAsync(Reports(1, 10));

        Assert.Null(preview.Replaced);
        Assert.Empty(preview.ShipWarnings);
        Assert.Equal((10, 10), (preview.Added!.Days.Count, preview.Added.Count(ChangeKind.New)));
        Assert.Empty(preview.Added.OddRows);
        var year = Assert.Single(preview.Added.Years);
        Assert.Null(year.Before);
        Assert.Equal(250 * 3.114e6 / (50_000 * 3_000), year.After!.Cii!.Value, 9);
        Assert.Equal(0, Service.Parts.Store.Read(db => db.Integer("SELECT count(*) FROM batch")));
    }

    [Fact]
    public async Task Same_file_again_changes_nothing_and_is_no_second_import()
    {
        await ImportAsync(Reports(1, 10));

        var preview = await PreviewAsync(Reports(1, 10));
        var receipt = await ImportAsync(Reports(1, 10));

        Assert.Equal((10, 10), (preview.Added!.Count(ChangeKind.Same), preview.Replaced!.Count(ChangeKind.Same)));
        Assert.True(receipt.IsRepeat);
        Assert.Single(Imports());
        Assert.Equal(250, await FuelAsync());
    }

    [Fact]
    public async Task Next_file_of_noon_reports_is_no_overlap()
    {
        await ImportAsync(Reports(1, 10, day => Report(day, time: " 12:00")));

        Assert.Null((await PreviewAsync(Reports(11, 12, day => Report(day, time: " 12:00")))).Replaced);
    }

    [Fact]
    public async Task Corrected_file_shows_what_adding_and_replacing_would_each_give()
    {
        await ImportAsync(Reports(1, 10));

        // The fuel of day 3 is corrected. Day 8 has other miles too, so adding takes it for a second report.
        var corrected = Report(3, tonnes: 24) + Report(8, tonnes: 22, nm: 280);
        var preview = await PreviewAsync(corrected);
        await ImportAsync(corrected, replaces: true);

        Assert.Equal([(25, 24), (25, 47)], preview.Added!.Days.Select(day => (day.Before!.FuelTonnes, day.After!.FuelTonnes)));
        Assert.Equal(
            [(300, 300), (300, 280)], preview.Replaced!.Days.Select(day => (day.Before!.DistanceNm, day.After!.DistanceNm)));
        Assert.Equal(1, preview.DoubledDays);
        Assert.Equal(["line 3"], Assert.Single(preview.Added.OddRows).Lines);
        Assert.Empty(preview.Replaced.OddRows);
        Assert.Equal(246, await FuelAsync());
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "")]
    [InlineData(false, " 12:00")]
    [InlineData(true, " 12:00")]
    public async Task Log_that_is_saved_again_with_other_rounding_does_not_double_the_year(bool replaces, string time)
    {
        await ImportAsync(Reports(1, 10, day => Report(day, 25.237, 300.41, time)));
        var rounded = Reports(1, 10, day => Report(day, 25.2, 300, time));

        var preview = await PreviewAsync(rounded);
        await ImportAsync(rounded, replaces);

        Assert.Equal(0, preview.DoubledDays);
        Assert.Equal(252, await FuelAsync());
    }

    [Fact]
    public async Task Odd_rows_have_their_lines_and_a_refused_row_does_not_prevent_replacing()
    {
        await ImportAsync(Reports(1, 20));
        var rows = Reports(1, 14) + Report(15, tonnes: 250) + "soon,300,25,24,,,\n" + Reports(17, 20) + Report(22);

        var preview = await PreviewAsync(rows);
        await ImportAsync(rows, replaces: true);

        Assert.StartsWith("log.csv, line 17", Assert.Single(preview.Receipt.Rows.Refusals));
        Assert.Equal(
            [(15, "line 16"), (21, "")],
            preview.Replaced!.OddRows.Select(row => (row.Finding.Day.Day, string.Concat(row.Lines))));
        Assert.Equal(25, (await Service.WindowsAsync(Period.Day, "aurora"))[15].Number("fuel_t"));
    }

    [Theory]
    [InlineData("")]
    [InlineData(" 12:00")]
    public async Task Replaced_rows_do_not_return_with_an_old_log_and_a_new_correction_still_counts(string time)
    {
        await ImportAsync(Reports(1, 3, day => Report(day, 42.04, time: time)));
        await ImportAsync(Reports(1, 3, day => Report(day, 24, 280, time)), replaces: true);

        await Service.SendAsync(Header + Reports(1, 2, day => Report(day, 42.04, time: time)), "aurora");
        await Service.SendAsync(Header + Report(3, 42, time: time), "aurora");
        Assert.Equal(72, await FuelAsync());

        await Service.SendAsync(Header + Report(2, 26, 280, time), "aurora");
        Assert.Equal(74, await FuelAsync());

        await ImportAsync(Report(1, 42.04, time: time), replaces: true);
        Assert.Equal(92.04, await FuelAsync());
    }

    [Fact]
    public async Task Withdrawal_after_a_restart_restores_replaced_rows_and_alters_no_batch()
    {
        var first = await ImportAsync(Reports(1, 10));
        var second = await ImportAsync(Reports(4, 5, day => Report(day, 20, 280)), replaces: true);
        await ImportAsync(Reports(11, 12));
        var journal = Journal();
        Assert.Equal(290, await FuelAsync());
        await RestartAsync();

        await Service.Get<Intake>().WithdrawImportAsync(Aurora, second.Import!.Value);
        Assert.Equal(300, await FuelAsync());
        await Service.Get<Intake>().WithdrawImportAsync(Aurora, first.Import!.Value);
        Assert.Equal(50, await FuelAsync());

        Assert.Equal(
            [(2, false, false), (2, true, true), (10, false, true)],
            Imports().Select(import => (import.Contents.Readings, import.Replaces, import.Withdrawn is not null)));
        Assert.Equal(journal, Journal());

        List<string> Journal() =>
            Service.Parts.Store.Read(db => db.Query("SELECT hex(body) FROM batch", row => row.Text(0)).ToList());
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, " 12:00")]
    public async Task Preview_equals_what_the_import_then_gives(int seed, string time)
    {
        var random = new Random(seed);
        for (var step = 0; step < 12; step++)
        {
            // Day 306 is 31 December.
            var from = random.Next(270, 325);
            var rows = Report(from, time: time) + Reports(from + 1, from + random.Next(1, 25), day => random.Next(10) switch
            {
                0 => "",
                1 => Report(day, tonnes: 90, time: time),
                _ => Report(day, random.Next(24, 27), 10 * random.Next(29, 32), time),
            });
            var before = await DaysAsync();
            var preview = await PreviewAsync(rows);
            var replaces = random.Next(2) == 0 && preview.Replaced is not null;
            var outcome = replaces ? preview.Replaced! : preview.Added!;

            await ImportAsync(rows, replaces);

            foreach (var day in outcome.Days)
            {
                Assert.Equal(before.GetValueOrDefault(day.Start), FiguresOf(day.Before));
                before[day.Start] = FiguresOf(day.After);
            }

            Assert.Equal(before.Where(day => day.Value != default).ToDictionary(), await DaysAsync());
            var years = (await Service.WindowsAsync(Period.Year, "aurora")).AsArray().ToDictionary(StartOf);
            Assert.NotEmpty(outcome.Years);
            Assert.All(outcome.Years, year =>
            {
                var stored = years[year.Start];
                Assert.Equal(stored.Number("cii"), year.After!.Cii!.Value, 6);
                Assert.Equal(stored.Text("rating"), year.After.Rating.ToString());
                Assert.Equal(stored.Number("days_to_review"), (double)year.After.DaysToReview!);
            });
        }
    }

    private static DateTime StartOf(JsonNode? window) => window!["start"]!.GetValue<DateTime>();

    private static (double, double) FiguresOf(Window? day) => Rounded(day?.FuelTonnes ?? 0, day?.DistanceNm ?? 0);

    private static (double, double) Rounded(double tonnes, double nm) => (Math.Round(tonnes, 5), Math.Round(nm, 5));

    private async Task<Dictionary<DateTime, (double, double)>> DaysAsync() => (await Service.WindowsAsync(Period.Day, "aurora"))
        .AsArray().Where(day => day.Number("coverage") > 0)
        .ToDictionary(StartOf, day => Rounded(day.Number("fuel_t"), day.Number("distance_nm")));
}
