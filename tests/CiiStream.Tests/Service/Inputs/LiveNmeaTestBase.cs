using System.Net;
using System.Net.Sockets;
using System.Text;
using CiiStream.Service.Inputs;
using CiiStream.Service.Wiring;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace CiiStream.Tests.Service.Inputs;

/// <summary>A service with one NMEA port, which gathers for so short a time that streams are cut often.</summary>
public abstract class LiveNmeaTestBase : InputTestBase
{
    private protected static CancellationToken Cancel => TestContext.Current.CancellationToken;

    private protected Task<ServiceCore> ServeAsync(string fleet, NmeaLink link, string port, params string[] weather)
    {
        var settings = new NmeaSettings([NmeaPort.Parse(link, port, FleetFile.Load(fleet))])
        {
            Gather = TimeSpan.FromMilliseconds(10),
        };
        return ServiceCore.StartAsync(Data, fleet, parts => parts with { Weather = weather },
            services => services.AddWorker(all => ActivatorUtilities.CreateInstance<NmeaInput>(all, settings)));
    }

    private protected static IPEndPoint AddressOf(ServiceCore service) =>
        (IPEndPoint)service.Get<NmeaInput>().Sockets[0].Address!;

    private protected static async Task<Socket> ConnectAsync(ServiceCore service, SocketType type = SocketType.Stream)
    {
        var socket = new Socket(AddressFamily.InterNetwork, type, default);
        await socket.ConnectAsync(AddressOf(service), Cancel);
        return socket;
    }

    private protected static async Task SendAsync(Socket socket, string text) =>
        await socket.SendAsync(Encoding.ASCII.GetBytes(text), Cancel);

    private protected static Task ReachesAsync(ServiceCore service, DateTime time) => Eventually.HoldsAsync(() =>
        service.Parts.Store.Read(db => db.BatchesBefore(service.Parts.Fleet.Ships[0].Id, long.MaxValue, 1_000))
            .Any(batch => batch.Format == "nmea" && batch.Contents.Last >= time));
}
