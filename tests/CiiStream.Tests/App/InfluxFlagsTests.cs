using System.CommandLine;
using CiiStream.App;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Storage.Influx;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public class InfluxFlagsTests
{
    private const string Complete = "--influx-url http://127.0.0.1:8086 --influx-bucket cii";

    [Fact]
    public void Token_alone_opens_nothing() => Assert.Null(Open("", token: "secret"));

    [Theory]
    [InlineData("secret")]
    [InlineData("secret\n")]
    [InlineData("\uFEFFsecret \r\n")]
    public void Token_comes_from_a_file_however_it_was_saved(string text)
    {
        using var scratch = new TempFolder();
        Assert.Equal("secret", Open(Complete, tokenFile: scratch.Write("token", text))!.Token);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("secret\nsecret", "line break")]
    public void File_that_is_not_one_token_is_refused(string text, string words)
    {
        using var scratch = new TempFolder();
        AssertRefused(words, () => Open(Complete, tokenFile: scratch.Write("token", text)));
    }

    [Theory]
    [InlineData("--influx-url http://me:secret@127.0.0.1:8086 --influx-bucket cii", "CIISTREAM_INFLUX_TOKEN")]
    [InlineData("--influx-url http://127.0.0.1:8086?u=me&p=secret --influx-bucket cii", "CIISTREAM_INFLUX_TOKEN")]
    [InlineData("--influx-url localhost:8086 --influx-bucket cii", "http://localhost:8086")]
    [InlineData("--influx-url http://127.0.0.1:8086", "--influx-bucket is missing")]
    [InlineData("--influx-bucket cii", "--influx-url is missing")]
    [InlineData(Complete, "cannot be read", null, "secret")]
    [InlineData(Complete, "Unset one", "secret", "token.txt")]
    public void Wrong_options_are_refused_without_showing_a_secret(
        string args, string words, string? token = null, string? tokenFile = null) =>
        AssertRefused(words, () => Open(args, token, tokenFile));

    private static void AssertRefused(string words, Func<InfluxTarget?> open)
    {
        var refusal = Assert.Throws<InputException>(open);
        Assert.Contains(words, refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    private static InfluxTarget? Open(string args, string? token = null, string? tokenFile = null)
    {
        var (flags, command) = (new InfluxFlags(), new Command("test"));
        command.AddAll(flags.Options);
        Dictionary<string, string?> variables = new()
        {
            ["CIISTREAM_INFLUX_TOKEN"] = token,
            ["CIISTREAM_INFLUX_TOKEN_FILE"] = tokenFile,
        };
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, variables.GetValueOrDefault);
        using var connection = flags.Open(command.Parse(args), terminal);
        return connection?.Target;
    }
}
