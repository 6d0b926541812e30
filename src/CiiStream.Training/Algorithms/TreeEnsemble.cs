using Google.Protobuf;
using static CiiStream.Training.OnnxGraph;

namespace CiiStream.Training;

/// <summary>
/// A base value plus a share of each tree's prediction. Features are not scaled, so that rounding cannot move one across a
/// threshold.
/// </summary>
internal sealed class TreeEnsemble(int width, TreeNode[][] trees, double start, double share) : Regressor(Scaler.Identity(width))
{
    private static readonly ByteString Leaf = ByteString.CopyFromUtf8("LEAF");
    private static readonly ByteString Branch = ByteString.CopyFromUtf8("BRANCH_LEQ");

    /// <summary>The mean of trees that each learn from rows drawn with replacement.</summary>
    public static TreeEnsemble FitForest(IReadOnlyList<Sample> rows, int count, int depth, int leaf, int seed)
    {
        var grower = new TreeGrower(rows, depth, leaf);
        var random = new Random(seed);
        var mean = rows.Average(row => row.Target);
        double[] targets = [.. rows.Select(row => row.Target - mean)];
        var trees = new TreeNode[count][];
        var draws = new int[rows.Count];
        foreach (ref var tree in trees.AsSpan())
        {
            Array.Clear(draws);
            for (var i = 0; i < draws.Length; i++)
            {
                draws[random.Next(draws.Length)]++;
            }

            tree = grower.Grow(targets, draws);
        }

        return new(rows[0].Features.Length, trees, mean, 1.0 / count);
    }

    /// <summary>Gradient boosting: each tree is fitted to the residuals of the trees before it.</summary>
    public static TreeEnsemble FitBoosted(Sample[] rows, int count, int depth, int leaf, double learningRate)
    {
        var grower = new TreeGrower(rows, depth, leaf);
        var mean = rows.Average(row => row.Target);
        double[] residuals = [.. rows.Select(row => row.Target - mean)];
        var trees = new TreeNode[count][];
        var once = Enumerable.Repeat(1, rows.Length).ToArray();
        foreach (ref var tree in trees.AsSpan())
        {
            tree = grower.Grow(residuals, once);
            for (var i = 0; i < residuals.Length; i++)
            {
                residuals[i] -= learningRate * LeafValue(tree, rows[i].Features);
            }
        }

        return new(rows[0].Features.Length, trees, mean, learningRate);
    }

    protected override double PredictScaled(double[] scaled) => start + (share * trees.Sum(tree => LeafValue(tree, scaled)));

    protected override string AddScaledTo(OnnxGraph graph, string scaled)
    {
        var nodes = trees.SelectMany((tree, number) => tree.Select((node, id) => (Tree: number, Id: id, Node: node))).ToList();
        var leaves = nodes.FindAll(each => each.Node.IsLeaf);
        return graph.MlNode(
            "TreeEnsembleRegressor", scaled,
            Attribute("n_targets", 1),
            Attribute("base_values", [start]),
            Attribute("nodes_treeids", nodes.Select(each => each.Tree)),
            Attribute("nodes_nodeids", nodes.Select(each => each.Id)),
            Attribute("nodes_modes", nodes.Select(each => each.Node.IsLeaf ? Leaf : Branch)),
            Attribute("nodes_featureids", nodes.Select(each => each.Node.Feature)),
            Attribute("nodes_values", nodes.Select(each => each.Node.IsLeaf ? 0 : each.Node.Value)),
            Attribute("nodes_truenodeids", nodes.Select(each => each.Node.IsLeaf ? 0 : each.Id + 1)),
            Attribute("nodes_falsenodeids", nodes.Select(each => each.Node.Right)),
            Attribute("target_treeids", leaves.Select(each => each.Tree)),
            Attribute("target_nodeids", leaves.Select(each => each.Id)),
            Attribute("target_ids", leaves.Select(_ => 0)),
            Attribute("target_weights", leaves.Select(each => share * each.Node.Value)));
    }

    private static double LeafValue(TreeNode[] tree, double[] features)
    {
        var at = 0;
        while (tree[at] is { IsLeaf: false } branch)
        {
            at = (float)features[branch.Feature] <= branch.Value ? at + 1 : branch.Right;
        }

        return tree[at].Value;
    }
}
