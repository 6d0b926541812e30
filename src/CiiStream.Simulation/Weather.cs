namespace CiiStream.Simulation;

/// <summary>Directions are where wind and waves come from. The current is positive when it helps the ship along.</summary>
internal readonly record struct Weather(double WindMs, double WindDeg, double WaveM, double WaveDeg, double CurrentKn);

/// <summary>Weather that lasts for days, and is rougher in the winter of high latitudes.</summary>
internal sealed class Climate(IndexedRandom random)
{
    private const int WaveLagHours = 5;

    private readonly IndexedRandom _fronts = random.For("fronts");
    private readonly IndexedRandom _gusts = random.For("gusts");
    private readonly IndexedRandom _veer = random.For("veer");
    private readonly IndexedRandom _swell = random.For("swell");
    private readonly IndexedRandom _current = random.For("current");

    public Weather At(int hour, int dayOfYear, double latitude, bool isSheltered)
    {
        var winter = double.CosPi((dayOfYear - 15) / 182.6) * Math.Clamp(latitude / 50, -1, 1);
        var usualWind = (5.5 + (Math.Abs(latitude) / 30)) * (1 + (0.2 * winter)) * (isSheltered ? 0.6 : 1);
        var wind = usualWind * Math.Exp(
            (0.38 * _fronts.SmoothNoise(hour + WaveLagHours, 40)) + (0.12 * _gusts.SmoothNoise(hour, 5)));
        var earlierWind = usualWind * Math.Exp(0.38 * _fronts.SmoothNoise(hour, 40));
        var waves = (0.018 * earlierWind * earlierWind) + (0.6 * Math.Exp(0.4 * _swell.SmoothNoise(hour, 70)));

        // Trade winds in the tropics, westerlies beyond.
        var prevailing = double.Lerp(80, 260, Math.Clamp((Math.Abs(latitude) - 22) / 12, 0, 1));
        return new(
            wind,
            prevailing + (80 * _veer.SmoothNoise(hour + WaveLagHours, 30)),
            isSheltered ? 0.1 * waves : Math.Min(waves, 12),
            prevailing + (80 * _veer.SmoothNoise(hour, 30)),
            isSheltered ? 0 : 0.3 * _current.SmoothNoise(hour, 9));
    }
}
