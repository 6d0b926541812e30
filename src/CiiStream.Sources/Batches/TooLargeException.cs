namespace CiiStream.Sources.Batches;

/// <summary>Input past a stated limit. The message names the limit.</summary>
internal sealed class TooLargeException(string message) : IOException(message);
