using CiiStream.Core;

namespace CiiStream.Service;

/// <summary>Watches files by polling, because change events get lost on mounted folders.</summary>
internal static class Polling
{
    /// <summary><paramref name="onTrouble"/> is called for the first of consecutive failures.</summary>
    public static async Task EverySecondAsync(
        TimeProvider clock, Func<Task> poll, Action<string> onTrouble, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), clock);
        for (var isHealthy = true; await timer.WaitForNextTickAsync(stop);)
        {
            try
            {
                await poll();
                isHealthy = true;
            }
            catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
            {
                if (isHealthy)
                {
                    onTrouble(failure.Message);
                }

                isHealthy = false;
            }
        }
    }
}
