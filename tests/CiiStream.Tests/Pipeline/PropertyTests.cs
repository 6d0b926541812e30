using System.Reactive.Linq;
using System.Reactive.Subjects;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Tests.Core;
using CsCheck;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Pipeline;

public class PropertyTests
{
    private static readonly Ship Ship = Bulker(MeterKind.Counter, Signal.Speed, Signal.Odometer) with
    {
        Advice = new() { MinSpeedKn = 13 },
    };

    // Just before a leap day, a Monday that starts a month, and New Year.
    private static readonly Gen<DateTime> Eves =
        OneOf<DateTime>(new(2024, 2, 28, 22, 0, 0), new(2024, 3, 31, 22, 0, 0), new(2024, 12, 31, 22, 0, 0));

    private static readonly Gen<List<Reading>> Sound = Logs(Gen.Const(Trouble.None));
    private static readonly Gen<List<Reading>> Troubled = Logs(Gen.Enum<Trouble>());

    private enum Trouble
    {
        None,
        Outage,
        Blank,
        Stuck,
        Zeros,
        NoMiles,
    }

    [Fact]
    public void Minutes_add_up_to_hours_and_days() => ForAll(Sound, log =>
    {
        var result = log.Through(Ship);

        AddUp(result, Period.Minute, Period.Hour);
        AddUp(result, Period.Minute, Period.Day);
    });

    [Fact]
    public void Days_add_up_to_weeks_months_and_years() => ForAll(Troubled, log =>
    {
        var result = log.Through(Ship);

        Assert.Distinct(result.Windows.Select(window => (window.Period, window.Start)));
        Assert.All([Period.Week, Period.Month, Period.Year], whole => AddUp(result, Period.Day, whole));
    });

    [Fact]
    public void Fuel_is_counted_or_unpaired_and_never_lost() =>
        ForAll(Logs(OneOf(Trouble.None, Trouble.Outage, Trouble.NoMiles)), log => Assert.Equal(
            log[^1].Fuel(0) - log[0].Fuel(0),
            log.Through(Ship).Of(Period.Year).Sum(year => year.FuelTonnes + year.UnpairedFuelTonnes)!.Value,
            1e-6));

    [Fact]
    public void Cutting_the_input_into_batches_changes_nothing() => ForAll(Gen.Select(Troubled, Gen.Int[1, 300]), (log, size) =>
    {
        var (state, windows) = (new ShipState(), new List<Window>());
        foreach (var batch in log.Chunk(size))
        {
            // A new pipeline for each batch: only the state carries over.
            using var source = new Subject<Reading>();
            using var run = source.ToWindows(new PipelineContext(Ship, state, new())).Subscribe(windows.Add);
            Array.ForEach(batch, source.OnNext);
        }

        windows.AddRange(Observable.Empty<Reading>().ToWindows(new PipelineContext(Ship, state, new())).ToEnumerable());
        Assert.Equal(Figures(log.Through(Ship).Windows), Figures(windows));
    });

    [Fact]
    public void Shuffling_within_the_lateness_or_repeating_is_harmless() => ForAll(Gen.Select(Troubled, Gen.Int), (log, seed) =>
    {
        var (random, lateness) = (new Random(seed), TimeSpan.FromMinutes(20));
        var arrivals = log.Concat(log.Where(_ => random.Next(4) == 0))
            .OrderBy(each => each.Time + (lateness * random.NextDouble()));

        Assert.Equal(Figures(log.Through(Ship).Windows), Figures(arrivals.Through(Ship, new() { Lateness = lateness }).Windows));
    });

    [Fact]
    public void Choice_of_periods_changes_no_figure() => ForAll(Troubled, log =>
    {
        var all = log.Through(Ship);

        Assert.All(Enum.GetValues<Period>(), period =>
            Assert.Equal(Figures(all.Of(period)), Figures(log.Through(Ship, new() { Periods = [period] }).Windows)));
    });

    // CsCheck's own seed fixes only the first case, so every case is drawn here.
    private static void ForAll<T>(Gen<T> cases, Action<T> check)
    {
        var seeded = new PCG(1, 2024);
        for (var i = 0; i < 50; i++)
        {
            check(cases.Generate(seeded, null, out _));
        }
    }

    private static void ForAll<T1, T2>(Gen<(T1, T2)> cases, Action<T1, T2> check) =>
        ForAll(cases, pair => check(pair.Item1, pair.Item2));

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static Gen<List<Reading>> Logs(Gen<Trouble> troubles) => Gen.Select(
        Eves,
        Gen.Select(Gen.Int[5, 200], Gen.Int[20, 80], OneOf(0, 3, 9, 12, 15), troubles).Array[2, 10],
        Sail);

    private static List<Reading> Sail(DateTime time, (int Rows, int Seconds, int Knots, Trouble Trouble)[] legs)
    {
        var (tonnes, miles, log) = (1000.001, 5000.001, new List<Reading>());
        foreach (var (rows, seconds, knots, trouble) in legs)
        {
            var stuckAt = tonnes;
            for (var row = 0; row < rows; row++)
            {
                var step = TimeSpan.FromSeconds(trouble is Trouble.Outage && row == 3 ? seconds * rows * 30 : seconds);
                time += step;
                tonnes += (0.1 + (Math.Pow(knots, 3) / 2000)) * step.TotalHours;
                miles += knots * step.TotalHours;
                var shown = trouble switch
                {
                    Trouble.Blank => double.NaN,
                    Trouble.Stuck => stuckAt,
                    Trouble.Zeros => 0,
                    _ => tonnes,
                };
                log.Add(new Reading(time)
                    .WithFuel(shown)
                    .With(Signal.Speed, trouble is Trouble.NoMiles ? 88 : knots)
                    .With(Signal.Odometer, trouble is Trouble.NoMiles ? double.NaN : miles));
            }
        }

        return log;
    }

    private static void AddUp(MeteringResult result, Period part, Period whole)
    {
        Func<Window, double?>[] sums =
        [
            w => w.FuelTonnes, w => w.Co2Tonnes, w => w.DistanceNm, w => w.HoursUnderWay,
            w => w.UnpairedFuelTonnes, w => w.UnpairedDistanceNm,
        ];
        var parts = result.Of(part).GroupBy(window => whole.StartOf(window.Start)).ToList();

        Assert.Equal(parts.Select(group => group.Key), result.Of(whole).Select(window => window.Start));
        Assert.All(parts.Zip(result.Of(whole)), pair =>
            Assert.All(sums, sum => Assert.Equal(pair.First.Sum(sum)!.Value, sum(pair.Second)!.Value, 1e-7)));
    }

    private static List<object> Figures(List<Window> windows) => windows.ConvertAll<object>(w =>
        (w.Period, w.Start, w.End, w.FuelTonnes, w.DistanceNm, w.Coverage, w.UnpairedFuelTonnes, w.UnpairedDistanceNm,
            w.RepairedHours, w.Mean(Signal.Speed), w.Rating, w.YearToDate?.Cii, w.Advice.Count));
}
