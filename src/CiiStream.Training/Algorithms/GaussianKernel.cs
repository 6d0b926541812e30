using System.Runtime.Intrinsics;

namespace CiiStream.Training;

/// <summary>The likeness of each row to every other, worked out on demand and kept as far as a fixed memory allows.</summary>
internal sealed class GaussianKernel(double[][] columns, double gamma)
{
    private const int MostKeptNumbers = 8 << 20;

    private readonly double[][] _columns = [.. columns.Select(column => Vectors.Padded(column))];
    private readonly double[]?[] _kept = new double[columns[0].Length][];
    private readonly Queue<int> _oldestFirst = [];
    private int _lastAsked = -1;

    /// <summary>Padded to whole vectors. It stays valid through the next call, and no longer.</summary>
    public double[] Row(int index)
    {
        var row = _kept[index] ??= Fill(Room(index), index);
        _lastAsked = index;
        return row;
    }

    private double[] Room(int index)
    {
        _oldestFirst.Enqueue(index);
        if (_oldestFirst.Count <= Math.Max(3, MostKeptNumbers / _kept.Length))
        {
            return new double[_columns[0].Length];
        }

        if (_oldestFirst.Peek() == _lastAsked)
        {
            _oldestFirst.Enqueue(_oldestFirst.Dequeue());
        }

        var oldest = _oldestFirst.Dequeue();
        var room = _kept[oldest]!;
        _kept[oldest] = null;
        Array.Clear(room);
        return room;
    }

    private double[] Fill(double[] row, int index)
    {
        var squares = row.InLanes();
        foreach (var column in _columns)
        {
            var others = column.InLanes();
            var own = Vector256.Create(column[index]);
            for (var i = 0; i < squares.Length; i++)
            {
                squares[i] += (others[i] - own) * (others[i] - own);
            }
        }

        foreach (ref var square in squares)
        {
            square = Vector256.Exp(square * -gamma);
        }

        return row;
    }
}
