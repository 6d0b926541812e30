using CiiStream.Core;

namespace CiiStream.App.Options;

/// <summary>Reads secrets from the environment. They are never options, because other users can see a command line.</summary>
internal static class Secrets
{
    /// <summary>The variable's text, or that of the file which <c>VARIABLE_FILE</c> names; null if neither is set.</summary>
    /// <exception cref="InputException">Both are set, or the file cannot be used.</exception>
    public static string? Secret(this Terminal terminal, string variable, int maxLength = 8_192) =>
        (TrimToNull(terminal.Variable(variable)), TrimToNull(terminal.Variable($"{variable}_FILE"))) switch
        {
            (var secret, null) => secret,
            (null, var path) => Read(path, $"{variable}_FILE", maxLength),
            _ => throw new InputException($"Both {variable} and {variable}_FILE are set. Unset one."),
        };

    // The path stays out of the messages, since it may be the secret, put in the wrong variable.
    private static string Read(string path, string variable, int maxLength)
    {
        try
        {
            using var file = new StreamReader(path);
            var text = new char[maxLength + 1];
            var length = file.ReadBlock(text);
            return length <= maxLength && TrimToNull(new(text, 0, length)) is { } secret
                ? secret
                : throw new InputException(
                    $"The file in {variable} is empty or too long. Put the token or password alone in it.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file in {variable} cannot be read. Check its path and permissions.");
        }
    }

    public static string? TrimToNull(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
