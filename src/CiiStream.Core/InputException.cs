namespace CiiStream.Core;

/// <summary>Input that its author can mend. The message names the place, the cause and the remedy.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
