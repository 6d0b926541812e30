using MimeKit;
using MimeKit.Utils;

namespace CiiStream.Service.Notifying;

/// <summary>One e-mail address. Each is a receiver of its own, so that a wrong one holds up no other.</summary>
internal sealed class MailReceiver(MailServer server, MailboxAddress from, MailboxAddress to, TimeProvider clock)
    : Receiver($"mail to {to.Address}")
{
    public override async Task SendAsync(Message message, CancellationToken stop)
    {
        var paragraphs = message.Sections.Select(section => $"{section.Heading}\n{section.Text}").ToList();
        if (message.Link is var (label, url))
        {
            paragraphs.Add($"{label}: {url}");
        }

        // In a header, "=?" starts an encoded word, which a mail program would show as other text.
        var subject = message.Subject.Replace("=?", "= ?", StringComparison.Ordinal);
        using var mail = new MimeMessage([from], [to], subject, new TextPart { Text = string.Join("\n\n", paragraphs) });
        mail.Date = clock.GetUtcNow();
        mail.MessageId = MimeUtils.GenerateMessageId(from.Domain);
        mail.Headers.Add("Auto-Submitted", "auto-generated"); // Stops out-of-office replies.
        await server.SendAsync(mail, stop);
    }
}
