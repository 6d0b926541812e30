using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using static System.FormattableString;
using static CiiStream.Core.Ships.Signal;

namespace CiiStream.Sources.Drafting;

/// <summary>Chooses a column and a unit for each signal that a log has.</summary>
internal sealed class SignalLines
{
    private const string RelativeWords = "rel|relative|apparent|app|aws|awa|rws|rwa|rwd";

    private static readonly (Signal, Signal)[] Pairs =
        [(Latitude, Longitude), (WindEast, WindNorth), (CurrentEast, CurrentNorth)];

    private readonly Dictionary<Signal, Column> _chosen;
    private readonly double _stepHours;
    private readonly SplitPosition[] _position;

    public SignalLines(List<Column> columns, double stepHours)
    {
        _stepHours = stepHours;
        _position = SplitPosition.FindAll(columns);
        _chosen = (
            from column in columns.Except(_position.SelectMany(each => each.Columns))
            let meaning = SignalNames.Read(column.Name)
            where meaning is { Signal: var signal } && HasValues(column, signal) && !_position.Any(each => each.Axis == signal)
            orderby meaning!.Value.Rank, column.Name.Has("total|voyage"), meaning!.Value.OtherWords, column.Name.Text.Length
            group column by meaning!.Value.Signal).ToDictionary(each => each.Key, each => each.First());
        foreach (var (a, b) in Pairs.Where(pair => Has(pair.Item1) != Has(pair.Item2)))
        {
            _chosen.Remove(a);
            _chosen.Remove(b);
        }

        if (Has(WindSpeed) && IsRelative(WindSpeed) && !(Has(WindDirection) && (IsRelative(WindDirection) || Has(Heading))))
        {
            _chosen.Remove(WindSpeed);
        }
    }

    /// <summary>A typical speed under way, precise enough to estimate the expected fuel consumption.</summary>
    public double Knots => (_chosen.GetValueOrDefault(Speed) ?? _chosen.GetValueOrDefault(SpeedThroughWater))?.TypicalHigh
        is >= 5 and <= 30 and var knots ? knots : 13;

    public void Write(FleetFileBuilder builder)
    {
        if (!Has(Distance) && !Has(Speed) && !Has(Latitude) && _position.Length == 0)
        {
            var hasLog = _chosen.Remove(SpeedThroughWater, out var log);
            builder.Notes.Add(hasLog ? "The log has no speed over ground, so the distance is that through the water."
                : "No column seems to give distance, speed or position. Name one in the layout, or add a source that has one.");
            if (log is not null)
            {
                builder.Guess("through the water, for want of a speed over ground");
                _chosen[Speed] = log;
            }
        }

        foreach (var (signal, column) in _chosen.OrderBy(each => each.Key is not Distance).ThenBy(each => each.Key))
        {
            var unit = UnitOf(signal, column, builder);
            var isCounter = signal is Distance && IsOdometer(column);
            var options = (unit is null ? "" : $", unit = \"{unit}\"") + (isCounter ? ", kind = \"counter\"" : "")
                + (IsRelative(signal) ? ", relative = true" : "");
            if (isCounter)
            {
                builder.Guess("a running total, as it only climbs");
            }

            var name = builder.Use(column);
            builder.Line($"{signal.Name()} = {(options is "" ? name : $"{{ column = {name}{options} }}")}");
        }

        Array.ForEach(_position, each => each.Write(builder));
    }

    private static bool HasValues(Column column, Signal signal) => signal is Latitude or Longitude
        ? Enum.GetValues<CoordinateNotation>()
        .Any(notation => column.Mostly(cell => Coordinates.Parse(cell, signal, notation) is not null))
        : column.IsNumeric && column.NumericValues.Length > 0;

    // A week of reports may rise by chance, but a running total soon passes a day's run.
    private bool IsOdometer(Column column) => (column.IsRising && (_stepHours < 20 || column.NumericValues.Max() > 700))
        || column.Name.Has("odometer|counter|cum|cumulative|acc|accumulated");

    private bool Has(Signal signal) => _chosen.ContainsKey(signal);

    private bool IsRelative(Signal signal) => signal switch
    {
        WindSpeed => _chosen[signal].Name.Has(RelativeWords),
        WindDirection or WaveDirection or SwellDirection or WindWaveDirection or CurrentDirection =>
            _chosen[signal].Name.Has($"{RelativeWords}|angle|twa"),
        _ => false,
    };

    /// <summary>Null for the signal's default.</summary>
    private string? UnitOf(Signal signal, Column column, FleetFileBuilder builder)
    {
        var units = Units.Of(signal).Keys.Where(unit => unit is not ("M" or "degrees")).ToList();
        if (signal is Latitude or Longitude)
        {
            return NotationOf(signal, column, builder);
        }

        var stated = column.Name.UnitAmong(units);
        if (stated is null && signal is WindSpeed)
        {
            return WindUnit(column, units, builder);
        }

        // Mariners write M for miles, so a distance is taken as metres only if its values are large enough.
        var fromValues = UnitFromValues(signal, column);
        var unit = (signal, stated) is (Distance, "m") or (_, null) ? fromValues ?? units[0] : stated;
        builder.Guess(unit == stated ? $"by its name, which says {unit}"
            : unit == fromValues ? Invariant($"by its name; {unit}, as its values reach {column.TypicalHigh:0.#}")
            : $"by its name; taken as {unit}");
        return unit == units[0] ? null : unit;
    }

    private string? UnitFromValues(Signal signal, Column column) => (signal, column.TypicalHigh) switch
    {
        (Speed or SpeedThroughWater, > 32 and < 93) => "km/h",
        (Draft or DraftFore or DraftAft, > 2_500) => "mm",
        (Draft or DraftFore or DraftAft, > 100) => "cm",
        (Draft or DraftFore or DraftAft, > 25) => "ft",
        (ShaftPower, > 150_000) => "W",
        (ShaftPower, > 0 and < 80) => "MW",
        (SeaTemperature, > 200) => "K",
        (HoursUnderWay or HoursCovered, var high) when high > 10 * Math.Max(_stepHours, 0.01) =>
            high > 200 * _stepHours ? "s" : "min",
        (Distance, _) when _stepHours > 0 && DistancePerRow(column) / _stepHours > 1_000 => "m",
        _ => null,
    };

    private double DistancePerRow(Column distance) =>
        IsOdometer(distance)
            ? Column.TypicalHighOf(distance.NumericValues.Zip(distance.NumericValues.Skip(1), (a, b) => b - a))
            : distance.TypicalHigh;

    private static string WindUnit(Column column, List<string> units, FleetFileBuilder builder)
    {
        var isForce = column.TypicalHigh <= 9
            && column.NumericValues.Count(double.IsInteger) >= 0.95 * column.NumericValues.Length;
        var (unit, reason) = isForce ? ("Bft", "small whole numbers are Beaufort forces")
            : column.TypicalHigh > 15 ? ("kn", "too strong for m/s, but it may be km/h")
            : ("m/s", "it may be kn");
        var question = new Question(QuestionTopic.WindUnit, $"The unit of {Vocabulary.Quote(column.Header)}") { Choices = units };
        return builder.Ask(question with { Guess = unit }, $"by its name; {unit}: {reason}");
    }

    private static string? NotationOf(Signal axis, Column column, FleetFileBuilder builder)
    {
        var isDegrees = column.Mostly(cell => Coordinates.Parse(cell, axis, CoordinateNotation.Decimal) is not null);
        var (unit, reason) = column switch
        {
            _ when column.Name.Has("rad") => ("rad", ", which says rad"),
            _ when !isDegrees => ("ddmm.mm", "; degrees and minutes run together"),
            { IsNumeric: true } => ((string?)null, ""),
            _ when column.Texts.Any(cell => Coordinates.Parse(cell, axis, CoordinateNotation.Unstated) is not null) =>
                ("deg", ""),
            _ => ("deg.min", "; minutes follow the point, as they never pass 60"),
        };
        builder.Guess($"by its name{reason}");
        return unit;
    }
}
