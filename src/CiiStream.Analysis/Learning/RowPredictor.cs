using System.Globalization;
using System.Text.RegularExpressions;
using CiiStream.Core.Advice;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Models;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;

namespace CiiStream.Analysis.Learning;

/// <summary>Predicts the current row of a table of days, with rating and advice where its ship is known.</summary>
internal sealed partial class RowPredictor
{
    private static readonly string[] DateColumns = ["start", "date", "day", "time", "timestamp"];

    private readonly TableReader _table;
    private readonly FeatureTable _days;
    private readonly OnnxModel _model;
    private readonly Fleet? _fleet;
    private readonly Ship? _ship;
    private readonly string? _shipId;
    private readonly int? _dateColumn;
    private readonly Dictionary<string, (bool PredictsCii, Dictionary<string, int> ColumnOfField)> _bindings = [];
    private readonly List<string> _notes = [];

    /// <param name="wanted">The ship of every row; null for the row's own, else the fleet's only one.</param>
    public RowPredictor(TableReader table, FeatureTable days, OnnxModel model, Fleet? fleet, ModelShip? wanted)
    {
        _table = table;
        _days = days;
        _model = model;
        _fleet = fleet;
        var goesByRow = wanted is null && table.Find("ship") is not null;
        _ship = fleet is null ? wanted?.ToShip() : goesByRow ? null : fleet.Choose(wanted?.Id);
        _shipId = _ship?.Id ?? wanted?.Id;
        _dateColumn = DateColumns.Select(table.Find).FirstOrDefault(column => column is not null);
        if (model.Card.Ship is { } owner && !owner.IsCalled(_shipId))
        {
            Note($"The model was made for ship {Vocabulary.Quote(owner.Id)}, not for {Vocabulary.Quote(_shipId)}.");
        }
    }

    /// <summary>The year whose limits apply; null for each row's own.</summary>
    public int? Year { get; init; }

    public int? YearIfUndated { get; init; }

    /// <summary>Notes for the user about the rows so far, without duplicates.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <param name="features">Null for a row that lacks one.</param>
    public Field[] Predict(double[]? features)
    {
        var isWhole = _table.Damage is null;
        var ship = isWhole ? _ship ?? (_days.ShipId is { } id ? _fleet?.Find(id) : null) : null;
        var date = isWhole && _dateColumn is { } column ? _table[column].ToString() : null;
        var answers = features is null ? null : _model.PredictAll(features);
        var prediction = answers is [var only] && double.IsFinite(only) ? only : (double?)null;
        var outliers = features is null ? [] : _model.Card.Outliers(features);
        outliers.ForEach(
            name => Note($"{Vocabulary.Quote(name)} is far outside what the model was trained on: see out_of_range."));
        return
        [
            new("line", _table.Line),
            new("ship", _shipId ?? _days.ShipId),
            new("date", date),
            new("prediction", answers is { Length: > 1 } ? FieldValue.List(answers) : prediction),
            new("rating", answers is not [_] ? null : Rate(prediction, ship, Year ?? YearOf(date) ?? YearIfUndated)?.ToString()),
            new("advice", ship is null ? default : FieldValue.List(Advise(ship).Select(advice => advice.Id))),
            new("model", _model.Id),
            new("out_of_range", FieldValue.List(outliers)),
        ];
    }

    // A four-digit year can be read without knowing the order of day and month.
    private static int? YearOf(string? date) => FourDigitYear().Match(date ?? "") is { Success: true } year
        ? int.Parse(year.ValueSpan, CultureInfo.InvariantCulture)
        : null;

    [GeneratedRegex("(?<![0-9])(19|2[01])[0-9]{2}(?![0-9])")]
    private static partial Regex FourDigitYear();

    private Rating? Rate(double? prediction, Ship? ship, int? year)
    {
        if (prediction is not { } cii)
        {
            return Unrated("Where the model's answer is not a finite number there is no prediction.");
        }

        if (ship is null)
        {
            return Unrated("For a rating and advice, name the ship with --fleet and --ship.");
        }

        if (!BindingsFor(ship).PredictsCii)
        {
            return null;
        }

        if (cii <= 0)
        {
            return Unrated("A CII of 0 or less has no rating: such a day is unlike those that the model learned from.");
        }

        if (year is null)
        {
            return Unrated("For a rating, give --year, or a date column whose years have four digits.");
        }

        return ship.RequirementIn(year.Value)?.Boundaries.Rate(cii)
            ?? Unrated($"The IMO sets limits for {Requirement.FirstYear} to {Requirement.LastYear} only: no rating.");

        Rating? Unrated(string reason)
        {
            Note(reason);
            return null;
        }
    }

    private IReadOnlyList<Recommendation> Advise(Ship ship)
    {
        var columns = BindingsFor(ship).ColumnOfField;
        var outlook = Vocabulary.Parse<Rating>(Cell("ytd_rating"));
        var limits = ship.Advice with { BestTrimM = ship.Advice.BestTrimM ?? _model.Card.BestTrimM };
        var advice = Mean(Signal.Speed) <= ship.UnderWayKn ? [] : Advisor.Advise(limits, Mean, outlook);
        foreach (var recommendation in _table is TypedRow ? advice : [])
        {
            Note(recommendation.Text);
        }

        return advice;

        string Cell(string field) => columns.TryGetValue(field, out var column) ? _table[column].ToString() : "";

        double? Mean(Signal signal) =>
            Numbers.TryParse(Cell(Signals.Means.First(mean => mean.Signal == signal).Field), out var n) && !double.IsNaN(n)
                ? n
                : null;
    }

    private (bool PredictsCii, Dictionary<string, int> ColumnOfField) BindingsFor(Ship ship)
    {
        if (!_bindings.TryGetValue(ship.Id, out var bindings))
        {
            bindings = (FieldOf(_model.Card.Target) == FeatureBinding.Cii, []);
            _bindings[ship.Id] = bindings;

            // A column that feeds a feature is bound to that feature's field, whatever the column's name.
            var fed = _days.Names.Zip(_model.Card.Features, (column, feature) => (_table.Require(column), feature));
            foreach (var (column, name) in fed.Concat(_table.Header.Index()))
            {
                if (FieldOf(name) is { } field)
                {
                    bindings.ColumnOfField.TryAdd(field, column);
                }
            }
        }

        return bindings;

        string? FieldOf(string? name) =>
            name is null ? null : _model.Card.BindingOf(name, ship, _fleet is null ? null : _fleet.FieldOf)?.Field.Name;
    }

    private void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }
}
