using System.CommandLine;
using CiiStream.Core;
using CiiStream.Core.Evaluation;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.App.Options;

/// <summary>The arguments of a command that evaluates one ship's voyages.</summary>
internal sealed class VoyageFlags
{
    private const int MaxDockings = 20;

    private readonly Option<string[]> _dockings =
        new("--docking") { Description = "The UTC date of a docking or hull cleaning. Repeatable.", HelpName = "date" };

    private readonly Option<bool> _oneCase = new("--one-case") { Description = "Do not tell routes and schedules apart." };

    public LogFlags Logs { get; } = new();

    public IReadOnlyList<Option> Options => [_dockings, _oneCase];

    public List<DateTime> Dockings(ParseResult args)
    {
        var dates = args.GetValue(_dockings) ?? [];
        if (dates.Length > MaxDockings)
        {
            throw new InputException($"--docking can be given {MaxDockings} times. Evaluate a shorter span.");
        }

        return [.. dates.Select(text => IsoTime.Date(text)
            ?? throw new InputException($"--docking cannot be {Vocabulary.Quote(text)}. Give a date such as 2026-03-05."))];
    }

    /// <exception cref="InputException">The logs are of several ships, or no voyage can be evaluated.</exception>
    public List<VoyageSample> Read(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var fleet = Logs.Fleet(args);
        using var weather = Logs.Weather(args);
        var windows = Logs.Windows(
            args, fleet, new() { Weather = weather, Periods = [Period.Hour, Period.Day, Period.Voyage] }, terminal, cancel);
        if (windows.DistinctBy(window => window.Ship.Id).Count() > 1)
        {
            throw new InputException("The logs are of several ships. Give one ship's, or use --ship on a shared log.");
        }

        var voyages = VoyageSample.AllIn(windows);
        var found = windows.Count(window => window.Trip is { IsPortStay: false });
        var needs = Invariant($"metered fuel, a displacement, and data for {VoyageSample.MinCoverage:0 %} of its time");
        if (voyages is [])
        {
            throw new InputException($"None of the {found} voyages can be evaluated: each needs {needs}. "
                + "A displacement comes from the layout's displacement, or from its draft and the ship's draft_table.");
        }

        if (voyages.Count < found)
        {
            terminal.Error.WriteLine($"Left out: {found - voyages.Count} of {found} voyages. Each needs {needs}.");
        }

        return args.GetValue(_oneCase) ? voyages.ConvertAll(each => each with { Case = "any route" }) : voyages;
    }
}
