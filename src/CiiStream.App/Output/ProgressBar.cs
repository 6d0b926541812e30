namespace CiiStream.App.Output;

/// <summary>A progress line on standard error. It is drawn only on an interactive terminal.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Width = 30;

    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _drawing = new();
    private readonly TextWriter _text;
    private readonly ITimer? _timer;
    private bool _isDrawn;
    private bool _isDisposed;

    /// <param name="terminal">Where to draw.</param>
    /// <param name="progress">From 0 to 1. It is called from another thread.</param>
    public ProgressBar(Terminal terminal, Func<double> progress)
    {
        _text = terminal.Error;
        _timer = terminal.IsInteractive
            ? terminal.Clock.CreateTimer(_ => Draw(progress()), null, RedrawInterval, RedrawInterval)
            : null;
    }

    /// <summary>Erases the bar and runs <paramref name="print"/>. The bar is not redrawn meanwhile.</summary>
    public void EraseAndRun(Action print)
    {
        lock (_drawing)
        {
            _text.Write(_isDrawn ? $"\r{new string(' ', Width + 8)}\r" : "");
            _isDrawn = false;
            print();
        }
    }

    public void Dispose()
    {
        _timer?.Dispose();
        EraseAndRun(() => _isDisposed = true);
    }

    private void Draw(double progress)
    {
        lock (_drawing)
        {
            var percent = (int)(Math.Clamp(progress, 0, 1) * 100);
            _text.Write(_isDisposed ? "" : $"\r[{new string('#', percent * Width / 100).PadRight(Width, '.')}] {percent,3}%");
            _isDrawn = !_isDisposed;
        }
    }
}
