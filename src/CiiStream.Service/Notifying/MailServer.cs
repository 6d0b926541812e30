using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using static System.FormattableString;

namespace CiiStream.Service.Notifying;

/// <summary>An SMTP server. It gets a new connection for each message, because messages are rare.</summary>
internal sealed class MailServer(string host, int port, SecureSocketOptions security)
{
    private static readonly TimeSpan SendLimit = TimeSpan.FromSeconds(30);

    public NetworkCredential? Account { get; init; }

    /// <summary>Trusted in place of the system's authorities.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <exception cref="SendException">The server did not take the mail.</exception>
    public async Task SendAsync(MimeMessage mail, CancellationToken stop)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(SendLimit);

        // Revocation lists would be fetched from hosts that the user did not name.
        using var client = new SmtpClient { CheckCertificateRevocation = false };
        if (Authorities is not null)
        {
            client.ServerCertificateValidationCallback = IsTrusted;
        }

        try
        {
            await client.ConnectAsync(host, port, security, limit.Token);
            if (Account is not null)
            {
                await client.AuthenticateAsync(Account, limit.Token);
            }

            await client.SendAsync(mail, limit.Token);
        }
        catch (Exception failure) when (!stop.IsCancellationRequested && Explain(failure, client.IsConnected) is { } text)
        {
            throw new SendException(Invariant($"{host}:{port} {text}"), failure)
            {
                IsFinal = failure is SmtpCommandException
                {
                    ErrorCode: SmtpErrorCode.MessageNotAccepted, StatusCode: >= SmtpStatusCode.MailboxUnavailable,
                },
            };
        }

        // The mail is accepted, so a failure to say goodbye must not have it sent again.
        await client.DisconnectAsync(quit: true, limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static string? Explain(Exception failure, bool isConnected) => failure switch
    {
        SocketException => $"cannot be reached. Check --smtp-url and the network. {failure.Message}",
        OperationCanceledException or TimeoutException =>
            Invariant($"gave no answer in {SendLimit.TotalSeconds} s. If the port expects TLS at once, use smtps://."),
        SslHandshakeException => "has no trusted certificate for this name, or does not speak TLS here. Check the name and "
            + "the port: smtp:// is for STARTTLS, and smtps:// for TLS. For a private authority, give --smtp-ca.",
        AuthenticationException => "refused the user or the password. Check --smtp-user and CIISTREAM_SMTP_PASSWORD.",
        ServiceNotAuthenticatedException => "wants a sign-in. Give --smtp-user and CIISTREAM_SMTP_PASSWORD.",
        NotSupportedException when isConnected => $"lacks a feature. Check --smtp-user and the addresses. {failure.Message}",
        NotSupportedException => "does not offer STARTTLS. Use its port for TLS, or smtp+plain:// to send without encryption.",
        SmtpCommandException { ErrorCode: SmtpErrorCode.SenderNotAccepted } =>
            $"refused the sender. Check --mail-from. It said: {failure.Message}",
        SmtpCommandException { ErrorCode: SmtpErrorCode.RecipientNotAccepted } =>
            $"refused the recipient. Check --mail-to. It said: {failure.Message}",
        CommandException => $"refused the mail. It said: {failure.Message}",
        ProtocolException or IOException => $"broke off, or is no mail server. Check --smtp-url. {failure.Message}",
        _ => null,
    };

    private bool IsTrusted(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (certificate is not X509Certificate2 leaf || chain is null
            || errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            return false;
        }

        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities!);
        return chain.Build(leaf);
    }
}
