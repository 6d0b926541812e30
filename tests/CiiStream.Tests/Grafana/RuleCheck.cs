using System.Data;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Grafana;

/// <summary>Evaluates an alert rule's steps as Grafana's documentation describes them.</summary>
internal static partial class RuleCheck
{
    public static IEnumerable<string> Names => ProvisioningFiles.Rules.Select(rule => rule.Text("uid")!["ciistream-".Length..]);

    /// <summary>
    /// The ships for which the condition holds; an empty name for an alert without a ship. Fails if the message of one of them
    /// would lack a value.
    /// </summary>
    public static async Task<string[]> FiringAsync(this GrafanaQueryClient viewer, string name)
    {
        var rule = ProvisioningFiles.Rules.Single(rule => rule.Text("uid") == $"ciistream-{name}");
        var steps = await viewer.StepsAsync(name);
        if (steps.Values.Any(step => step.Count == 0))
        {
            return rule.Text("noDataState") is "Alerting" ? [""] : [];
        }

        string[] firing = [.. steps[rule.Text("condition")!].Where(each => each.Value == 1).Select(each => each.Key).Order()];
        foreach (Match value in ValueInMessage().Matches(rule["annotations"].Text("description")!))
        {
            Assert.Empty(firing.Except(steps[value.Groups[1].Value].Keys));
        }

        return firing;
    }

    /// <summary>The value of each step for each ship.</summary>
    public static async Task<Dictionary<string, Dictionary<string, double>>> StepsAsync(
        this GrafanaQueryClient viewer, string name)
    {
        Dictionary<string, Dictionary<string, double>> steps = [];
        foreach (var step in ProvisioningFiles.Rules.Single(rule => rule.Text("uid") == $"ciistream-{name}").Each("data"))
        {
            var model = step["model"]!;
            var input = model.Text("expression")!;
            steps[step.Text("refId")!] = model.Text("type") switch
            {
                null => ByShip(await viewer.QueryForRuleAsync(step)),
                "reduce" => steps[input],
                "math" => Calculate(input, steps),
                "threshold" => steps[input].ToDictionary(each => each.Key, each => Passes(each.Value, model) ? 1.0 : 0),
                var other => throw new NotSupportedException(other),
            };
        }

        return steps;
    }

    // Grafana needs one numeric column. Each of these queries also gives one row for a ship, so reducing changes nothing.
    private static Dictionary<string, double> ByShip(IEnumerable<JsonObject> rows) => rows.ToDictionary(
        row => $"{row["ship"]}", row => (double)row.Single(cell => cell.Key is not ("time" or "ship")).Value!);

    private static Dictionary<string, double> Calculate(string formula, Dictionary<string, Dictionary<string, double>> steps)
    {
        using var calculator = new DataTable();
        var ships = Variable().Matches(formula).Select(match => steps[match.Groups[1].Value].Keys.AsEnumerable())
            .Aggregate(Enumerable.Intersect);
        return ships.ToDictionary(ship => ship, ship => (double)calculator.Compute(
            Variable().Replace(formula, match => Invariant($"{steps[match.Groups[1].Value][ship]:E15}")), null));
    }

    private static bool Passes(double value, JsonNode threshold)
    {
        var evaluator = threshold["conditions"]![0]!["evaluator"]!;
        var limit = (double)evaluator["params"]![0]!;
        return evaluator.Text("type") switch
        {
            "gt" => value > limit,
            "lt" => value < limit,
            var other => throw new NotSupportedException(other),
        };
    }

    [GeneratedRegex(@"\$(\w+)")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\$values\.(\w+)")]
    private static partial Regex ValueInMessage();
}
