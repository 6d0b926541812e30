using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace CiiStream.Tests.Support;

/// <summary>An HTTP server on loopback for answers that no real server here gives. It keeps what it was asked.</summary>
internal sealed class ScriptedServer : IDisposable
{
    private readonly HttpListener _listener = new();

    public ScriptedServer(Func<Request, Answer> script)
    {
        _listener.Prefixes.Add($"{Url}/");
        _listener.Start();
        _ = Task.Run(() => ServeAsync(script));
    }

    public string Url { get; } = $"http://127.0.0.1:{Server.FreePort()}";

    public ConcurrentQueue<Request> Requests { get; } = new();

    public void Dispose() => _listener.Close();

    private async Task ServeAsync(Func<Request, Answer> script)
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync();
            using var body = new StreamReader(context.Request.InputStream);
            var request = new Request(
                context.Request.RawUrl!, context.Request.Headers["Authorization"], await body.ReadToEndAsync());
            Requests.Enqueue(request);

            var answer = script(request);
            context.Response.StatusCode = answer.Status;
            context.Response.KeepAlive = false;
            foreach (var header in answer.Headers)
            {
                context.Response.Headers.Add(header);
            }

            context.Response.Close(Encoding.UTF8.GetBytes(answer.Body), willBlock: true);
        }
    }

    internal sealed record Request(string PathAndQuery, string? Authorization, string Body);

    internal sealed record Answer(int Status, string Body = "", params string[] Headers);
}
