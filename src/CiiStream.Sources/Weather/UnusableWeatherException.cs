namespace CiiStream.Sources.Weather;

/// <summary>A file that may be valid but cannot be used. The message has the cause and the remedy, and no full stop.</summary>
internal sealed class UnusableWeatherException(string message) : Exception(message);
