using System.Text.Json;
using CiiStream.Analysis.Formats;
using CiiStream.Core.Text;

namespace CiiStream.App.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>Writes one line for each event to standard error, with a rate limit for each kind of event.</summary>
internal sealed class ServiceLog(Terminal terminal, LogFormat format) : ILoggerProvider
{
    public const int MaxLinesPerMinute = 10;

    private readonly Lock _gate = new();
    private readonly Dictionary<(string Source, EventId Event), RateLimit> _limits = [];

    public ILogger CreateLogger(string categoryName) => new Logger(this, categoryName[(categoryName.LastIndexOf('.') + 1)..]);

    public void Dispose()
    {
    }

    private void Write(string source, LogLevel level, EventId id, string message, IEnumerable<Field> values, Exception? error)
    {
        lock (_gate)
        {
            var now = terminal.Clock.GetUtcNow().UtcDateTime;
            if (!_limits.TryGetValue((source, id), out var limit))
            {
                limit = new();
                _limits[(source, id)] = limit;
            }

            // Debug lines are not limited.
            if ((level > LogLevel.Debug ? limit.Take(now) : 0) is not { } suppressed)
            {
                return;
            }

            try
            {
                var entry = new Entry(now, level, message, suppressed, error);
                terminal.Error.WriteLine(format is LogFormat.Json ? entry.AsJson(source, values) : entry.AsText());
            }
            catch (IOException)
            {
                // A full disk under the log must not stop the service.
            }
        }
    }

    private sealed record Entry(DateTime Time, LogLevel Level, string Message, int Suppressed, Exception? Error)
    {
        private static readonly JsonSerializerOptions Json = new() { Converters = { new FieldsConverter() } };

        public string AsJson(string source, IEnumerable<Field> values)
        {
            Field[] fields =
            [
                new("time", Time), new("level", Level.Name()), new("source", source), new("message", Message), .. values,
                new("suppressed", Suppressed > 0 ? Suppressed : (double?)null), new("exception", Error?.ToString()),
            ];
            return JsonSerializer.Serialize(Array.FindAll(fields, field => !field.Value.IsMissing), Json);
        }

        public string AsText() => string.Concat(
            FieldValue.Iso(Time),
            Level > LogLevel.Information ? $" {Level.Name()}: " : " ",
            Vocabulary.Printable(Message),
            Suppressed > 0 ? $" ({Suppressed} like it were not shown.)" : null,
            Error is null ? null : $"\n{Error}");
    }

    private sealed class RateLimit
    {
        private DateTime _since;
        private int _count;

        /// <summary>Null if this line must be suppressed; else the number suppressed since the last line written.</summary>
        public int? Take(DateTime now)
        {
            if ((now - _since).Duration() < TimeSpan.FromMinutes(1))
            {
                _count++;
                return _count <= MaxLinesPerMinute ? 0 : null;
            }

            var suppressed = Math.Max(0, _count - MaxLinesPerMinute);
            _since = now;
            _count = 1;
            return suppressed;
        }
    }

    private sealed class Logger(ServiceLog log, string source) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            var values = (state as IEnumerable<KeyValuePair<string, object?>> ?? [])
                .Where(each => each.Key is not "{OriginalFormat}")
                .Select(each => new Field(JsonNamingPolicy.SnakeCaseLower.ConvertName(each.Key), ValueOf(each.Value)))
                .Where(field => field.Name is not ("time" or "level" or "source" or "message"));
            log.Write(source, logLevel, eventId, formatter(state, exception), values, exception);
        }

        private static FieldValue ValueOf(object? value) => value switch
        {
            int number => (FieldValue)(double)number,
            long number => (double)number,
            double number => number,
            DateTime time => time,
            _ => value?.ToString(),
        };
    }
}
