using System.Security.Authentication;
using CiiStream.Core.Text;

namespace CiiStream.Storage.Influx;

/// <summary>What the sender of a failed request should do.</summary>
internal enum InfluxFault
{
    /// <summary>The server is down or busy. Sending the same lines again is safe.</summary>
    RetryLater,

    /// <summary>Some lines will never be taken. The others may or may not be stored; smaller batches tell them apart.</summary>
    LinesRejected,

    /// <summary>Nothing will be accepted until a person corrects the address, the bucket or the credentials.</summary>
    SetUpWrong,
}

/// <summary>A request that failed. It holds no secret, and so no inner exception.</summary>
internal sealed class InfluxRequestException(InfluxFault fault, string message) : IOException(message)
{
    private const int MaxQuoteLength = 400;

    public InfluxFault Fault => fault;

    public static InfluxRequestException FromNoResponse(InfluxTarget target, Exception error)
    {
        var causes = Causes(error).ToList();
        var reason = causes.Any(cause => cause is OperationCanceledException or TimeoutException)
            ? "no answer in time"
            : Quote(target, causes[^1].Message);
        return causes.Any(cause => cause is AuthenticationException)
            ? new(InfluxFault.SetUpWrong, $"{target} has no trusted TLS ({reason}). Check its certificate, and that it is https.")
            : new(InfluxFault.RetryLater, $"{target} cannot be reached ({reason}). Check --influx-url, and that it is running.");
    }

    public static InfluxRequestException FromResponse(InfluxTarget target, int status, string? words)
    {
        var (fault, what, remedy) = status switch
        {
            408 or 429 or (>= 500 and not 501) => (InfluxFault.RetryLater, "is busy or failing", "See its log."),
            400 or 413 or 422 => (InfluxFault.LinesRejected, "rejected points",
                "Use a bucket that only CiiStream writes to, and whose retention covers the data."),
            401 or 403 => (InfluxFault.SetUpWrong, "refused access",
                $"Set CIISTREAM_INFLUX_TOKEN to a token that may write to {Vocabulary.Quote(target.Bucket)}, "
                + "or for InfluxDB 1.x to user:password."),
            404 when Mentions("organization") || Mentions("bucket") => (InfluxFault.SetUpWrong, "has no such bucket",
                "Check --influx-org and --influx-bucket, or create the bucket with: influx bucket create --name NAME"),
            _ => (InfluxFault.SetUpWrong, "does not answer as InfluxDB does",
                "Check --influx-url: give the server alone, without /api/v2. Redirects are not followed."),
        };
        var said = string.IsNullOrWhiteSpace(words) ? "" : $": {Quote(target, words)}";
        return new(fault, $"{target} {what} (HTTP {status}{said}). {remedy}");

        bool Mentions(string word) => words?.Contains(word, StringComparison.Ordinal) is true;
    }

    /// <summary>Prepares a server's text for a message: secrets removed, shortened, and without control characters.</summary>
    public static string Quote(InfluxTarget target, string words)
    {
        var text = target.Redact(words).Trim().TrimEnd('.');
        return Vocabulary.Printable(text.Length > MaxQuoteLength ? $"{text[..MaxQuoteLength]}..." : text);
    }

    private static IEnumerable<Exception> Causes(Exception error) =>
        error.InnerException is { } inner ? Causes(inner).Prepend(error) : [error];
}
