using System.Net;
using System.Net.Sockets;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Folders;
using CiiStream.Sources.Nmea;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;
using static CiiStream.Tests.Sources.Nmea.NmeaFixture;

namespace CiiStream.Tests.Service.Inputs;

public sealed class LiveNmeaTests : LiveNmeaTestBase
{
    private const int Fixes = 37;

    private static readonly string Text = Passage(Fixes) + Rmc(Noon.AddSeconds(10 * Fixes), 50 + (Fixes / 2160.0)) + "\n";

    private string Ships => Scratch.Write("ships.toml", TwoShips);

    [Theory]
    [InlineData(SocketType.Stream)]
    [InlineData(SocketType.Dgram)]
    public async Task Stream_cut_anywhere_gives_the_figures_of_its_recording(SocketType type)
    {
        await using var service = await ServeAsync(Ships, type is SocketType.Stream ? NmeaLink.Tcp : NmeaLink.Udp, "aurora=0");
        using var socket = await ConnectAsync(service, type);
        foreach (var piece in ("noise\n" + Text).Chunk(101))
        {
            await SendAsync(socket, new(piece));
            await Task.Delay(piece[0] % 3 * 15, Cancel);
        }

        await AssertSameAsReplayAsync(service);
        Assert.Equal((IPAddress.Loopback, 1), (AddressOf(service).Address, service.Get<NmeaInput>().Refused));
    }

    [Theory]
    [InlineData("alternating.nmea", "", 2)]
    [InlineData("frozen.nmea", "", 12)]
    [InlineData("prefixed.log", "", 12)]
    [InlineData("long-range.nmea", "", 12)]
    [InlineData("no-checksum.nmea", "nmea_no_checksum = true", 12)]
    [InlineData("week-rollover.nmea", "nmea_week_rollover = true", 12)]
    public async Task Faulty_stream_gives_the_miles_sailed(string name, string key, double miles)
    {
        var cases = Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", "Cases", "tracks");
        var fleet = Scratch.Write("heron.toml", $"{File.ReadAllText(Path.Combine(cases, "fleet.toml"))}\n{key}");
        await using var service = await ServeAsync(fleet, NmeaLink.Tcp, "0");
        using var socket = await ConnectAsync(service);

        await SendAsync(socket, File.ReadAllText(Path.Combine(cases, name)));
        await ReachesAsync(service, new DateTime(2026, 3, 5, 10, 0, 0).AddMinutes(5 * miles));

        // The batch is in the journal a moment before the processor is told of it.
        service.Get<Backlog>().Add(service.Parts.Fleet.Ships[0]);
        Assert.Equal(miles, (await service.WindowsAsync(Period.Day))[0].Number("distance_nm"), miles / 100);
    }

    [Fact]
    public async Task Server_that_hangs_up_is_called_again()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        await using var service = await ServeAsync(Ships, NmeaLink.Connect, $"aurora={server.LocalEndpoint}");
        foreach (var part in new[] { Passage(10), Text[Passage(10).Length..] })
        {
            using var peer = await server.AcceptSocketAsync(Cancel);
            await SendAsync(peer, part);
        }

        await AssertSameAsReplayAsync(service);
    }

    [Fact]
    public async Task Connection_past_the_limit_is_closed_and_the_others_go_on()
    {
        await using var service = await ServeAsync(Ships, NmeaLink.Tcp, "aurora=0");
        List<Socket> peers = [];
        while (peers.Count <= NmeaSocket.MaxConnections)
        {
            peers.Add(await ConnectAsync(service));
        }

        Assert.Equal(0, await peers[^1].ReceiveAsync(new byte[1], Cancel));
        await SendAsync(peers[0], Text);
        await AssertSameAsReplayAsync(service);
        peers.ForEach(peer => peer.Dispose());
    }

    [Fact]
    public async Task Watched_recording_that_grows_anywhere_gives_the_same_figures()
    {
        await using var service = await ServiceCore.StartAsync(Data, Ships);
        var import = new FileImport(service.Parts.Fleet, service.Get<Intake>(), service.Parts.Store, NullLogger.Instance);
        var folder = Path.GetDirectoryName(Scratch.Write("in/aurora.nmea", ""))!;
        foreach (var (i, piece) in Text.Chunk(173).Append([]).Index())
        {
            File.AppendAllText(Scratch.PathOf("in/aurora.nmea"), piece);
            await import.TakeAsync(FolderEntry.AllIn(folder)[0], isSettled: i % 3 == 0 || piece is [], Cancel);
        }

        await AssertSameAsReplayAsync(service);
    }

    [Fact]
    public void Feed_that_tells_no_time_is_timed_by_receipt()
    {
        var collator = new SecondGrouper(new(FleetFile.Load(Ships), null));
        collator.Take(new(Report, 1), out _, Noon);
        Assert.Empty(collator.Open);

        collator.Take(new(Report, 2), out _, Noon.AddSeconds(6.7));
        Assert.Equal(Noon.AddSeconds(6), Assert.Single(Read(collator.Open[0].Text).Readings).Time);
    }

    [Theory]
    [InlineData("--nmea-tcp", "bridge:10110", "an IP address")]
    [InlineData("--nmea-udp", "aurora=99999", "Give a port")]
    [InlineData("--nmea-udp", "aurara=0", "has no ship")]
    [InlineData("--nmea-connect", "127.0.0.1", "a host and a port")]
    public void Bad_port_is_refused(string flag, string value, string remedy) =>
        Assert.Contains(remedy, CliRunner.Refusal("serve", "--fleet", Ships, "--data", Data, flag, value));

    [Fact]
    public void Port_in_use_is_named()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        Assert.Contains($"nmea tcp {other.LocalEndpoint}: cannot listen", CliRunner.Refusal(
            "serve", "--fleet", Ships, "--data", Data, "--urls", "http://127.0.0.1:0", "--nmea-tcp", $"{other.LocalEndpoint}"));
    }

    private async Task AssertSameAsReplayAsync(ServiceCore service)
    {
        await ReachesAsync(service, Noon.AddSeconds(10 * Fixes));
        var replayed = CliRunner.Json("replay", Scratch.Write("aurora.txt", Text), "--fleet", Ships)[0];
        var live = (await service.WindowsAsync(Period.Day, "aurora"))[0];

        Assert.Equal(Fixes * 10 / 360.0, replayed.Number("distance_nm"), 0.002);
        Assert.All(["distance_nm", "heading_deg", "speed_through_water_kn"],
            field => Assert.Equal(replayed.Number(field), live.Number(field), 9));
    }
}
