namespace CiiStream.Training;

/// <summary>A branch sends a row to the next node if its feature is at most <paramref name="Value"/>, else right.</summary>
/// <param name="Value">A branch's threshold, or a leaf's answer.</param>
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

    // For each feature, the tree's rows in its order. A node owns the same stretch of each, so nothing is sorted twice.
    private readonly int[][] _order;
    private readonly int[] _spare;
    private readonly byte[] _goesLeft;
    private readonly List<TreeNode> _nodes = [];
    private double[] _targets = [];
    private int[] _counts = [];

    /// <param name="leaf">The fewest rows in a leaf.</param>
    public TreeGrower(IReadOnlyList<Sample> rows, int depth, int leaf)
    {
        // Floats, which is how the exported graph will see them.
        _columns = [.. rows[0].Features.Select((_, i) => rows.Select(row => (float)row.Features[i]).ToArray())];
        _sorted = [.. _columns.Select(column => Enumerable.Range(0, rows.Count).OrderBy(row => column[row]).ToArray())];
        _order = [.. _columns.Select(_ => new int[rows.Count + 1])];
        (_depth, _leaf, _spare, _goesLeft) = (depth, leaf, new int[rows.Count], new byte[rows.Count]);
    }

    /// <param name="counts">How often each row counts; 0 leaves it out.</param>
    public TreeNode[] Grow(double[] targets, int[] counts)
    {
        (_targets, _counts) = (targets, counts);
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
        var (sum, count, varies, first) = (0.0, 0.0, false, _targets[_order[0][from]]);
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

        var (below, above) = (_columns[feature][_order[feature][middle - 1]], _columns[feature][_order[feature][middle]]);
        var (halfway, at) = ((float)(((double)below + above) / 2), _nodes.Count);
        Partition(feature, from, middle, to);
        _nodes.Add(default);
        Grow(from, middle, depthLeft - 1);
        _nodes[at] = new(halfway < above ? halfway : below, feature, _nodes.Count);
        Grow(middle, to, depthLeft - 1);
    }

    private (int Feature, int Middle) BestCut(int from, int to, double mean, double count)
    {
        var (best, bestGain, targets, counts) = ((0, 0), -1.0, _targets, _counts);
        for (var turn = 0; turn < _columns.Length; turn++)
        {
            // Small nodes often tie, so the features take turns at going first.
            var feature = (turn + from) % _columns.Length;
            var (column, order, leftExcess, leftCount) = (_columns[feature], _order[feature], 0.0, 0.0);
            for (var middle = from + 1; middle <= to - _leaf; middle++)
            {
                var row = order[middle - 1];
                leftExcess += (targets[row] - mean) * counts[row];
                leftCount += counts[row];
                var (square, spread) = (leftExcess * leftExcess, leftCount * (count - leftCount));
                if (square > bestGain * spread && middle - from >= _leaf && column[row] < column[order[middle]])
                {
                    (best, bestGain) = ((feature, middle), square / spread);
                }
            }
        }

        return best;
    }

    private void Partition(int feature, int from, int middle, int to)
    {
        var (goesLeft, spare) = (_goesLeft, _spare);
        for (var i = from; i < to; i++)
        {
            goesLeft[_order[feature][i]] = i < middle ? (byte)1 : (byte)0;
        }

        foreach (var order in _order)
        {
            // Each row is written to both sides and kept on one, since a branch here could not be predicted.
            var (left, right) = (from, 0);
            for (var i = from; i < to; i++)
            {
                var row = order[i];
                order[left] = spare[right] = row;
                left += goesLeft[row];
                right += 1 - goesLeft[row];
            }

            spare.AsSpan(0, right).CopyTo(order.AsSpan(middle));
        }
    }
}
