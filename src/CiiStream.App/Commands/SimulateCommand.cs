using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Simulation;
using static System.FormattableString;

namespace CiiStream.App.Commands;

internal sealed class SimulateCommand : Command
{
    private const int FirstYear = Requirement.FirstYear + 1;
    private const int DefaultYear = 2026;
    private const string FleetFile = "fleet.toml";

    private readonly Option<string> _out = new("--out") { Description = "The folder to write to.", Required = true };
    private readonly Option<int?> _seed = Flags.Integer("--seed", $"Default: {Scenarios.DefaultSeed}.", 0, int.MaxValue);
    private readonly Option<int?> _year = Flags.Integer(
        "--year", $"The fleet's current year. Default: the span's last, else {DefaultYear}.", FirstYear, Requirement.LastYear);

    private readonly Option<DateTime?> _from = Flags.Date("--from", "The first day. Default: the start of the year.");
    private readonly Option<DateTime?> _until = Flags.Date("--until", "The day after the last. Default: the end of the year.");
    private readonly Option<int?> _step = Flags.Integer(
        "--step", "Seconds between readings. Default: 3600.",
        SimulatedShip.MinStepSeconds, SimulatedShip.MaxStepSeconds);

    private readonly Option<bool> _faults = new("--faults") { Description = "Spoil the logs with sensor faults." };
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public SimulateCommand(Terminal terminal) : base("simulate", "Write a simulated fleet's logs, and print its true figures.")
    {
        this.AddAll(_out, _seed, _year, _from, _until, _step, _faults, _format);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), CancellationToken.None));
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var (year, from, until) = Span(args.GetValue(_year), args.GetValue(_from), args.GetValue(_until));
        var step = TimeSpan.FromSeconds(args.GetValue(_step) ?? SimulatedShip.MaxStepSeconds);
        var folder = args.GetRequiredValue(_out);
        var ships = Scenarios.Fleet(year, args.GetValue(_seed) ?? Scenarios.DefaultSeed)
            .Select(scenario => (args.GetValue(_faults) ? scenario.WithFaults() : scenario).Simulate())
            .ToList();

        Prepare(folder, ships, terminal);
        File.WriteAllText(Path.Combine(folder, FleetFile), SimulatedFiles.FleetToml(ships));
        foreach (var ship in ships)
        {
            using var log = File.CreateText(Path.Combine(folder, LogFile(ship)));
            ship.WriteCsv(log, ship.Readings(from, until, step).TakeWhile(_ => !cancel.IsCancellationRequested));
            cancel.ThrowIfCancellationRequested();
        }

        var rows = RowWriter.For(args.GetValue(_format), terminal.Out);
        foreach (var ship in ships)
        {
            for (var start = from; start < until; start = NewYear(start.Year + 1))
            {
                var end = NewYear(start.Year + 1);
                rows.Write(Row(ship, start, ship.TruthOf(start, end < until ? end : until)));
            }
        }

        rows.Complete();
        terminal.Error.WriteLine($"Wrote {FleetFile} and {ships.Count} simulated logs to {Vocabulary.Printable(folder)}.");
    }

    private static (int Year, DateTime From, DateTime Until) Span(int? chosenYear, DateTime? first, DateTime? end)
    {
        var lastYear = end is { DayOfYear: 1 } ? end.Value.Year - 1 : (end ?? first)?.Year;
        var year = chosenYear ?? Math.Clamp(lastYear ?? DefaultYear, FirstYear, Requirement.LastYear);
        var from = first ?? NewYear(Math.Clamp(Math.Min(year, lastYear ?? year), year - 1, year));
        var until = end ?? NewYear(year + 1);
        if (from >= until)
        {
            throw new InputException(Invariant($"There is no day from {from:yyyy-MM-dd} until {until:yyyy-MM-dd}. ")
                + "Give an --until that is later than --from.");
        }

        return from >= NewYear(year - 1) && until <= NewYear(year + 2)
            ? (year, from, until)
            : throw new InputException(Invariant($"The fleet of {year} sails from {year - 1}-01-01 until {year + 2}-01-01. ")
                + $"Keep --from and --until within that, or give a --year from {FirstYear} to {Requirement.LastYear}.");
    }

    // Every file is checked before any is written. A file from the simulator is recognised by its first line.
    private static void Prepare(string folder, List<SimulatedShip> ships, Terminal terminal)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException($"--out cannot be {Vocabulary.Quote(folder)}. Give a folder, new or existing.");
        }

        var present = ships.Select(ship => (Name: LogFile(ship), FirstLine: ship.CsvHeader()))
            .Prepend((Name: FleetFile, FirstLine: SimulatedFiles.FleetComment))
            .Where(file => Path.Exists(Path.Combine(folder, file.Name)))
            .ToList();
        foreach (var (name, firstLine) in present)
        {
            var path = Path.Combine(folder, name);
            if (!StartsWith(path, $"{firstLine}\n"))
            {
                throw new InputException($"{Vocabulary.Printable(path)} exists and is not from the simulator, "
                    + "so nothing was written. Move it, or give another --out.");
            }
        }

        Directory.CreateDirectory(folder);
        if (present.Count > 0)
        {
            terminal.Error.WriteLine($"Replacing an earlier simulation: {string.Join(", ", present.Select(file => file.Name))}.");
        }
    }

    private static bool StartsWith(string path, string text)
    {
        using var file = File.Exists(path) ? File.OpenText(path) : StreamReader.Null;
        var start = new char[text.Length];
        return start.AsSpan(0, file.ReadBlock(start)).SequenceEqual(text);
    }

    private static Field[] Row(SimulatedShip simulated, DateTime start, TrueTotals truth) =>
    [
        new("ship", simulated.Ship.Id),
        new("type", simulated.Ship.Particulars.Type.Name()),
        new("start", start),
        new("fuel_t", truth.FuelT),
        new("co2_t", truth.Co2T),
        new("distance_nm", truth.DistanceNm),
        new("cii", truth.Cii),
        new("required_cii", truth.Requirement?.RequiredCii),
        new("rating", truth.Rating?.ToString()),
        new("data", "simulated"),
    ];

    private static string LogFile(SimulatedShip simulated) => $"{simulated.Ship.Id}.csv";

    private static DateTime NewYear(int year) => new(year, 1, 1, 0, 0, 0, DateTimeKind.Utc);
}
