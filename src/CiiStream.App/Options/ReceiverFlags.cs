using System.CommandLine;
using System.Net;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Service.Notifying;
using CiiStream.Sources;
using MailKit.Security;
using MimeKit;

namespace CiiStream.App.Options;

/// <summary>Where alerts are sent. The addresses of Slack and Teams are secrets, so they are not options.</summary>
internal sealed class ReceiverFlags
{
    public const string SlackVariable = "CIISTREAM_SLACK_URL";
    public const string TeamsVariable = "CIISTREAM_TEAMS_URL";
    private const string PasswordVariable = "CIISTREAM_SMTP_PASSWORD";

    private readonly Option<string> _webhook = new("--webhook-url")
    {
        Description = $"Where to post alerts' starts and ends. For Slack or Teams, set {SlackVariable} or {TeamsVariable}.",
    };

    private readonly Option<string> _to = new("--mail-to") { Description = "Who gets alerts by e-mail, with commas between." };
    private readonly Option<string> _from = new("--mail-from") { Description = "The sender's address." };

    private readonly Option<string> _smtp = new("--smtp-url")
    {
        Description = "The mail server: smtp://HOST[:587] for STARTTLS, smtps://HOST[:465] for TLS, or smtp+plain://HOST[:25].",
    };

    private readonly Option<string> _user = new("--smtp-user") { Description = $"The password comes from {PasswordVariable}." };
    private readonly Option<string> _authority = new("--smtp-ca") { Description = "Trust this PEM file, and not the system's." };

    private readonly Option<string> _site = new("--public-url")
    {
        Description = "The address at which people open the pages, for the links in messages.",
    };

    public IEnumerable<Option> Options => [_webhook, _to, _from, _smtp, _user, _authority, _site];

    /// <summary>Checks the options. Nothing is sent yet.</summary>
    public Audience Read(ParseResult args, Terminal terminal)
    {
        List<Receiver> receivers = [];
        if (Text(args, _webhook) is { } webhook)
        {
            receivers.Add(new WebhookReceiver(WebAddress(_webhook.Name, webhook)));
        }

        if (terminal.Secret(SlackVariable) is { } slack)
        {
            receivers.Add(new SlackReceiver(WebAddress(SlackVariable, slack)));
        }

        if (terminal.Secret(TeamsVariable) is { } teams)
        {
            receivers.Add(new TeamsReceiver(WebAddress(TeamsVariable, teams)));
        }

        if ((Text(args, _to) ?? Text(args, _from) ?? Text(args, _smtp)) is not null)
        {
            receivers.AddRange(MailReceivers(args, terminal));
        }

        return new(receivers, Text(args, _site) is { } site ? Site(site) : null);
    }

    private static string? Text(ParseResult args, Option<string> option) => Secrets.TrimToNull(args.GetValue(option));

    private static string Needed(ParseResult args, Option<string> option) => Text(args, option)
        ?? throw new InputException($"{option.Name} is missing. E-mail needs --smtp-url, --mail-from and --mail-to.");

    private static Uri WebAddress(string place, string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw new InputException($"{place} is not a web address. Give one that starts with https:// or http://.");

    private static List<MailboxAddress> Mailboxes(ParseResult args, Option<string> option)
    {
        var text = Needed(args, option);
        var strict = new ParserOptions { AllowAddressesWithoutDomain = false };

        // One at a time, because the parser of whole lists skips what it cannot read.
        return [.. text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .DefaultIfEmpty(text).Select(Parse).DistinctBy(mailbox => mailbox.Address, StringComparer.OrdinalIgnoreCase)];

        MailboxAddress Parse(string address) => MailboxAddress.TryParse(strict, address, out var mailbox)
            ? mailbox
            : throw new InputException(
                $"{option.Name} cannot be {Vocabulary.Quote(address)}. Give an e-mail address, such as fleet@example.com.");
    }

    private Uri Site(string text) => WebAddress(_site.Name, text) is { UserInfo: "", Query: "", Fragment: "" } url
        ? new(url.AbsoluteUri.TrimEnd('/') + "/")
        : throw new InputException("--public-url must hold no user, ? or #. Give an address such as https://cii.example.com.");

    private IEnumerable<Receiver> MailReceivers(ParseResult args, Terminal terminal)
    {
        var server = Server(args, terminal);
        if (Mailboxes(args, _from) is not [var from])
        {
            throw new InputException("--mail-from has several addresses. Give one.");
        }

        return Mailboxes(args, _to).Select(to => new MailReceiver(server, from, to, terminal.Clock));
    }

    private MailServer Server(ParseResult args, Terminal terminal)
    {
        if (!Uri.TryCreate(Needed(args, _smtp), UriKind.Absolute, out var url)
            || url is not { Scheme: "smtp" or "smtps" or "smtp+plain", Host: not "", UserInfo: "", PathAndQuery: "/" })
        {
            throw new InputException("--smtp-url is not a mail server's address. Give smtp://HOST:PORT for STARTTLS, or "
                + $"smtps://HOST:PORT for TLS. The user goes in --smtp-user, and the password in {PasswordVariable}.");
        }

        var (security, usualPort) = url.Scheme switch
        {
            "smtp" => (SecureSocketOptions.StartTls, 587),
            "smtps" => (SecureSocketOptions.SslOnConnect, 465),
            _ => (SecureSocketOptions.None, 25),
        };
        return new(url.IdnHost, url.Port > 0 ? url.Port : usualPort, security)
        {
            Account = Account(Text(args, _user), terminal.Secret(PasswordVariable), security),
            Authorities = Text(args, _authority) is { } path ? AuthorityFile.Read(path, _authority.Name) : null,
        };
    }

    private static NetworkCredential? Account(string? user, string? password, SecureSocketOptions security) =>
        (user, password) switch
        {
            (null, null) => null,
            (null, _) => throw new InputException($"{PasswordVariable} is set, but --smtp-user is missing. Give the user too."),
            (_, null) => throw new InputException($"--smtp-user needs a password. Set {PasswordVariable}."),
            _ when security is SecureSocketOptions.None =>
                throw new InputException("smtp+plain:// would send the password unencrypted. Use smtp:// or smtps://."),
            _ => new(user, password),
        };
}
