using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Core;

/// <summary>Runs in Tokyo's time zone. Where TZ has no effect, as on Windows, it runs in the machine's own.</summary>
[Collection<ProcessWideState>]
public sealed class LocalTimeTests : IDisposable
{
    private static readonly DateTime Utc = new(2026, 12, 31, 20, 0, 0, DateTimeKind.Utc);

    private readonly string? _zone = Environment.GetEnvironmentVariable("TZ");

    public LocalTimeTests() => SetZone("Asia/Tokyo");

    public void Dispose() => SetZone(_zone);

    [Fact]
    public void Local_time_is_converted()
    {
        var change = new FuelChange(Utc.ToLocalTime(), FuelGrade.Standard["hfo"], null);

        Assert.All([new Reading(Utc.ToLocalTime()).Time, change.From, (change with { From = Utc.ToLocalTime() }).From], IsUtc);
    }

    [Fact]
    public void Time_of_unspecified_kind_is_taken_as_utc() =>
        IsUtc(new Reading(DateTime.SpecifyKind(Utc, DateTimeKind.Unspecified)).Time);

    [Fact]
    public void Carbon_factor_changes_at_midnight_utc() =>
        Assert.Equal(2, new FuelGrade("blend", 2) { LaterCf = 3 }.CfAt(Utc.ToLocalTime()));

    private static void IsUtc(DateTime time) => Assert.Equal((Utc, DateTimeKind.Utc), (time, time.Kind));

    private static void SetZone(string? zone)
    {
        Environment.SetEnvironmentVariable("TZ", zone);
        TimeZoneInfo.ClearCachedData();
    }
}
