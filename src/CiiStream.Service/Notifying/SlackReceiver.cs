namespace CiiStream.Service.Notifying;

/// <summary>An incoming webhook of Slack. Only the link is markup, so a ship's name cannot link or mention anyone.</summary>
internal sealed class SlackReceiver(Uri address) : HttpReceiver("slack", address)
{
    private const int MaxHeaderLength = 150;

    protected override object Body(Message message)
    {
        List<object> blocks =
        [
            new { Type = message.Subject.Length <= MaxHeaderLength ? "header" : "section", Text = Plain(message.Subject) },
            .. message.Sections.Select(section => new { Type = "section", Text = Plain($"{section.Heading}\n{section.Text}") }),
        ];
        if (message.Link is var (label, url))
        {
            blocks.Add(new { Type = "section", Text = new { Type = "mrkdwn", Text = $"<{Escape(url)}|{label}>" } });
        }

        return new { Text = Escape(message.Subject), Mrkdwn = false, Blocks = blocks };
    }

    private static object Plain(string text) => new { Type = "plain_text", Text = text, Emoji = false };

    private static string Escape(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal);
}
