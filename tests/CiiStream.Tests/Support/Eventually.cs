using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CiiStream.Tests.Support;

internal static class Eventually
{
    /// <summary>Waits for work in the background. The deadline only ends a test that would hang.</summary>
    public static async Task HoldsAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(10))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), $"Never held: {text}");
        }
    }
}
