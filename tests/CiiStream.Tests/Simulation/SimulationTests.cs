using CiiStream.Core.Geography;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Simulation;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Simulation;

public class SimulationTests
{
    private static readonly DateTime NewYear = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly DateTime July = NewYear.AddMonths(6);
    private static readonly DateTime YearEnd = NewYear.AddYears(1);
    private static readonly TimeSpan Hourly = TimeSpan.FromHours(1);
    private static readonly SimulatedShip[] Fleet = [.. Scenarios.Fleet(2026).Select(scenario => scenario.Simulate())];

    public static TheoryData<int> Years => [.. Enumerable.Range(2020, 11)];

    [Theory]
    [MemberData(nameof(Years))]
    public void Ratings_spread_from_A_to_E_while_one_ship_drifts_and_one_is_steady(int year)
    {
        var ships = Scenarios.Fleet(year).ToDictionary(scenario => scenario.Id, scenario => scenario.Simulate());
        string YearToDate(string id, int firstDay) => string.Concat(Enumerable.Range(firstDay, 366 - firstDay)
            .Select(day => ships[id].TruthOf(new(year, 1, 1), new DateTime(year, 1, 1).AddDays(day)).Rating));

        Assert.Equal("ABCCDE", string.Concat(ships.Values.Select(ship => ship.TruthOf(year).Rating)));
        Assert.Matches("^C{274,}[CD]{0,20}D{45,}$", YearToDate("puffin", firstDay: 1));
        Assert.Matches("^C+$", YearToDate("gannet", firstDay: 10));
        Assert.True(ships["puffin"].TruthOf(new(year, 6, 1), new(year, 7, 1)).Rating >= Rating.D);
    }

    [Theory]
    [InlineData(10, 2)]
    [InlineData(420, 40)]
    [InlineData(3_600, 500)]
    public void Readings_add_up_to_the_truth_across_New_Year(int stepSeconds, int days) => Assert.All(Fleet, ship =>
    {
        var (from, until) = (NewYear.AddDays(-1), NewYear.AddDays(days - 1));
        var (fuel, co2, distance, _) = Add(ship.Ship, ship.Readings(from, until, TimeSpan.FromSeconds(stepSeconds)));
        var truth = ship.TruthOf(from, until);

        Assert.Equal(1, fuel / truth.FuelT, 1e-4);
        Assert.Equal(1, co2 / truth.Co2T, 1e-4);
        Assert.Equal(truth.DistanceNm, distance, 1e-4 * truth.DistanceNm);
    });

    // By the minute, because straight lines between hourly positions cut the corners.
    [Fact]
    public void Positions_trace_the_true_distance() => Assert.All(Fleet, ship =>
    {
        var (_, _, _, charted) = Add(ship.Ship, ship.Readings(July, July.AddDays(12), TimeSpan.FromMinutes(1)));
        Assert.Equal(1, charted / ship.TruthOf(July, July.AddDays(12)).DistanceNm, 2e-4);
    });

    [Fact]
    public void Hours_then_minutes_then_seconds_join_without_loss() => Assert.All(Fleet, ship =>
    {
        var (fuel, _, distance, _) = Add(ship.Ship,
        [
            .. ship.Readings(July.AddDays(-9), July, Hourly),
            .. ship.ReadingsAfter(July, July.AddHours(5), TimeSpan.FromMinutes(1)),
            .. ship.ReadingsAfter(July.AddHours(5), July.AddHours(6.5), TimeSpan.FromSeconds(10)),
        ]);
        var truth = ship.TruthOf(July.AddDays(-9), July.AddHours(6.5));

        Assert.Equal(truth.FuelT, fuel, 0.005);
        Assert.Equal(truth.DistanceNm, distance, 0.05);
    });

    [Fact]
    public void A_log_is_the_same_however_it_is_cut_and_in_whatever_order_it_is_asked_for()
    {
        var (whole, pieces) = (Scenarios.Drifting(2026).WithFaults().Simulate(),
            Scenarios.Drifting(2026).WithFaults().Simulate());
        var (random, step, end) = (new Random(3), TimeSpan.FromMinutes(7), July.AddDays(60));
        DateTime[] cuts =
            [July, .. Enumerable.Range(0, 200).Select(_ => July + ((end - July) * random.NextDouble())).Order(), end];
        var newestFirst = cuts.Zip(cuts.Skip(1)).Reverse().SelectMany(cut => pieces.ReadingsAfter(cut.First, cut.Second, step));

        Assert.Equal(whole.Csv(whole.ReadingsAfter(July, end, step)), pieces.Csv(newestFirst.OrderBy(r => r.Time)));
        Assert.NotEqual(whole.TruthOf(2026).DistanceNm, Scenarios.Drifting(2026, seed: 2).Simulate().TruthOf(2026).DistanceNm);
    }

    [Fact]
    public void Working_sensors_give_possible_values_and_ships_never_jump() => Assert.All(Fleet, ship =>
    {
        var log = ship.Readings(ship.Scenario.Start, YearEnd.AddYears(1), Hourly).ToList();
        Assert.All(ship.Ship.Sensors, signal =>
        {
            var (min, max) = Signals.Range(signal);
            Assert.DoesNotContain(log, reading => !(reading[signal] >= min && reading[signal] <= max));
        });
        Assert.DoesNotContain(log.Zip(log.Skip(1)),
            pair => At(pair.First).DistanceNmTo(At(pair.Second)) > pair.Second[Signal.Speed] + 0.1);
    });

    [Fact]
    public void An_ordered_speed_is_held_from_its_date_and_fuel_per_mile_follows_its_square()
    {
        var steady = Scenarios.Steady(2026);
        SimulatedShip Ordered(double knots) => (steady with { OrderedSpeed = new(July, knots) }).Simulate();
        var (slow, fast) = (Ordered(14).TruthOf(July, YearEnd).Tally, Ordered(18).TruthOf(July, YearEnd).Tally);

        Assert.Equal(steady.Simulate().TruthOf(NewYear, July), Ordered(14).TruthOf(NewYear, July));
        Assert.Equal(14, slow.DistanceNm / slow.HoursUnderWay, 0.15);
        Assert.Equal(14.0 * 14 / (18 * 18), slow.MainT / slow.DistanceNm / (fast.MainT / fast.DistanceNm), 0.03);
    }

    [Fact]
    public void A_planted_saving_changes_the_fuel_and_nothing_else()
    {
        var plain = Fleet[1].TruthOf(July, YearEnd);
        var saving = (Fleet[1].Scenario with { Saving = new(July, 0.03) }).Simulate().TruthOf(July, YearEnd);

        Assert.Equal(plain.DistanceNm, saving.DistanceNm);
        Assert.Equal(0.97, saving.Co2T / plain.Co2T, 1e-9);
    }

    [Fact]
    public void Fouling_grows_by_the_day_and_a_docking_clears_it()
    {
        var scenario = Scenarios.Steady(2026) with { FoulingPerDay = 0.0003, Docking = July };
        var (fouled, clean) = (scenario.Simulate(), (scenario with { FoulingPerDay = 0 }).Simulate());
        double Extra(DateTime from) =>
            (fouled.TruthOf(from, from.AddDays(4)).Tally.MainT / clean.TruthOf(from, from.AddDays(4)).Tally.MainT) - 1;

        Assert.Equal(100 * 0.0003, Extra(NewYear.AddDays(100)) - Extra(NewYear), 0.001);
        Assert.InRange(Extra(July.AddDays(25)), 0, 0.005);
    }

    [Fact]
    public void Voyages_run_from_port_to_port_and_hold_every_mile() => Assert.All(Fleet, ship =>
    {
        var voyages = ship.Voyages(NewYear, YearEnd).ToList();
        var named = ship.ReadingsAfter(voyages[0].Voyage.Departure, voyages[^1].Arrival, Hourly).Select(r => r.Voyage);

        Assert.Equal(named.Distinct(), voyages.Select(v => v.Voyage.Id));
        Assert.Equal(voyages.SkipLast(1).Select(v => v.Voyage.Passage.To), voyages.Skip(1).Select(v => v.Voyage.Passage.From));
        Assert.All(voyages, v => Assert.Equal(v.Voyage.Passage.LengthNm, v.Truth.DistanceNm, 1e-5));
        Assert.Equal(ship.Scenario.Design.SailsInBallast, voyages.Any(v => !v.Voyage.IsLaden));
    });

    [Fact]
    public void Trade_and_fuel_change_when_they_are_due()
    {
        var (gasCarrier, tanker) = (Fleet[0], Fleet[3]);

        Assert.Equal(0, gasCarrier.TruthOf(NewYear, NewYear.AddMonths(3)).Tally.MainNewFuelT);
        Assert.Equal(0, gasCarrier.TruthOf(NewYear.AddMonths(3), YearEnd).Tally.MainT);
        Assert.DoesNotContain(tanker.Voyages(NewYear, July.AddMonths(-1)), v => v.Voyage.Passage.To == "Shanghai");
        Assert.Contains(tanker.Voyages(July, YearEnd), v => v.Voyage.Passage.To == "Shanghai");
    }

    [Fact]
    public void Weather_lasts_and_the_North_Atlantic_is_rougher_in_winter()
    {
        var atSea = Fleet[2].Readings(NewYear.AddYears(-1), YearEnd, Hourly).Where(reading => reading[Signal.Speed] > 0).ToList();
        double Waves(params int[] months) => atSea.Where(r => months.Contains(r.Time.Month)).Average(r => r[Signal.WaveHeight]);
        double Change(int hours) =>
            atSea.Zip(atSea.Skip(hours), (a, b) => Math.Abs(a[Signal.WindSpeed] - b[Signal.WindSpeed])).Average();

        Assert.True(Waves(12, 1, 2) > 1.3 * Waves(6, 7, 8));
        Assert.True(Change(3) < 0.4 * Change(200));
    }

    [Fact]
    public void Random_ships_cover_every_design_and_rating()
    {
        var ships = Enumerable.Range(0, 40).Select(seed => RandomScenario.Of(2026, seed).Simulate())
            .Select(ship => (ship.Ship.Particulars.Type, Truth: ship.TruthOf(2026)))
            .ToList();

        Assert.Equal(6, ships.DistinctBy(ship => ship.Type).Count());
        Assert.Equal(5, ships.DistinctBy(ship => ship.Truth.Rating).Count());
        Assert.All(ships, ship => Assert.InRange(ship.Truth.DistanceNm, 15_000, 170_000));
    }

    private static Position At(Reading reading) => new(reading[Signal.Latitude], reading[Signal.Longitude]);

    // The plainest metering there is, for logs without faults.
    private static (double FuelT, double Co2T, double DistanceNm, double ChartedNm) Add(Ship ship, IEnumerable<Reading> log)
    {
        double fuel = 0, co2 = 0, distance = 0, charted = 0;
        foreach (var (before, now) in log.Zip(log.Skip(1)))
        {
            var hours = (now.Time - before.Time).TotalHours;
            foreach (var (i, meter) in ship.Meters.Index())
            {
                var units = meter.Kind is MeterKind.Rate ? now.Fuel(i) * hours : now.Fuel(i) - before.Fuel(i);
                var tonnes = units * meter.TonnesPerUnit;
                (fuel, co2) = (fuel + tonnes, co2 + (tonnes * meter.Grade.Cf));
            }

            (distance, charted) = (distance + (now[Signal.Speed] * hours), charted + At(before).DistanceNmTo(At(now)));
        }

        return (fuel, co2, distance, charted);
    }
}
