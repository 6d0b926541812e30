using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Drafting;

/// <summary>Finds each meter's grade: in its name, in a column of grades or of shares, or by asking.</summary>
internal sealed class FuelGrades
{
    private const int MaxWords = 30;

    private readonly FleetFileBuilder _builder;
    private readonly List<FuelColumn> _gradeColumns;

    public FuelGrades(List<Column> columns, List<FuelColumn> meters, FleetFileBuilder builder)
    {
        _builder = builder;
        _gradeColumns = [.. columns.Where(NamesGrades).Select(column => new FuelColumn(column, isDaily: false))];
        _gradeColumns.ForEach(each => builder.LeftOut.Remove(each.Column));
        Shares = meters.Exists(meter => meter.FuelName is null) ? meters.FindAll(IsShare) : [];
        Shares.ForEach(each => builder.LeftOut[each.Column] = "a grade's share, as it runs from 0 to 1");
    }

    /// <summary>Columns that are named like meters, but give a grade's share of another meter.</summary>
    public List<FuelColumn> Shares { get; }

    /// <summary>The column that names the meter's grade in each row, or null. Of several, it is the nearest that fits.</summary>
    public Column? ColumnOf(FuelColumn meter) => meter.FuelName is not (null or FuelWords.FuelOil) ? null : _gradeColumns
        .Where(each => each.Consumers.Length == 0 || each.Consumers.Intersect(meter.Consumers).Any())
        .OrderBy(each => each.Consumers.Length == 0).ThenBy(each => !each.Parts.SequenceEqual(meter.Parts))
        .ThenBy(each => Math.Abs(each.Column.Index - meter.Column.Index)).FirstOrDefault()?.Column;

    /// <summary>The keys that give the meter its grade, in TOML.</summary>
    public string KeysOf(FuelColumn meter)
    {
        if (ColumnOf(meter) is { } column)
        {
            if (meter.Kind is not (MeterKind.Counter or MeterKind.Stock))
            {
                return KeysOf(column);
            }

            _builder.Notes.Add($"{Vocabulary.Quote(column.Header)} cannot give the grade of a {meter.Kind.Value.Name()}. "
                + $"If that of {Vocabulary.Quote(meter.Column.Header)} changes, add changes to its meter.");
        }

        if (meter.FuelName is null && Shares is [{ Grade: var first } share, ..])
        {
            var other = first is "mgo" ? "hfo" : "mgo";
            _builder.Guess($"{Vocabulary.Quote(share.Column.Header)} runs from 0 to 1, so it is a share; the rest is {other}");
            return $"grade = \"{first}\", share = {_builder.Use(share.Column)}, other_grade = \"{other}\"";
        }

        if (meter is { FuelName: null, IsPilot: true })
        {
            _builder.Guess("mgo, as pilot fuel is a distillate as a rule");
            return "grade = \"mgo\"";
        }

        return $"grade = \"{GradeOf(meter.FuelName, meter.Grade, meter.FuelLabel)}\"";
    }

    // If a meter states no grade, a column that is named after a grade and is mostly 0 or 1 gives that grade's share.
    private static bool IsShare(FuelColumn meter) => meter is { Grade: not null, Unit: null, Consumers: [] }
        && !meter.Column.Name.Has(FuelWords.Consumption)
        && meter.Column.NumericValues is { Length: > 0 } values && values.Min() >= 0 && values.Max() == 1
        && values.Count(double.IsInteger) >= 0.8 * values.Length;

    private static bool NamesGrades(Column column) => !column.IsNumeric && WordsOf(column).Count <= MaxWords
        && !column.Name.Has($"{FuelWords.Delivery}|bunkers?|bdn|cargo|remarks?|comments?|notes?")
        && (column.Mostly(IsFuel) || column.Name.Has("fuel (type|kind|in use)|(type|kind) of fuel|grade"));

    private static bool IsFuel(string cell) =>
        cell.Length <= 20 && !char.IsDigit(cell[0]) && FuelWords.FuelIn(new(cell)).Name is not null;

    private static List<string> WordsOf(Column column) => [.. column.Texts.Distinct(StringComparer.OrdinalIgnoreCase)];

    private string KeysOf(Column column)
    {
        var words = WordsOf(column).ConvertAll(word => (Word: word, Grade: GradeOfWord(word)));
        var grades = words.TrueForAll(each => each.Word.Equals(each.Grade, StringComparison.OrdinalIgnoreCase))
            ? $"[{string.Join(", ", words.Select(each => $"\"{each.Grade}\""))}]"
            : $"{{ {string.Join(", ", words.Select(each => $"{FleetFileBuilder.Quote(each.Word)} = \"{each.Grade}\""))} }}";
        return $"grade_column = {_builder.Use(column)}, grades = {grades}";
    }

    // A cell such as "HFO/MGO" names no one grade.
    private string GradeOfWord(string word)
    {
        var each = word.Split('/', '+', '&').Select(part => FuelWords.FuelIn(new(part))).Where(fuel => fuel.Name is not null);
        var (name, grade) = each.DistinctBy(fuel => fuel.Grade).Count() > 1 ? default : FuelWords.FuelIn(new(word));
        return GradeOf(name, grade, Vocabulary.Printable(word).ToUpperInvariant());
    }

    private string GradeOf(string? name, string? grade, string label)
    {
        if (name is FuelWords.Gas)
        {
            _builder.Notes.Add("Gas is taken as LNG. If it is LPG or ethane, change its grade.");
        }

        if (grade is null || name is FuelWords.FuelOil)
        {
            var question = new Question(QuestionTopic.Grade, $"The grade of {label}") { Choices = [.. FuelGrade.Standard.Keys] };
            return _builder.Ask(question with { Guess = grade }, "hfo, as FO is heavy as a rule; see the bunker delivery note");
        }

        _builder.Guess($"{grade}, as the log says {label}");
        return grade;
    }
}
