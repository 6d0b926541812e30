using CiiStream.Core.Geography;
using CiiStream.Core.Ships;

namespace CiiStream.Sources.Weather;

/// <summary>One signal over one file's grid. It is read on demand, in small tiles. Safe to share between threads.</summary>
internal sealed class WeatherField(Signal signal, Variable variable, Grid grid, WeatherFile file, BlockCache cache)
{
    private const int TileSteps = 8;
    private const int TileSide = 16;

    private readonly Func<double, double> _unpack = WeatherVariables.Unpacker(signal, variable);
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
        : WeightedMean.Between(AtStep(time.From, north, east), AtStep(time.To, north, east), time.Share, _isAngle);

    private double AtStep(int step, Bracket north, Bracket east)
    {
        var mean = new WeightedMean(_isAngle);
        mean.Add(Cell(step, north.From, east.From), (1 - north.Share) * (1 - east.Share));
        mean.Add(Cell(step, north.From, east.To), (1 - north.Share) * east.Share);
        mean.Add(Cell(step, north.To, east.From), north.Share * (1 - east.Share));
        mean.Add(Cell(step, north.To, east.To), north.Share * east.Share);
        return mean.Mean;
    }

    private float Cell(int step, int row, int column)
    {
        var index = ((long)(step / TileSteps) << 40) | ((long)(row / TileSide) << 20) | (long)(column / TileSide);
        if (_latest is not { } tile || tile.Index != index)
        {
            var cells = cache.Find<float>(this, index)
                ?? cache.Add(
                    this, index, Load(step / TileSteps * TileSteps, row / TileSide * TileSide, column / TileSide * TileSide));
            tile = new(index, cells);
            _latest = tile;
        }

        return tile.Cells[(((step % TileSteps * TileSide) + (row % TileSide)) * TileSide) + (column % TileSide)];
    }

    private float[] Load(int step, int row, int column)
    {
        var cells = new float[TileSteps * TileSide * TileSide];
        Array.Fill(cells, float.NaN);
        foreach (var layer in grid.Layers)
        {
            int[] start = [.. layer], count = [.. layer.Select(_ => 1)], strides = new int[layer.Length];
            SetAxis(grid.Time.Index, step, TileSteps, TileSide * TileSide);
            SetAxis(grid.Latitude.Index, row, TileSide, TileSide);
            SetAxis(grid.Longitude.Index, column, TileSide, 1);
            var stored = file.Read(variable, start, count);
            for (var i = 0; i < stored.Length; i++)
            {
                var cell = 0;
                var rest = i;
                for (var place = count.Length - 1; place >= 0; place--)
                {
                    cell += rest % count[place] * strides[place];
                    rest /= count[place];
                }

                cells[cell] = float.IsNaN(cells[cell]) ? (float)_unpack(stored[i]) : cells[cell];
            }

            void SetAxis(int place, int first, int length, int stride)
            {
                start[place] = first;
                count[place] = Math.Min(length, variable.Shape[place] - first);
                strides[place] = stride;
            }
        }

        return cells;
    }

    private sealed record Tile(long Index, float[] Cells);
}
