using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using CiiStream.Core.Alerts;
using CiiStream.Service;
using CiiStream.Service.Notifying;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using MailKit.Security;
using Microsoft.Extensions.Time.Testing;
using MimeKit;

namespace CiiStream.Tests.Service;

public sealed class NotifierTests : IDisposable
{
    private const string Name = "Ægir <!here> [a](b) =?utf-8?q?x?=";
    private const string Link = "https://cii.example.com/ships/a%26b%7Cc#alerts";
    private const string Aegir = "a&b|c";

    private const string FleetText = $$"""
        ship = [
          { id = "{{Aegir}}", name = "{{Name}}", type = "tanker", dwt = 50000 },
          { id = "tern", type = "tanker", dwt = 50000 },
        ]
        [layout.noon]
        time = "date"
        distance = "miles"
        hours_under_way = "hours"
        fuel = [{ column = "fuel", kind = "amount", unit = "t", grade = "hfo" }]
        """;

    private static readonly DateTime Today = new(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder _scratch = new();
    private readonly FakeTimeProvider _clock = new(Today.AddHours(13));
    private readonly ScriptedServer _server = new(request => new(request.PathAndQuery == "/down" ? 503 : 200));

    public void Dispose()
    {
        _server.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task People_get_one_message_in_which_the_name_is_text_while_other_receivers_hang_or_refuse()
    {
        await using var smtp = new SmtpServer("smtp+plain");
        await smtp.InitializeAsync();
        using var hanging = new TcpListener(IPAddress.Loopback, 0);
        hanging.Start();
        await using var service = await StartAsync(
            Mail(((IPEndPoint)hanging.LocalEndpoint).Port, "hangs@example.com"), Mail(smtp.Port, "nobody@example.com"),
            Mail(smtp.Port, "ops@example.com"), new SlackReceiver(At("slack")), new TeamsReceiver(At("teams")),
            new WebhookReceiver(At("webhook")));

        await RaiseAsync(service, Aegir, AlertKind.Drift, AlertKind.OffTarget, AlertKind.ActionPlan);
        await UntilAsync(() => smtp.Mails.Count > 0 && _server.Requests.Count >= 5);

        const string Subject = $"{Name}: off target, action plan ahead, drift";
        var mail = Assert.Single(smtp.Mails);
        Assert.Equal("Ægir <!here> [a](b) = ?utf-8?q?x?=: off target, action plan ahead, drift", mail.Subject);
        Assert.Null(mail.HtmlBody);
        Assert.Contains($"{Name}: off target since 1 Mar 2026 (critical)", mail.TextBody);
        Assert.Contains(Link, mail.TextBody);

        var slack = Assert.Single(Bodies("slack"));
        Assert.StartsWith("Ægir &lt;!here&gt;", slack.Text("text"));
        var texts = slack["blocks"]!.AsArray().Select(block => block!["text"]).ToList();
        Assert.Equal(Subject, texts[0].Text("text"));
        Assert.Equal($"<{Link}|Open the ship>", Assert.Single(texts, text => text.Text("type") != "plain_text").Text("text"));

        var attachment = Assert.Single(Bodies("teams"))["attachments"]![0]!;
        Assert.Equal("application/vnd.microsoft.card.adaptive", attachment.Text("contentType"));
        var runs = attachment["content"]!["body"]!.AsArray().Select(block => block!["inlines"]![0]).ToList();
        Assert.All(runs, run => Assert.Equal("TextRun", run.Text("type")));
        Assert.Equal(Subject, runs[0].Text("text"));
        Assert.Equal(Link, attachment["content"]!["actions"]![0].Text("url"));

        Assert.Equal(["drift", "off_target", "action_plan"], Bodies("webhook").Select(body => body["alert"].Text("kind")));
    }

    [Fact]
    public async Task Ships_that_fall_silent_minutes_apart_are_one_message()
    {
        await using var service = await StartAsync(new SlackReceiver(At("slack")), new WebhookReceiver(At("webhook")));

        await RaiseAsync(service, Aegir, AlertKind.Silent);
        _clock.Advance(TimeSpan.FromMinutes(2));
        await RaiseAsync(service, "tern", AlertKind.Silent);
        await UntilAsync(() => Bodies("slack").Count > 0 && Bodies("webhook").Count == 2, seconds: 10);

        Assert.Equal("2 ships are silent", Assert.Single(Bodies("slack")).Text("text"));
    }

    [Fact]
    public async Task People_hear_of_an_odd_report_once_and_of_other_alerts_also_when_they_end()
    {
        await using var service = await StartAsync(new SlackReceiver(At("slack")));
        await RaiseAsync(service, "tern", AlertKind.OddReport, AlertKind.SensorFault);
        await UntilAsync(() => Bodies("slack").Count == 1);

        await service.Parts.Store.WriteAsync(db =>
            db.OpenAlerts().ToList().ForEach(open => db.PutAlert("tern", open.Alert with { End = Today.AddDays(1) })));
        await UntilAsync(() => Bodies("slack").Count == 2);

        Assert.Equal(
            ["tern: sensor fault, odd report", "tern: no longer open: sensor fault"],
            Bodies("slack").Select(body => body.Text("text")));
    }

    [Fact]
    public async Task After_a_restart_a_receiver_that_was_down_catches_up_and_a_new_one_gets_only_news()
    {
        await using (var service = await StartAsync(new SlackReceiver(At("down"))))
        {
            await RaiseAsync(service, Aegir, AlertKind.Drift);
            await UntilAsync(() => Bodies("down").Count > 0);
        }

        await using var restarted = await StartAsync(new SlackReceiver(At("slack")), new WebhookReceiver(At("webhook")));
        await RaiseAsync(restarted, "tern", AlertKind.ExcessFuel);
        await UntilAsync(() => Bodies("slack").Count == 2 && Bodies("webhook").Count > 0);

        Assert.EndsWith(": drift", Bodies("slack")[0].Text("text"));
        Assert.Equal("tern", Assert.Single(Bodies("webhook"))["alert"].Text("ship"));
    }

    [Fact]
    public async Task An_alert_that_is_found_again_in_a_later_commit_keeps_its_acknowledgement_and_its_progress()
    {
        await using var service = await StartAsync(new WebhookReceiver(At("unused")));
        _clock.Advance(TimeSpan.FromDays(2));
        await service.SendAsync("date,miles,hours,fuel\n2026-03-03,300,24,20\n", "tern");
        await service.Get<Backlog>().SettledAsync();
        var now = _clock.GetUtcNow().UtcDateTime;

        var (open, due) = await service.Parts.Store.WriteAsync(db =>
        {
            db.PutAlert("tern", new(AlertKind.Drift, Today, "First."));
            var start = db.DueEvents("webhook", now).Single();
            db.Acknowledge(start.Record, new(now, "Seen."));
            db.ReviseAlerts("tern", new(Today, Today.AddDays(1)), []);
            db.ReviseAlerts("tern", new(Today.AddDays(1), Today.AddDays(2)), [new(AlertKind.Drift, Today.AddDays(1), "Moved.")]);
            db.MarkDelivered(start);
            return (db.OpenAlerts().Single(), db.DueEvents("webhook", now));
        });

        Assert.Equal(("Moved.", "Seen."), (open.Alert.Cause, open.Acknowledgement?.Note));
        Assert.Empty(due);
    }

    private Uri At(string path) => new($"{_server.Url}/{path}");

    private List<JsonNode> Bodies(string path) =>
        [.. _server.Requests.Where(sent => sent.PathAndQuery == $"/{path}").Select(sent => JsonNode.Parse(sent.Body)!)];

    private MailReceiver Mail(int port, string to) => new(
        new("127.0.0.1", port, SecureSocketOptions.None), MailboxAddress.Parse("cii@example.com"), MailboxAddress.Parse(to),
        _clock);

    private async Task<ServiceCore> StartAsync(params Receiver[] receivers)
    {
        var service = await ServiceCore.StartAsync(
            _scratch.PathOf("data"), _scratch.Write("fleet.toml", FleetText),
            parts => parts with { Clock = _clock, Audience = new(receivers, new("https://cii.example.com/")) });
        await service.SendAsync("date,miles,hours,fuel\n2026-03-01,300,24,20\n", Aegir);
        await service.SendAsync("date,miles,hours,fuel\n2026-03-01,300,24,20\n", "tern");
        await service.Get<Backlog>().SettledAsync();
        return service;
    }

    private Task RaiseAsync(ServiceCore service, string ship, params AlertKind[] kinds) => service.Parts.Store.WriteAsync(db =>
        Array.ForEach(kinds, kind => db.PutAlert(ship, new(kind, _clock.GetUtcNow().UtcDateTime.AddSeconds(1), "The cause."))));

    private Task UntilAsync(Func<bool> condition, int seconds = 1) => Eventually.HoldsAsync(() =>
    {
        _clock.Advance(TimeSpan.FromSeconds(seconds));
        return condition();
    });
}
