using System.Globalization;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core.Forecasting;

public class ProposedVoyageTests
{
    private static readonly DateTime DataEnd = Start.AddDays(30);

    [Theory]
    [InlineData("2015-07-01")]
    [InlineData("2016-01-01")]
    [InlineData("2016-07-01")]
    [InlineData("2017-01-01")]
    public void A_real_bulker_at_11_kn_is_within_a_tenth_of_its_last_year_of_reports_for_each_load(string until)
    {
        var (log, fleet) = (Paths.Shared("data/bulk-noon/reports.csv"), Paths.Shared("data/bulk-noon/fleet.toml"));
        var end = DateTime.Parse(until, CultureInfo.InvariantCulture);
        var days = NoonReports(log)
            .Where(day => day.Date < end && day.Date >= end.AddYears(-1) && day.Hours >= 22)
            .Where(day => day.Nm / day.Hours is >= 10.5 and <= 11.5)
            .ToLookup(day => day.DraftM > 13 ? "laden" : "ballast");

        foreach (var load in (string[])["laden", "ballast"])
        {
            var voyage = CliRunner.Json(
                "plan", log, "--fleet", fleet, "--until", until, "--distance", "3000", "--speed", "11", "--load", load)[1];

            var reported = 3000 * days[load].Sum(day => day.Tonnes) / days[load].Sum(day => day.Nm);
            Assert.InRange(voyage.Number("fuel_t") / reported, 0.9, 1.1);
        }
    }

    [Fact]
    public void A_voyage_over_new_year_counts_in_each_year_by_its_time()
    {
        var newYear = new DateTime(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);

        var outcome = Evaluate(new([new(15 * 240)]) { SpeedKn = 15, PortDays = 5, Departure = newYear.AddDays(-4) });

        Assert.Equal([(2024, 4.0), (2025, 11.0)], outcome.Years.Select(year => (year.Year, Math.Round(year.Days, 6))));
        Assert.All(outcome.Years, year => Assert.True(year.Planned!.Cii > year.Projected!.Cii));
        Assert.Equal(5 * 24 * 0.12, outcome.Legs[1].Sum.Co2Tonnes / 3.114, 1e-6);
        Assert.Equal(240 * (0.12 + (1.08 * Math.Pow(15 / 12.0, 3))), outcome.Legs[0].Sum.Co2Tonnes / 3.114, 5.0);
    }

    [Fact]
    public void A_voyage_within_the_voyage_plan_takes_the_place_of_that_time()
    {
        var planned = new Schedule(DataEnd, [new(DataEnd, DataEnd.AddDays(20), 16, null)]);

        var same = Assert.Single(Evaluate(new([new(16 * 240)]) { SpeedKn = 16 }, planned).Years);
        var slower = Assert.Single(Evaluate(new([new(14 * 240)]) { SpeedKn = 14 }, planned).Years);
        var unplanned = Assert.Single(Evaluate(new([new(14 * 240)]) { SpeedKn = 14 }).Years);

        Assert.Equal(same.Projected!.Cii, same.Planned!.Cii, 1e-6);
        Assert.True(slower.Planned!.Cii < slower.Projected!.Cii);
        Assert.True(unplanned.Planned!.Cii > unplanned.Projected!.Cii);
    }

    // The ship has burned 1.2 t an hour at 12 kn for 30 days.
    private static RouteOutcome Evaluate(Itinerary voyage, Schedule? schedule = null)
    {
        var day = Minutes(30 * 1440, 60).Select(minute => At(minute, 1.2)).Through(Bulker(MeterKind.Rate)).Of(Period.Day)[29];
        var latest = day with { Forecast = day.Forecast! with { Schedule = schedule ?? Schedule.Empty } };
        return RoutePlanner.Evaluate(latest, voyage, null, null);
    }

    private static IEnumerable<(DateTime Date, double Hours, double Nm, double DraftM, double Tonnes)> NoonReports(string path)
    {
        var lines = File.ReadAllLines(path);
        var header = lines[0].Split(',');
        foreach (var cells in lines.Skip(1).Select(line => line.Split(',')))
        {
            yield return (
                DateTime.ParseExact(cells[2], "d/M/yyyy", CultureInfo.InvariantCulture),
                Sum("STEAM"), Sum("OBS DIST"), Sum("DRAFT") / 2, Sum("CONS"));

            double Sum(string word) => header.Zip(cells)
                .Where(cell => cell.First.Contains(word, StringComparison.Ordinal) && cell.Second != "")
                .Sum(cell => double.Parse(cell.Second, CultureInfo.InvariantCulture));
        }
    }
}
