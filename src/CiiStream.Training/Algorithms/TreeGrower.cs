namespace CiiStream.Training;

/// <summary>A branch sends a row to the next node if its feature is at most <paramref name="Value"/>, else right.</summary>
/// <param name="Value">A branch's threshold, or a leaf's prediction.</param>
internal readonly record struct TreeNode(double Value, int Feature = 0, int Right = 0)
{
    public bool IsLeaf => Right == 0;
}

/// <summary>Grows regression trees on one table, trying every threshold of every feature for the least squared error.</summary>
internal sealed class TreeGrower
{
    private readonly float[][] _columns;
    private readonly int[][] _sorted;
    private readonly int _depth;
    private readonly int _leaf;

    // For each feature, the tree's rows sorted by it. A node covers the same range of each array, so nothing is sorted twice.
    private readonly int[][] _order;
    private readonly int[] _spare;
    private readonly byte[] _goesLeft;
    private readonly List<TreeNode> _nodes = [];
    private double[] _targets = [];
    private int[] _counts = [];

    /// <summary>Sorts the table once. <paramref name="leaf"/> is the minimum number of rows in a leaf.</summary>
    public TreeGrower(IReadOnlyList<Sample> rows, int depth, int leaf)
    {
        // Floats, which is how the exported graph will see them.
        _columns = [.. rows[0].Features.Select((_, i) => rows.Select(row => (float)row.Features[i]).ToArray())];
        _sorted = [.. _columns.Select(column => Enumerable.Range(0, rows.Count).OrderBy(row => column[row]).ToArray())];
        _order = [.. _columns.Select(_ => new int[rows.Count + 1])];
        _depth = depth;
        _leaf = leaf;
        _spare = new int[rows.Count];
        _goesLeft = new byte[rows.Count];
    }

    /// <summary>Grows one tree. <paramref name="counts"/> gives each row's weight; 0 leaves the row out.</summary>
    public TreeNode[] Grow(double[] targets, int[] counts)
    {
        _targets = targets;
        _counts = counts;
        var used = 0;
        foreach (var (sorted, order) in _sorted.Zip(_order))
        {
            used = 0;
            foreach (var row in sorted)
            {
                order[used] = row;
                used += Math.Sign(counts[row]);
            }
        }

        _nodes.Clear();
        Grow(0, used, _depth);
        return [.. _nodes];
    }

    private void Grow(int from, int to, int depthLeft)
    {
        var sum = 0.0;
        var count = 0.0;
        var varies = false;
        var first = _targets[_order[0][from]];
        foreach (var row in _order[0].AsSpan(from..to))
        {
            sum += _targets[row] * _counts[row];
            count += _counts[row];
            varies |= _targets[row] != first;
        }

        var (feature, middle) = varies && depthLeft > 0 ? BestCut(from, to, sum / count, count) : default;
        if (middle == 0)
        {
            _nodes.Add(new(sum / count));
            return;
        }

        var below = _columns[feature][_order[feature][middle - 1]];
        var above = _columns[feature][_order[feature][middle]];
        var halfway = (float)(((double)below + above) / 2);
        var at = _nodes.Count;
        Partition(feature, from, middle, to);
        _nodes.Add(default);
        Grow(from, middle, depthLeft - 1);
        _nodes[at] = new(halfway < above ? halfway : below, feature, _nodes.Count);
        Grow(middle, to, depthLeft - 1);
    }

    private (int Feature, int Middle) BestCut(int from, int to, double mean, double count)
    {
        var best = (0, 0);
        var bestGain = -1.0;
        var targets = _targets;
        var counts = _counts;
        for (var turn = 0; turn < _columns.Length; turn++)
        {
            // Small nodes often tie, so the feature that is tried first rotates.
            var feature = (turn + from) % _columns.Length;
            var column = _columns[feature];
            var order = _order[feature];
            var leftExcess = 0.0;
            var leftCount = 0.0;
            for (var middle = from + 1; middle <= to - _leaf; middle++)
            {
                var row = order[middle - 1];
                leftExcess += (targets[row] - mean) * counts[row];
                leftCount += counts[row];
                var square = leftExcess * leftExcess;
                var spread = leftCount * (count - leftCount);
                if (square > bestGain * spread && middle - from >= _leaf && column[row] < column[order[middle]])
                {
                    best = (feature, middle);
                    bestGain = square / spread;
                }
            }
        }

        return best;
    }

    private void Partition(int feature, int from, int middle, int to)
    {
        var goesLeft = _goesLeft;
        var spare = _spare;
        for (var i = from; i < to; i++)
        {
            goesLeft[_order[feature][i]] = i < middle ? (byte)1 : (byte)0;
        }

        foreach (var order in _order)
        {
            // Each row is written to both sides and kept on one, since a branch here could not be predicted.
            var left = from;
            var right = 0;
            for (var i = from; i < to; i++)
            {
                var row = order[i];
                order[left] = row;
                spare[right] = row;
                left += goesLeft[row];
                right += 1 - goesLeft[row];
            }

            spare.AsSpan(0, right).CopyTo(order.AsSpan(middle));
        }
    }
}
