using System.Reactive.Linq;
using System.Text;
using CiiStream.Core.Metering;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Simulation;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Tests.Simulation;

/// <summary>The simulator against the rest of the product, with which it shares no arithmetic.</summary>
public class SimulationMeteringTests
{
    private static readonly DateTime NewYear = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly IReadOnlyList<Scenario> Fleet = Scenarios.Fleet(2026);

    [Fact]
    public void Text_reads_back_as_the_same_ships_and_readings()
    {
        var ships = Fleet.Select(scenario => scenario.Simulate()).ToList();
        var fleet = FleetFile.Parse(SimulatedFiles.FleetToml(ships), "fleet.toml");

        Assert.All(ships.Zip(fleet.Ships), pair =>
        {
            var (simulated, ship) = pair;
            Assert.Equal((simulated.Ship.Name, simulated.Ship.Particulars, simulated.Ship.Advice),
                (ship.Name, ship.Particulars, ship.Advice));
            Assert.Equal(simulated.Ship.Sensors, ship.Sensors);
            Assert.Equal(simulated.Ship.Meters, ship.Meters.Select(meter => meter with { Changes = [] }));
            Assert.All(ship.Meters, meter => Assert.Empty(meter.Changes));
            Assert.Equal(simulated.Ship.VoyageSettings.DraftTable, ship.VoyageSettings.DraftTable);
            Assert.Equal(simulated.Ship.VoyageSettings.Schedules, ship.VoyageSettings.Schedules);

            var log = simulated.Readings(NewYear, NewYear.AddDays(10), TimeSpan.FromMinutes(20)).ToList();
            using var table = new CsvReader(new MemoryStream(Encoding.UTF8.GetBytes(simulated.Csv(log))), ship.Id);
            var rows = new RowReader(table, fleet.LayoutOf(ship, table));
            foreach (var written in log)
            {
                Assert.True(table.MoveNext());
                var read = default(Reading);
                Assert.Null(rows.Read(ref read, Assert.Fail));
                Assert.Equal((written.Time, 0), (read.Time, Reading.CompareValues(written, read)));
            }
        });
    }

    [Fact]
    public void Sound_logs_give_the_true_year_and_no_notice() => Assert.All(Fleet, scenario =>
    {
        var (year, truth, notices) = Meter(scenario);

        Assert.Empty(notices);
        Assert.Equal(1, year.FuelTonnes!.Value / truth.FuelT, 1e-5);
        Assert.Equal(1, year.DistanceNm / truth.DistanceNm, 1e-5);
        Assert.Equal(1, year.Cii!.Value / truth.Cii!.Value, 1e-5);
    });

    [Fact]
    public void Sound_logs_of_laden_and_ballast_voyages_have_no_day_to_review() => Assert.All(Fleet, scenario =>
    {
        var ship = scenario.Simulate();
        var days = ship.Readings(NewYear, NewYear.AddYears(1), TimeSpan.FromHours(1)).ToObservable()
            .ToWindows(ship.Ship, new() { Periods = [Period.Day] }).ToEnumerable().ToList();

        Assert.Equal(365, days.Count);
        Assert.Empty(days.Where(day => day.Review.Count > 0).Select(day => $"{scenario.Id} {day.Start:d}"));
    });

    [Fact]
    public void Sensor_faults_move_the_years_CII_by_under_half_a_per_cent() => Assert.All(Fleet, scenario =>
    {
        var (year, truth, notices) = Meter(scenario.WithFaults());

        Assert.Superset(new HashSet<NoticeKind> { NoticeKind.Gap, NoticeKind.Duplicate, NoticeKind.PositionJump },
            notices.Select(notice => notice.Kind).ToHashSet());
        Assert.Equal(1, year.Cii!.Value / truth.Cii!.Value, 0.005);
    });

    private static (Window Year, TrueTotals Truth, List<Notice> Notices) Meter(Scenario scenario)
    {
        var (ship, notices) = (scenario.Simulate(), new List<Notice>());
        var year = ship.Readings(NewYear, NewYear.AddYears(1), TimeSpan.FromHours(1)).ToObservable()
            .ToWindows(ship.Ship, new() { Periods = [Period.Year], OnNotice = notices.Add })
            .Wait();
        return (year, ship.TruthOf(2026), notices);
    }
}
