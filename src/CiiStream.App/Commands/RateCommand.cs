using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.App.Commands;

internal sealed class RateCommand : Command
{
    private const double CloseToBoundary = 0.01;

    private readonly Option<ShipType?> _type = Flags.Choice<ShipType>("--type", "The ship's type.").Required();
    private readonly Option<double?> _dwt = Flags.Number("--dwt", "Deadweight, in tonnes.", 1, 1e6);
    private readonly Option<double?> _gt = Flags.Number("--gt", "Gross tonnage.", 1, 1e6);
    private readonly Option<int?> _year = Flags.Integer("--year", "The year whose limits apply.", 1900, 2200).Required();
    private readonly Option<string[]> _fuel =
        new("--fuel") { Description = "Tonnes of a grade, as hfo=7200. Repeatable.", Required = true };
    private readonly Option<double?> _distance = Flags.Number("--distance", "Nautical miles over ground.", 0, 1e7).Required();
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public RateCommand(Terminal terminal) : base("rate", "Rate a year from its totals.")
    {
        this.AddAll(_type, _dwt, _gt, _year, _fuel, _distance, _format);
        SetAction(args => Run(args, terminal));
    }

    private void Run(ParseResult args, Terminal terminal)
    {
        var ship = new Particulars(args.GetValue(_type)!.Value, args.GetValue(_dwt), args.GetValue(_gt));
        var co2 = args.GetRequiredValue(_fuel).Sum(Co2Tonnes);
        var cii = ship.Cii(co2, args.GetValue(_distance)!.Value);
        var requirement = Requirement.For(ship, args.GetValue(_year)!.Value);
        var boundaries = requirement?.Boundaries.ToArray();

        RowWriter.WriteOne(args.GetValue(_format), terminal.Out,
        [
            new("cii", cii),
            new("required_cii", requirement?.RequiredCii),
            new("rating", requirement?.Boundaries.RatingOf(cii)?.ToString()),
            new("boundaries", boundaries is null ? default : FieldValue.List(boundaries)),
            new("co2_t", co2),
            new("capacity", ship.Capacity),
        ]);

        string?[] notes =
        [
            ship.Exemption,
            cii is null ? "Without distance there is no CII and no rating." : null,
            cii is 0 ? "A ship that sailed has burned fuel, so a CII of 0 has no rating. Check --fuel." : null,
            requirement is null
                ? $"The IMO sets limits for {Requirement.FirstYear} to {Requirement.LastYear} only: no rating."
                : null,
            boundaries?.Any(limit => cii / limit is > 1 - CloseToBoundary and < 1 + CloseToBoundary) is true
                ? Invariant($"The CII is within {CloseToBoundary:0%} of a boundary: a small correction could change the rating.")
                : null,
        ];
        foreach (var note in notes.OfType<string>())
        {
            terminal.Error.WriteLine(note);
        }
    }

    private static double Co2Tonnes(string fuel)
    {
        if (fuel.Split('=') is not [var name, var amount] || !Numbers.TryParse(amount, out var tonnes)
            || tonnes is not (>= 0 and <= 1e7))
        {
            throw new InputException($"--fuel cannot be {Vocabulary.Quote(fuel)}. Give a grade and its tonnes, as hfo=7200.");
        }

        return FuelGrade.Standard.TryGetValue(name.Trim(), out var grade)
            ? tonnes * grade.Cf
            : throw new InputException($"--fuel: {Vocabulary.Quote(name)} is not a grade that the IMO lists. Take the ISO 8217 "
                + $"grade from the bunker delivery note. Choose from: {string.Join(", ", FuelGrade.Standard.Keys)}.");
    }
}
