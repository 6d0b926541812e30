using System.Net;

namespace CiiStream.Tests.Web.Api;

/// <summary>CSV over a link that stalls after the <c>start</c>, until <c>resumed</c> ends.</summary>
internal sealed class PausedUpload : HttpContent
{
    private readonly (byte[] Start, Task Resumed, byte[] End) _parts;

    public PausedUpload(byte[] start, Task resumed, byte[] end) =>
        (_parts, Headers.ContentType) = ((start, resumed, end), new("text/csv"));

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, default);

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancel)
    {
        await stream.WriteAsync(_parts.Start, cancel);
        await stream.FlushAsync(cancel);
        await _parts.Resumed.WaitAsync(cancel);
        await stream.WriteAsync(_parts.End, cancel);
    }

    protected override bool TryComputeLength(out long length)
    {
        length = 0;
        return false;
    }
}
