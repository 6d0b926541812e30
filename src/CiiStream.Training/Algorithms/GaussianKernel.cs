using System.Runtime.Intrinsics;

namespace CiiStream.Training;

/// <summary>The kernel matrix, computed a row at a time on demand and cached up to a fixed memory limit.</summary>
internal sealed class GaussianKernel(double[][] columns, double gamma)
{
    private const int MaxCachedNumbers = 8 << 20;

    private readonly double[][] _columns = [.. columns.Select(column => Vectors.Padded(column))];
    private readonly double[]?[] _cache = new double[columns[0].Length][];
    private readonly Queue<int> _oldestFirst = [];
    private int _lastIndex = -1;

    /// <summary>Padded to whole vectors. It stays valid through the next call, and no longer.</summary>
    public double[] Row(int index)
    {
        var row = _cache[index] ?? Fill(TakeBuffer(index), index);
        _cache[index] = row;
        _lastIndex = index;
        return row;
    }

    private double[] TakeBuffer(int index)
    {
        _oldestFirst.Enqueue(index);
        if (_oldestFirst.Count <= Math.Max(3, MaxCachedNumbers / _cache.Length))
        {
            return new double[_columns[0].Length];
        }

        if (_oldestFirst.Peek() == _lastIndex)
        {
            _oldestFirst.Enqueue(_oldestFirst.Dequeue());
        }

        var oldest = _oldestFirst.Dequeue();
        var buffer = _cache[oldest]!;
        _cache[oldest] = null;
        Array.Clear(buffer);
        return buffer;
    }

    private double[] Fill(double[] row, int index)
    {
        var squares = row.AsVectors();
        foreach (var column in _columns)
        {
            var others = column.AsVectors();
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
