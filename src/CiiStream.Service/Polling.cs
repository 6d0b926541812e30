using CiiStream.Core;

namespace CiiStream.Service;

/// <summary>How files are watched: events get lost on mounted folders.</summary>
internal static class Polling
{
    /// <summary><paramref name="onTrouble"/> hears of the first failure in a run of them.</summary>
    public static async Task EverySecondAsync(
        TimeProvider clock, Func<Task> look, Action<string> onTrouble, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), clock);
        for (var isWell = true; await timer.WaitForNextTickAsync(stop);)
        {
            try
            {
                await look();
                isWell = true;
            }
            catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
            {
                if (isWell)
                {
                    onTrouble(failure.Message);
                }

                isWell = false;
            }
        }
    }
}
