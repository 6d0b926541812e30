namespace CiiStream.Core;

/// <summary>An error in input that the user can correct. The message names the place, the cause and the remedy.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
