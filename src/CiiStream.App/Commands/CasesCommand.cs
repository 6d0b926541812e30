using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.Core.Evaluation;

namespace CiiStream.App.Commands;

internal sealed class CasesCommand : Command
{
    private readonly VoyageFlags _voyages = new();
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public CasesCommand(Terminal terminal) : base("cases", "Show each route's EENI, the fouling and a docking's gain.")
    {
        _voyages.Logs.AddTo(this, takesModels: false);
        this.AddAll([.. _voyages.Options, _format]);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var dockings = _voyages.Dockings(args);
        var voyages = _voyages.Read(args, terminal, cancel);
        EvaluationPrinter.WriteCases(args.GetValue(_format), terminal.Out, voyages, HullFit.Of(voyages, dockings));
    }
}
