namespace CiiStream.Core.Metering;

internal readonly record struct Sample(DateTime Time, double Value);
