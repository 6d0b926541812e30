using System.CommandLine;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Service.Notifying;

namespace CiiStream.App.Commands;

internal sealed class TestMessageCommand : Command
{
    private readonly ReceiverFlags _receivers = new();

    public TestMessageCommand(Terminal terminal)
        : base("test-message", "Send a test message to each receiver of alerts. It takes the same settings as serve.")
    {
        this.AddAll(_receivers.Options);
        SetAction((args, cancel) => RunAsync(_receivers.Read(args, terminal), terminal, cancel));
    }

    private static async Task<int> RunAsync(Audience audience, Terminal terminal, CancellationToken cancel)
    {
        if (audience.Receivers.Count == 0)
        {
            throw new InputException("No receiver is set. Give --mail-to or --webhook-url, "
                + $"or set {ReceiverFlags.SlackVariable} or {ReceiverFlags.TeamsVariable}.");
        }

        var message = Message.Test(audience.Site);
        var attempts = audience.Receivers.Select(receiver => (receiver.Name, receiver.SendAsync(message, cancel))).ToList();
        var exitCode = 0;
        foreach (var (name, sending) in attempts)
        {
            try
            {
                await sending;
                terminal.Out.WriteLine($"{name}: accepted.");
                terminal.Out.Flush();
            }
            catch (SendException failure)
            {
                terminal.Error.WriteLine($"{name}: failed. {failure.Message}");
                exitCode = 1;
            }
        }

        if (audience.Site is null && audience.Receivers.Any(receiver => receiver is not WebhookReceiver))
        {
            terminal.Error.WriteLine("Messages have no link to the ship. To add one, give --public-url.");
        }

        return exitCode;
    }
}
