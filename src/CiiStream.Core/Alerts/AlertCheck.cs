namespace CiiStream.Core.Alerts;

/// <summary>One day's result for one kind of alert. A day may be neither due nor clear, which gives hysteresis.</summary>
/// <param name="Kind">The kind that was checked.</param>
/// <param name="DaysInARow">How many due days raise the alert, and how many clear days end it.</param>
/// <param name="IsDue">The day meets the condition to raise it.</param>
/// <param name="IsClear">The day meets the condition to end it.</param>
/// <param name="Text">
/// Writes what the alert says today. If it gives null, an open alert keeps its text and severity; a due day has a text.
/// </param>
internal readonly record struct AlertCheck(
    AlertKind Kind, (int ToRaise, int ToEnd) DaysInARow, bool IsDue, bool IsClear, Func<string?> Text)
{
    public AlertSeverity Severity { get; init; } = Alert.SeverityOf(Kind);
}
