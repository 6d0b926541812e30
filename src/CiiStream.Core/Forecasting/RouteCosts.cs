using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// What the hours of a proposed voyage cost. The cost curve gives the level, and a fuel model only the effects of weather and
/// trim.
/// With too little history for a curve, the model alone serves.
/// </summary>
internal sealed class RouteCosts
{
    // Drafts that are closer than this are those of one kind of load.
    private const double MinLadenToBallast = 1.15;

    private readonly SortedSet<string> _remarks = new(StringComparer.Ordinal);
    private readonly YearForecast _forecast;
    private readonly Window _usual;
    private readonly RouteModel _model;
    private readonly double? _trimM;
    private readonly FuelSensitivity? _trim;

    /// <exception cref="InputException">The voyage's load cannot be turned into a draft.</exception>
    public RouteCosts(YearForecast forecast, Window usual, Itinerary route, IDayScorer? models)
    {
        _forecast = forecast;
        _usual = usual;
        DraftM = DraftOf(route);
        _model = new(forecast.Year, usual, models, DraftM);
        _trimM = route.TrimM;
        _trim = route.TrimM is { } trim ? FuelSensitivity.Of(usual, Signal.Trim, trim, models) : null;
        if (forecast.Profile is not null && route.TrimM is not null && _trim is not { IsModelled: true })
        {
            _remarks.Add(_trim is null
                ? "Trim is left out: that takes a logged trim, and a fuel model that knows it or a best_trim_m in the fleet file."
                : "The effect of trim is a rule of thumb. A fuel model that knows trim would replace it.");
        }
    }

    /// <summary>Null for the ship's usual load.</summary>
    public double? DraftM { get; }

    /// <summary>Of the grades that the ship has burned lately.</summary>
    public double Co2PerTonne => _usual.Totals.Co2Tonnes / _usual.Totals.FuelTonnes;

    /// <summary>What was left out, or is unreliable, in the estimates so far.</summary>
    public IEnumerable<string> Remarks => _remarks;

    private string ShipId => Vocabulary.Printable(_usual.Ship.Id);

    private CostCurve Curve => _forecast.Profile?.Curve ?? throw new InputException(
        $"{ShipId}: there is too little history. A voyage needs {OperatingProfile.MinDays} days of data with "
        + $"{OperatingProfile.MinSeaHours} hours under way. A route without load or port days can do with a fuel model "
        + "and weather all the way.");

    /// <exception cref="InputException">There is too little history.</exception>
    public RouteTotals InPort(double hours) => new(0, hours, 0, hours * Curve.RestPerHour, 0);

    /// <summary>One hour under way. Without <paramref name="weather"/>, it is as usual.</summary>
    /// <exception cref="InputException">Neither the curve nor the model can say.</exception>
    public RouteTotals Hour(DateTime time, double speedKn, Totals? weather)
    {
        if (_forecast.Profile is null && weather is { } known
            && _model.TonnesPerHour(known, time, speedKn, _trimM, Remark) is { } tonnes)
        {
            return new(1, 0, speedKn, tonnes * Co2PerTonne, 1);
        }

        var propulsion = speedKn * Curve.PropulsionPerNm(speedKn, DraftM) * _forecast.FoulingAt(time) * (_trim?.Factor ?? 1);
        if (weather is { } met && _model.WeatherFactor(met, time, speedKn, Remark) is { } factor)
        {
            // The model compares with the latest sea days, whose wind may not be that of the curve.
            var lately = (propulsion * WindFactor(_usual.Mean(Signal.WindSpeed))) + Curve.HotelPerHour;
            return new(1, 0, speedKn, factor * lately, 1);
        }

        return new(1, 0, speedKn, (propulsion * WindFactor(weather?.Mean(Signal.WindSpeed))) + Curve.HotelPerHour, 0);
    }

    private void Remark(Notice notice) => _remarks.Add($"On some of the route, {notice.Subject}.");

    private double WindFactor(double? windMs)
    {
        var usual = Curve.Usual.WindSquared > 0
            ? Curve.Usual
            : Curve.Usual with { WindSquared = Math.Pow(RouteModel.OrdinaryWindMs, 2) };
        return Curve.Shape.Factor(usual with { WindSquared = windMs * windMs ?? usual.WindSquared }, usual);
    }

    private double? DraftOf(Itinerary route)
    {
        if (route.Load is not { } load)
        {
            return route.DraftM;
        }

        if (route.DraftM is not null)
        {
            throw new InputException("A load stands for a draft. Give one of the two.");
        }

        var drafts = Curve.LoadDrafts
            ?? throw new InputException(
                $"{ShipId}: its data has no draft, so laden and ballast cost the same. Leave the load out.");
        if (drafts.Max < MinLadenToBallast * drafts.Min)
        {
            throw new InputException(Invariant($"{ShipId}: it has sailed at about {drafts.Min:0.0} to {drafts.Max:0.0} m, ")
                + "which does not tell laden from ballast. Give the draft instead.");
        }

        return load is Load.Laden ? drafts.Max : drafts.Min;
    }
}
