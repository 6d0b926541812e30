using System.Globalization;

namespace CiiStream.Simulation;

/// <summary>Simulates a scenario as an endless sequence of hours.</summary>
internal sealed class VoyageSimulator(Scenario scenario)
{
    private const int DockingHours = 12 * 24;
    private const double ManoeuvringKn = 4;
    private const double MaxFouling = 0.6;

    private readonly ShipDesign _design = scenario.Design;
    private readonly Climate _climate = new(scenario.RandomSource);
    private readonly IndexedRandom _speed = scenario.RandomSource.For("speed");
    private readonly IndexedRandom _load = scenario.RandomSource.For("load");
    private readonly IndexedRandom _trim = scenario.RandomSource.For("trim");
    private readonly IndexedRandom _heel = scenario.RandomSource.For("heel");
    private readonly IndexedRandom _stay = scenario.RandomSource.For("stay");
    private readonly IndexedRandom _engine = scenario.RandomSource.For("engine");
    private readonly IndexedRandom _hotel = scenario.RandomSource.For("hotel");

    private int _hour;
    private int _voyages;
    private SimulatedTotals _tally;
    private double _fouling = 365 * scenario.FoulingPerDay;
    private DateTime? _docked;

    // One hour early, so that a reading at the very start has an interval to close.
    public DateTime Origin { get; } = scenario.Start.AddHours(-1);

    private DateTime Now => Origin.AddTicks(_hour * TimeSpan.TicksPerHour);

    public IEnumerable<SimulatedHour> Hours()
    {
        while (true)
        {
            var trade = scenario.Trades.LastOrDefault(trade => trade.From <= Now, scenario.Trades[0]);
            foreach (var hour in trade.Route.RoundTrip.SelectMany(passage => SailAndCall(passage, trade)))
            {
                yield return hour;
            }
        }
    }

    private IEnumerable<SimulatedHour> SailAndCall(Passage passage, Trade trade)
    {
        var voyage = Load(passage);
        var serviceKn = trade.SpeedKn * (1 + (scenario.SpeedSpread * _speed.Normal(_voyages)));
        for (var miles = 0.0; miles < passage.LengthNm - 1e-6;)
        {
            var hour = AtSea(voyage, miles, serviceKn);
            miles += hour.Added.DistanceNm;
            yield return hour;
        }

        var docks = _docked is null && scenario.Docking <= Now;
        var stay = Math.Max(2, trade.PortHours * Math.Exp(0.3 * _stay.Normal(_voyages))) + (docks ? DockingHours : 0);
        for (var hours = 0; hours < stay; hours++)
        {
            yield return AdvanceHour(voyage, passage.LengthNm, WeatherAt(passage, passage.LengthNm, isSheltered: true), 0, 0);
        }

        if (docks)
        {
            _docked = Now;
            _fouling = 0;
        }
    }

    private Voyage Load(Passage passage)
    {
        _voyages++;
        var isLaden = passage.CarriesBulk || !_design.SailsInBallast;
        var (lightest, deepest) = !isLaden ? (0.5, 0.6) : _design.SailsInBallast ? (0.9, 1) : (0.8, 1);
        var draft = Math.Round(_design.DraftM * _load.Between(lightest, deepest, _voyages), 2);
        var displacement = _design.DisplacementAt(draft);
        var cargo = isLaden ? 0.95 * (displacement - _design.LightweightT) : 0;
        var id = string.Create(CultureInfo.InvariantCulture, $"V{_voyages:000}");
        return new(id, passage, Now, isLaden, draft, displacement, cargo);
    }

    private SimulatedHour AtSea(Voyage voyage, double miles, double serviceKn)
    {
        var weather = WeatherAt(voyage.Passage, miles, isSheltered: false);
        var throughWater = scenario.OrderedSpeed?.From <= Now
            ? scenario.OrderedSpeed.Value
            : serviceKn * (1 - Math.Min(0.25, 0.003 * weather.WaveM * weather.WaveM));

        // The ship arrives on the hour, and never so slowly that it seems to be at rest.
        var left = voyage.Passage.LengthNm - miles;
        var overGround = Math.Max(throughWater + weather.CurrentKn, ManoeuvringKn);
        overGround = left <= overGround ? left : Math.Min(overGround, Math.Max(left / 2, left - ManoeuvringKn));
        return AdvanceHour(voyage, miles, weather, overGround, overGround - weather.CurrentKn);
    }

    private Weather WeatherAt(Passage passage, double miles, bool isSheltered) =>
        _climate.At(_hour, Now.DayOfYear, passage.PositionAt(miles).Latitude, isSheltered);

    private SimulatedHour AdvanceHour(Voyage voyage, double miles, Weather weather, double overGroundKn, double throughWaterKn)
    {
        var isUnderWay = overGroundKn > 0;
        var heading = voyage.Passage.HeadingAt(miles);
        var trim = _design.BestTrimM + (voyage.IsLaden ? 0.2 : 1.2) + (0.5 * _trim.Normal(-_voyages))
            + (0.1 * _trim.SmoothNoise(_hour, 24));
        var savingFactor = 1 - (scenario.Saving?.From <= Now ? scenario.Saving.Value : 0);
        var hotel = savingFactor * (1 + (0.06 * _hotel.SmoothNoise(_hour, 8)));
        var main = _design.CalmTonnes(throughWaterKn, voyage.DisplacementT) * _design.TrimFactor(trim) * weather.Factor(heading)
            * (1 + _fouling) * savingFactor * (1 + (0.015 * _engine.SmoothNoise(_hour, 12)));
        var newFuel = scenario.FuelChange?.From <= Now ? scenario.FuelChange.Value : null;

        var added = new SimulatedTotals(
            overGroundKn,
            isUnderWay ? 1 : 0,
            newFuel is null ? main : 0,
            newFuel is null ? 0 : main * FuelProperties.TonnesPerHeavyTonne(newFuel),
            hotel * _design.AuxiliaryTonnes(isUnderWay),
            hotel * _design.BoilerTonnes(isUnderWay));
        var hour = new SimulatedHour(voyage, miles, _tally, added, weather)
        {
            SpeedThroughWaterKn = throughWaterKn,
            ShaftPowerKw = main / Engines.TonnesPerKwh,
            HeadingDeg = heading,
            TrimM = trim,
            HeelDeg = (0.2 * _heel.SmoothNoise(_hour, 30))
                - (0.02 * weather.WindMs * double.SinPi((weather.WindDeg - heading) / 180)),
        };

        var foulingPerDay = scenario.CoatingFailure is { } failure && failure.From <= Now && !(_docked > failure.From)
            ? failure.Value
            : scenario.FoulingPerDay;
        _fouling = Math.Min(MaxFouling, _fouling + (foulingPerDay / 24));
        _tally += added;
        _hour++;
        return hour;
    }
}
