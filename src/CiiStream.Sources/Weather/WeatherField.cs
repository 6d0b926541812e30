using CiiStream.Core.Geography;
using CiiStream.Core.Ships;

namespace CiiStream.Sources.Weather;

/// <summary>One signal over one file's grid. It is read in small tiles, as ships come by. Any thread may ask.</summary>
internal sealed class WeatherField(Signal signal, Variable variable, Grid grid, WeatherFile file, BlockCache cache)
{
    private const int Steps = 8;
    private const int Side = 16;

    private readonly Func<double, double> _unpack = Products.Unpacker(signal, variable);
    private readonly bool _isAngle = Signals.IsAngle(signal);
    private Tile? _latest;

    public Signal Signal => signal;

    public string Path => file.Path;

    public GridAxis Times => grid.Time.Axis;

    /// <summary>In square degrees, rounded so that one product's files compare equal.</summary>
    public double CellArea { get; } = Math.Round(grid.Latitude.Axis.Step, 3) * Math.Round(grid.Longitude.Axis.Step, 3);

    /// <summary>Linear in time, latitude and longitude, among the corners that are at sea; NaN outside the grid.</summary>
    public double At(double seconds, Position place) =>
        grid.Latitude.Axis.Locate(place.Latitude) is not { } north || grid.Longitude.Axis.Locate(place.Longitude) is not { } east
            || Times.Locate(seconds) is not { } time ? double.NaN
        : Blend.Between(AtStep(time.From, north, east), AtStep(time.To, north, east), time.Share, _isAngle);

    private double AtStep(int step, Bracket north, Bracket east)
    {
        var blend = new Blend(_isAngle);
        blend.Add(Cell(step, north.From, east.From), (1 - north.Share) * (1 - east.Share));
        blend.Add(Cell(step, north.From, east.To), (1 - north.Share) * east.Share);
        blend.Add(Cell(step, north.To, east.From), north.Share * (1 - east.Share));
        blend.Add(Cell(step, north.To, east.To), north.Share * east.Share);
        return blend.Mean;
    }

    private float Cell(int step, int row, int column)
    {
        var index = ((long)(step / Steps) << 40) | ((long)(row / Side) << 20) | (long)(column / Side);
        if (_latest is not { } tile || tile.Index != index)
        {
            _latest = tile = new(index, cache.Find<float>(this, index)
                ?? cache.Keep(this, index, Load(step / Steps * Steps, row / Side * Side, column / Side * Side)));
        }

        return tile.Cells[(((step % Steps * Side) + (row % Side)) * Side) + (column % Side)];
    }

    private float[] Load(int step, int row, int column)
    {
        var cells = new float[Steps * Side * Side];
        Array.Fill(cells, float.NaN);
        foreach (var layer in grid.Layers)
        {
            int[] start = [.. layer], count = [.. layer.Select(_ => 1)], strides = new int[layer.Length];
            Cut(grid.Time.Place, step, Steps, Side * Side);
            Cut(grid.Latitude.Place, row, Side, Side);
            Cut(grid.Longitude.Place, column, Side, 1);
            var stored = file.Read(variable, start, count);
            for (var i = 0; i < stored.Length; i++)
            {
                var cell = 0;
                for (var (place, rest) = (count.Length - 1, i); place >= 0; rest /= count[place--])
                {
                    cell += rest % count[place] * strides[place];
                }

                cells[cell] = float.IsNaN(cells[cell]) ? (float)_unpack(stored[i]) : cells[cell];
            }

            void Cut(int place, int first, int length, int stride) =>
                (start[place], count[place], strides[place]) = (first, Math.Min(length, variable.Shape[place] - first), stride);
        }

        return cells;
    }

    private sealed record Tile(long Index, float[] Cells);
}
