namespace CiiStream.Service.Notifying;

/// <summary>A workflow of Microsoft Teams, which takes an Adaptive Card.</summary>
internal sealed class TeamsReceiver(Uri address) : HttpReceiver("teams", address)
{
    protected override object Body(Message message)
    {
        object[] body =
        [
            Line(message.Subject, weight: "Bolder", size: "Medium"),
            .. message.Sections.SelectMany(section => new[] { Line(section.Heading, weight: "Bolder"), Line(section.Text) }),
        ];
        object[] actions = message.Link is var (label, url) ? [new { Type = "Action.OpenUrl", Title = label, Url = url }] : [];
        var card = new { Type = "AdaptiveCard", Version = "1.2", Body = body, Actions = actions };
        return new
        {
            Type = "message",
            Attachments = new[] { new { ContentType = "application/vnd.microsoft.card.adaptive", Content = card } },
        };
    }

    // A TextBlock would read Markdown in a ship's name. A TextRun does not.
    private static object Line(string text, string weight = "Default", string size = "Default") =>
        new { Type = "RichTextBlock", Inlines = new[] { new { Type = "TextRun", Text = text, Weight = weight, Size = size } } };
}
