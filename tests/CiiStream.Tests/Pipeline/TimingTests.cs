using System.Reactive;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using Microsoft.Reactive.Testing;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Pipeline;

/// <summary>The reading of minute m arrives at tick 300 + 10 m. Results are the minutes at which windows start.</summary>
public class TimingTests : ReactiveTest
{
    private readonly TestScheduler _scheduler = new();

    [Fact]
    public void Window_comes_when_the_reading_that_ends_it_is_followed_by_another() => Run(Source(5, OnCompleted<Reading>(900)))
        .AssertEqual(OnNext(330, 0), OnNext(330, 1), OnNext(340, 2), OnNext(350, 3), OnNext(900, 4), OnCompleted<int>(900));

    [Fact]
    public void Lateness_delays_results_by_event_time() => Run(Source(7), lateness: 2).AssertEqual(
        OnNext(360, 0), OnNext(360, 1), OnNext(370, 2));

    [Fact]
    public void Unfinished_window_comes_at_the_end() =>
        Run(Source(5, OnCompleted<Reading>(900)), Period.Day).AssertEqual(OnNext(900, 0), OnCompleted<int>(900));

    [Fact]
    public void No_readings_give_no_windows() =>
        Run(_scheduler.CreateHotObservable(OnCompleted<Reading>(250))).AssertEqual(OnCompleted<int>(250));

    [Fact]
    public void Error_of_the_source_passes_and_flushes_nothing()
    {
        var error = new IOException();

        Run(Source(3, OnError<Reading>(400, error))).AssertEqual(OnNext(330, 0), OnNext(330, 1), OnError<int>(400, error));
    }

    [Fact]
    public void Disposal_lets_go_of_the_source_and_flushes_nothing()
    {
        var source = Source(9, OnCompleted<Reading>(900));

        Run(source, disposed: 335).AssertEqual(OnNext(330, 0), OnNext(330, 1));
        source.Subscriptions.AssertEqual(Subscribe(200, 335));
    }

    [Fact]
    public void Notices_come_as_they_are_found_and_at_the_end() =>
        Notices(Source(1, OnNext(400, At(0, 1.2)), OnNext(410, At(1, 1.2)), OnCompleted<Reading>(900))).AssertEqual(
            OnNext(400, NoticeKind.Late), OnNext(900, NoticeKind.Duplicate), OnCompleted<NoticeKind>(900));

    [Fact]
    public void No_readings_give_no_notices() =>
        Notices(_scheduler.CreateHotObservable(OnCompleted<Reading>(250))).AssertEqual(OnCompleted<NoticeKind>(250));

    [Fact]
    public void Notices_end_with_the_error_of_the_source()
    {
        var error = new IOException();

        Notices(Source(1, OnError<Reading>(400, error))).AssertEqual(OnError<NoticeKind>(400, error));
    }

    [Fact]
    public void Disposal_of_notices_unsubscribes()
    {
        var source = Source(1);

        Assert.Empty(Notices(source));
        source.Subscriptions.AssertEqual(Subscribe(Subscribed, Disposed));
    }

    [Fact]
    public void Each_subscription_has_its_own_state()
    {
        var year = Minutes(60).Select(m => At(m, 1.2)).ToObservable().ToWindows(Bulker(MeterKind.Rate)).LastAsync();

        Assert.All([year.Wait(), year.Wait()], window => Assert.Equal(12, window.DistanceNm, 9));
    }

    [Fact]
    public void Readings_cost_no_allocation()
    {
        // Both logs close the same days, which are objects. One has 10,000 more readings in the measured half.
        Assert.InRange(MinAllocated(perMinute: 12) - MinAllocated(perMinute: 6), -1_000, 1_000);

        // A garbage collection in the background can add 8 KB to a thread's count, so the least count is the true one.
        static long MinAllocated(int perMinute)
        {
            var log = Minutes(20_000 * perMinute / 6).Select(i => (double)i / perMinute).Select(m => At(m, 1000 + (m * 0.018)))
                .ToArray();
            return Enumerable.Range(0, 5).Min(_ => Allocated(log[..(log.Length / 2)], log[(log.Length / 2)..]));
        }

        static long Allocated(Reading[] warmUp, Reading[] rest)
        {
            var days = new List<Window>();
            using var source = new Subject<Reading>();
            using var run = source.ToWindows(Bulker(MeterKind.Counter), new() { Periods = [Period.Day] }).Subscribe(days.Add);
            Action<Reading> feed = source.OnNext;
            Array.ForEach(warmUp, feed);

            var before = GC.GetAllocatedBytesForCurrentThread();
            Array.ForEach(rest, feed);
            var bytes = GC.GetAllocatedBytesForCurrentThread() - before;

            Assert.Equal(2, days.Count);
            return bytes;
        }
    }

    private ITestableObservable<Reading> Source(int minutes, params Recorded<Notification<Reading>>[] end) =>
        _scheduler.CreateHotObservable([.. Minutes(minutes).Select(m => OnNext(300 + (10 * m), At(m, 1.2))), .. end]);

    private IList<Recorded<Notification<NoticeKind>>> Notices(IObservable<Reading> source) =>
        _scheduler.Start(() => source.ToNotices(Bulker(MeterKind.Rate)).Select(notice => notice.Kind)).Messages;

    private IList<Recorded<Notification<int>>> Run(
        IObservable<Reading> source, Period period = Period.Minute, int lateness = 0, long disposed = Disposed)
    {
        var options = new PipelineOptions { Periods = [period], Lateness = TimeSpan.FromMinutes(lateness) };
        var starts = source.ToWindows(Bulker(MeterKind.Rate), options).Select(window => (int)(window.Start - Start).TotalMinutes);
        return _scheduler.Start(() => starts, disposed).Messages;
    }
}
