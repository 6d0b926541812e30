using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public sealed class TestMessageTests
{
    [Fact]
    public async Task Mail_goes_through_STARTTLS_with_a_password_and_each_failure_names_its_remedy()
    {
        using var scratch = new TempFolder();
        await using var server = new SmtpServer("smtp");
        await server.InitializeAsync();
        string[] trusting = [.. MailTo(server.SmtpUrl), "--smtp-ca", server.AuthorityFile];
        string[] signingIn = [.. trusting, "--smtp-user", SmtpServer.User];

        var untrusted = CliRunner.Run(MailTo(server.SmtpUrl));
        var anonymous = CliRunner.Run(trusting);
        var wrong = CliRunner.Run(new() { ["CIISTREAM_SMTP_PASSWORD"] = "wrong-secret" }, signingIn);
        var right = CliRunner.Run(
            new() { ["CIISTREAM_SMTP_PASSWORD_FILE"] = scratch.Write("password", $"{SmtpServer.Password}\n") }, signingIn);

        Assert.Contains("--smtp-ca", untrusted.Error);
        Assert.Contains("wants a sign-in", anonymous.Error);
        Assert.Contains("refused the user or the password", wrong.Error);
        Assert.DoesNotContain("wrong-secret", wrong.Error);
        Assert.Equal([1, 1, 1, 0], new[] { untrusted, anonymous, wrong, right }.Select(run => run.ExitCode));
        Assert.Equal("CiiStream: test message", Assert.Single(server.Mails).Subject);
    }

    [Fact]
    public async Task Mail_goes_through_TLS_to_the_certificates_name_and_a_wrong_address_stops_no_other()
    {
        await using var server = new SmtpServer("smtps");
        await server.InitializeAsync();

        var otherName = CliRunner.Run([.. MailTo($"smtps://localhost:{server.Port}"), "--smtp-ca", server.AuthorityFile]);
        var run = CliRunner.Run(
            [.. MailTo(server.SmtpUrl, "nobody@example.com; Ops <ops@example.com>,"), "--smtp-ca", server.AuthorityFile]);

        Assert.Contains("no trusted certificate for this name", otherName.Error);
        Assert.Equal(1, run.ExitCode);
        Assert.Matches("mail to nobody@example.com: failed.*refused the recipient.*No such user", run.Error);
        Assert.Equal("mail to ops@example.com: accepted.", run.Out.Trim());
        Assert.Equal("ops@example.com", Assert.Single(server.Mails).Headers["X-RcptTo"]);
    }

    [Fact]
    public async Task Mail_is_unencrypted_only_on_request()
    {
        await using var server = new SmtpServer("smtp+plain");
        await server.InitializeAsync();

        Assert.Contains("does not offer STARTTLS", CliRunner.Run(MailTo($"smtp://127.0.0.1:{server.Port}")).Error);
        Assert.Equal(0, CliRunner.Run(MailTo(server.SmtpUrl)).ExitCode);
        Assert.Single(server.Mails);
        await server.StopAsync();
        Assert.Contains("cannot be reached", CliRunner.Run(MailTo(server.SmtpUrl)).Error);
    }

    [Fact]
    public void A_failure_names_the_receiver_and_never_its_secret_address()
    {
        using var server = new ScriptedServer(request => new(request.PathAndQuery == "/teams" ? 202 : 404));

        var run = CliRunner.Run(
            new Dictionary<string, string>
            {
                ["CIISTREAM_SLACK_URL"] = $"{server.Url}/secret",
                ["CIISTREAM_TEAMS_URL"] = $"{server.Url}/teams",
            },
            "test-message");

        Assert.Equal((1, "teams: accepted."), (run.ExitCode, run.Out.Trim()));
        Assert.Contains("slack: failed. 127.0.0.1 answered with status 404.", run.Error);
        Assert.DoesNotContain("secret", run.Error);
    }

    [Theory]
    [InlineData("", "No receiver")]
    [InlineData("--mail-to a@example.com", "--smtp-url is missing")]
    [InlineData("--smtp-url smtp://user:secret@127.0.0.1", "The user goes in --smtp-user")]
    [InlineData("--smtp-url smtp://127.0.0.1 --smtp-user fleet", "needs a password")]
    [InlineData("--smtp-url smtp://127.0.0.1 --mail-from a@example.com --mail-to b@example.com,ops", "--mail-to cannot be")]
    [InlineData("--public-url cii.example.com", "--public-url is not a web address")]
    public void Wrong_settings_are_refused_before_anything_is_sent(string options, string expected) => Assert.Contains(
        expected, CliRunner.Refusal(["test-message", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]));

    private static string[] MailTo(string url, string to = "ops@example.com") =>
        ["test-message", "--smtp-url", url, "--mail-from", "cii@example.com", "--mail-to", to];
}
