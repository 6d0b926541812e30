namespace CiiStream.Core.Metering;

internal readonly record struct TimedValue(DateTime Time, double Value);
