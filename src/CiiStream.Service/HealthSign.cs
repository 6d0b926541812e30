namespace CiiStream.Service;

/// <summary>A part of the service that can fail. Register one as a singleton, and <c>/healthz</c> shows it.</summary>
/// <param name="IsVital">Without it no reading is taken in.</param>
internal sealed record HealthSign(string Name, Func<bool> IsWell, bool IsVital = false);
