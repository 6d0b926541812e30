using System.Text;

namespace CiiStream.App;

/// <summary>A command's input and output. Results go to <paramref name="Out"/>, the rest to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<string, string?> Variable)
{
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Whether a person is watching <see cref="Error"/>, so that a line may be redrawn.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Where answers come from; null unless a person is there to give them.</summary>
    public TextReader? Keyboard { get; init; }

    public static Terminal OfThisProcess()
    {
        var results = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 64 * 1024) { NewLine = "\n" };
        return new(results, Console.Error, Environment.GetEnvironmentVariable)
        {
            IsInteractive = !Console.IsErrorRedirected,
            Keyboard = Console.IsInputRedirected || Console.IsErrorRedirected ? null : Console.In,
        };
    }
}
