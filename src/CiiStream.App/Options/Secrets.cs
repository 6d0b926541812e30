using CiiStream.Core;

namespace CiiStream.App.Options;

/// <summary>Secrets are never options: a command line is public.</summary>
internal static class Secrets
{
    /// <summary>The variable's text, or that of the file which <c>VARIABLE_FILE</c> names; null if neither is set.</summary>
    /// <exception cref="InputException">Both are set, or the file cannot be used.</exception>
    public static string? Secret(this Terminal terminal, string variable, int longest = 8_192) =>
        (Given(terminal.Variable(variable)), Given(terminal.Variable($"{variable}_FILE"))) switch
        {
            (var secret, null) => secret,
            (null, var path) => Read(path, $"{variable}_FILE", longest),
            _ => throw new InputException($"Both {variable} and {variable}_FILE are set. Unset one."),
        };

    // The path stays out of the messages, since it may be the secret, put in the wrong variable.
    private static string Read(string path, string variable, int longest)
    {
        try
        {
            using var file = new StreamReader(path);
            var text = new char[longest + 1];
            var length = file.ReadBlock(text);
            return length <= longest && Given(new(text, 0, length)) is { } secret
                ? secret
                : throw new InputException(
                    $"The file in {variable} is empty or too long. Put the token or password alone in it.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file in {variable} cannot be read. Check its path and permissions.");
        }
    }

    public static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
