namespace CiiStream.Service;

/// <summary>A part of the service that can fail. Register one as a singleton, and <c>/healthz</c> shows it.</summary>
/// <param name="IsCritical">Without it no reading is taken in.</param>
internal sealed record HealthCheck(string Name, Func<bool> IsHealthy, bool IsCritical = false);
