using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using Microsoft.Reactive.Testing;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Pipeline;

/// <summary>
/// Where an exception goes. In timed tests, reading n arrives at tick 300 + 10 n. Metering starts with the fourth, at 330.
/// </summary>
public class FailureTests : ReactiveTest
{
    private static readonly Ship Ship = Bulker(MeterKind.Rate);

    private readonly TestScheduler _scheduler = new();
    private readonly InvalidOperationException _defect = new("defect");

    [Fact]
    public void Exception_of_the_notice_handler_ends_the_sequence() =>
        FailsAt(320, [At(0, 1.2), At(1, 1.2), At(0, 1.2), At(0, 1.2)], new() { OnNotice = _ => throw _defect });

    [Fact]
    public void Exception_while_flushing_comes_in_place_of_completion() =>
        FailsAt(900, [At(0, 1.2), At(1, 1.2), At(1, 1.2)], new() { OnNotice = _ => throw _defect });

    [Fact]
    public void Exception_of_the_scorer_ends_the_sequence() =>
        FailsAt(330, Reports(0, 1, 2, 3, 4), new() { Models = Failing() }, Reporting());

    [Fact]
    public void Exception_of_the_scorer_on_the_unfinished_day_comes_in_place_of_completion() =>
        FailsAt(900, [At(0, 1.2), At(1, 1.2)], new() { Models = Failing() });

    [Fact]
    public void Exception_of_the_weather_ends_the_sequence() => FailsAt(
        330,
        [.. Minutes(5).Select(m => At(m, 1.2).With(Signal.Latitude, m / 300.0).With(Signal.Longitude, 10))],
        new() { Weather = Failing() },
        Bulker(MeterKind.Rate, Signal.Speed, Signal.Latitude, Signal.Longitude));

    [Fact]
    public void No_notice_follows_a_failure_in_the_same_flush()
    {
        List<Notice> notices = [];
        var options = new PipelineOptions { Models = Failing(), Lateness = TimeSpan.FromDays(9), OnNotice = notices.Add };

        FailsAt(900, Reports(0, 1, 2, 3, 4, 4), options, Reporting());
        Assert.Empty(notices);
    }

    [Fact]
    public void Source_that_emits_during_subscription_is_ignored_after_a_failure()
    {
        var calls = 0;
        List<Notification<Window>> results = [];

        new[] { At(1, 1.2), At(0, 1.2), At(0, 1.2), At(2, 1.2) }.ToObservable(Scheduler.Immediate)
            .ToWindows(Ship, new() { OnNotice = Fail }).Materialize().Subscribe(results.Add);

        Assert.Same(_defect, Assert.Single(results).Exception);
        Assert.Equal(1, calls);

        void Fail(Notice notice)
        {
            calls++;
            throw _defect;
        }
    }

    [Theory]
    [InlineData("windows")]
    [InlineData("notices")]
    [InlineData("fleet")]
    public void Exception_of_the_subscriber_goes_to_the_caller_and_unsubscribes(string query)
    {
        using var source = new Subject<Reading>();
        List<Exception> errors = [];
        var results = query switch
        {
            "windows" => source.ToWindows(Ship),
            "notices" => source.ToNotices(Ship).Select(notice => (object)notice),
            _ => source.Select(reading => (Ship.Id, reading)).ToWindowsByShip([Ship]).SelectMany(ship => ship.Windows),
        };
        using var subscription = results.Subscribe(_ => throw _defect, errors.Add);

        Assert.Same(_defect, Record.Exception(() => Array.ForEach([1, 0, 2, 3, 4], m => source.OnNext(At(m, 1.2)))));
        Assert.Empty(errors);
        Assert.False(source.HasObservers);
    }

    [Fact]
    public void Exception_of_the_subscriber_at_completion_goes_to_the_caller()
    {
        using var source = new Subject<Reading>();
        List<Exception> errors = [];
        using var subscription = source.ToWindows(Ship).Subscribe(_ => { }, errors.Add, () => throw _defect);

        Assert.Same(_defect, Record.Exception(source.OnCompleted));
        Assert.Empty(errors);
    }

    // The service and replay subscribe in this way, and rely on the exception.
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Failure_without_an_error_handler_is_thrown_by_push_or_complete(int days)
    {
        Fails(new() { Models = Failing() });
        Fails(new() { OnNotice = _ => throw _defect });

        void Fails(PipelineOptions options)
        {
            var source = new ReadingSubject();
            using var subscription = source.ToWindows(new PipelineContext(Reporting(), new ShipState(), options)).Subscribe();

            Assert.Same(_defect, Record.Exception(() =>
            {
                for (var day = 0; day < days; day++)
                {
                    var (report, duplicate) = (Report(day, 30, 300), Report(day, 30, 300));
                    source.Push(ref report);
                    source.Push(ref duplicate);
                }

                source.Complete();
            }));
        }
    }

    [Fact]
    public void Failure_without_an_error_handler_is_thrown_by_subscribe_if_the_source_emits_there()
    {
        var source = new[] { At(0, 1.2), At(1, 1.2) }.ToObservable(Scheduler.Immediate);

        Assert.Same(_defect, Record.Exception(() => source.ToWindows(Ship, new() { Models = Failing() }).Subscribe()));
        Assert.Same(_defect, Record.Exception(() => source.ToWindows(Ship).Subscribe(_ => throw _defect)));
    }

    [Fact]
    public void Bad_arguments_are_refused_by_the_call()
    {
        Assert.Throws<ArgumentNullException>("ship", () => Observable.Empty<Reading>().ToWindows(ship: null!));
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => new PipelineOptions { Periods = [(Period)34] });
        Assert.Contains("from Minute to Voyage", error.Message);
    }

    private static Ship Reporting() => Bulker(MeterKind.Amount, Signal.Distance);

    private static Reading[] Reports(params int[] days) => [.. days.Select(day => Report(day, 30, 300))];

    private FailingCallbacks Failing() => new(_defect);

    private void FailsAt(long tick, Reading[] readings, PipelineOptions options, Ship? ship = null)
    {
        var source = _scheduler.CreateHotObservable(
            [.. readings.Select((reading, n) => OnNext(300 + (10 * n), reading)), OnCompleted<Reading>(900)]);

        var results = _scheduler.Start(() => source.ToWindows(ship ?? Ship, options with { Periods = [Period.Day] }));

        results.Messages.AssertEqual(OnError<Window>(tick, _defect));
        source.Subscriptions.AssertEqual(Subscribe(Subscribed, tick));
    }

    private sealed class FailingCallbacks(Exception error) : IDayScorer, IWeather
    {
        public IReadOnlyList<Signal> Signals => [Signal.WaveHeight];

        public double At(Signal signal, DateTime time, Position place) => throw error;

        public DayScore? Score(Window day, Action<Notice> notify) => throw error;
    }
}
