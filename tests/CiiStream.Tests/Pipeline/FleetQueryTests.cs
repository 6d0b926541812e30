using System.Reactive;
using System.Reactive.Linq;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using Microsoft.Reactive.Testing;
using static CiiStream.Tests.Core.SampleReadings;
using Message = Microsoft.Reactive.Testing.Recorded<System.Reactive.Notification<(string, CiiStream.Core.Metering.Reading)>>;

namespace CiiStream.Tests.Pipeline;

/// <summary>
/// Ships a and b report 30 t and 20 t a day in turn. A ship's first two days close with its fourth report, at ticks 360
/// and 370. Results are the ship and its year's fuel so far.
/// </summary>
public class FleetQueryTests : ReactiveTest
{
    private static readonly Ship A = Bulker(MeterKind.Amount, Signal.Distance) with { Id = "a" };
    private static readonly Ship[] Fleet = [A, A with { Id = "b" }];
    private static readonly PipelineOptions Days = new() { Periods = [Period.Day] };
    private static readonly Recorded<Notification<string>>[] FirstOfA = [OnNext(360, "a 30"), OnNext(360, "a 60")];
    private static readonly Recorded<Notification<string>>[] FirstOfB = [OnNext(370, "b 20"), OnNext(370, "b 40")];
    private static readonly Recorded<Notification<string>>[] LastOfA = [OnNext(900, "a 90"), OnNext(900, "a 120")];
    private static readonly Recorded<Notification<string>>[] LastOfB = [OnNext(900, "b 60"), OnNext(900, "b 80")];

    private readonly TestScheduler _scheduler = new();

    [Fact]
    public void Each_ship_has_its_own_year() => Run(FourDays(End(900))).AssertEqual(
        [.. FirstOfA, .. FirstOfB, .. LastOfA, .. LastOfB, OnCompleted<string>(900)]);

    [Fact]
    public void No_readings_give_no_ships() =>
        Run(_scheduler.CreateHotObservable(End(250))).AssertEqual(OnCompleted<string>(250));

    [Fact]
    public void Defect_ends_only_its_own_ship() =>
        Run(FourDays(Sent(380, "a", 4, 30), End(900)), Days with { Models = new FailsFor("a") }).AssertEqual(
            [OnNext(360, "a: defect"), .. FirstOfB, .. LastOfB, OnCompleted<string>(900)]);

    [Fact]
    public void Error_of_the_source_ends_every_ship_and_the_fleet()
    {
        var error = new IOException("lost");

        Run(FourDays(OnError<(string, Reading)>(400, error))).AssertEqual(
            [.. FirstOfA, .. FirstOfB, OnNext(400, "a: lost"), OnNext(400, "b: lost"), OnError<string>(400, error)]);
    }

    [Fact]
    public void Disposal_unsubscribes_and_flushes_nothing()
    {
        var source = FourDays(End(900));

        Run(source, disposed: 365).AssertEqual(FirstOfA);
        source.Subscriptions.AssertEqual(Subscribe(200, 365));
    }

    [Fact]
    public void Notice_goes_to_its_ship_at_once() => Run(FourDays(Sent(380, "b", -5, 20))).AssertEqual(
        [.. FirstOfA, .. FirstOfB, OnNext(380, "b Late")]);

    [Fact]
    public void Reading_of_an_unknown_ship_is_a_notice()
    {
        List<Notice> notices = [];

        Run(_scheduler.CreateHotObservable(Sent(300, "c", 0, 30), End(900)), Days with { OnNotice = notices.Add })
            .AssertEqual(OnNext(300, "c UnknownShip"), OnCompleted<string>(900));
        Assert.EndsWith("the fleet has no ship \"c\", so the reading was left out", Assert.Single(notices).ToString());
    }

    [Fact]
    public void Ship_continues_after_the_subscription_to_the_fleet_ends()
    {
        var source = FourDays(End(900));

        var results = _scheduler.Start(() => source.ToWindowsByShip(Fleet, Days).Take(1).SelectMany(ship =>
            ship.Windows.Select(Describe)));

        results.Messages.AssertEqual([.. FirstOfA, .. LastOfA, OnCompleted<string>(900)]);
    }

    [Fact]
    public void Late_subscriber_gets_the_whole_year()
    {
        var source = FourDays(End(900));

        var results = _scheduler.Start(() => source.ToWindowsByShip(Fleet, Days).SelectMany(ship =>
            ship.Windows.DelaySubscription(TimeSpan.FromTicks(100), _scheduler).Select(Describe)));

        results.Messages.AssertEqual([.. LastOfA, .. LastOfB, OnCompleted<string>(900)]);
    }

    [Fact]
    public void Ships_with_one_id_are_refused() =>
        Assert.Throws<ArgumentException>(() => Observable.Empty<(string, Reading)>().ToWindowsByShip([A, A]));

    private static Message Sent(long tick, string ship, int day, double tonnes) => OnNext(tick, (ship, Report(day, tonnes, 300)));

    private static Message End(long tick) => OnCompleted<(string, Reading)>(tick);

    private static string Describe(Window day) => $"{day.Ship.Id} {day.YearToDate!.FuelTonnes}";

    private ITestableObservable<(string, Reading)> FourDays(params Message[] more) => _scheduler.CreateHotObservable(
    [
        .. Enumerable.Range(0, 4).Select(day => Sent(300 + (20 * day), "a", day, 30)),
        .. Enumerable.Range(0, 4).Select(day => Sent(310 + (20 * day), "b", day, 20)),
        .. more,
    ]);

    private IList<Recorded<Notification<string>>> Run(
        IObservable<(string, Reading)> source, PipelineOptions? options = null, long disposed = Disposed)
    {
        var lines = source.ToWindowsByShip(Fleet, options ?? Days).SelectMany(ship => ship.Windows.Select(Describe)
            .Merge(ship.Notices.Select(notice => $"{ship.ShipId} {notice.Kind}"))
            .Catch((Exception error) => Observable.Return($"{ship.ShipId}: {error.Message}")));
        return _scheduler.Start(() => lines, disposed).Messages;
    }

    private sealed class FailsFor(string shipId) : IDayScorer
    {
        public DayScore? Score(Window day, Action<Notice> notify) =>
            day.Ship.Id == shipId ? throw new InvalidOperationException("defect") : null;
    }
}
