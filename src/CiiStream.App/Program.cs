using CiiStream.App;
using CiiStream.App.Replays;

if (args is ["replay", ..])
{
    JitWarmUp.Start();
}

return await Cli.RunAsync(args, Terminal.OfThisProcess());
