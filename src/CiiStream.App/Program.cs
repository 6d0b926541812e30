using CiiStream.App;

return await Cli.RunAsync(args, Terminal.OfThisProcess());
