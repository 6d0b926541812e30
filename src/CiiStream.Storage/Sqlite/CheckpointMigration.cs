using System.Text.Json;
using System.Text.Json.Nodes;

namespace CiiStream.Storage.Sqlite;

/// <summary>How a checkpoint's JSON changes from each version to the next. Values are JSON, and never today's classes.</summary>
internal static class CheckpointMigration
{
    public static void ToVersion2(JsonObject checkpoint)
    {
        // Intervals.
        checkpoint.Add("Findings", "null", beside: "IsOvertaken");

        // Alerts. An open one takes its own severity on the next day.
        foreach (var alert in ObjectsIn(checkpoint).Where(each => each.ContainsKey("Cause") && each.ContainsKey("Kind")).ToList())
        {
            alert["Severity"] = "Warning";
            alert["Text"] = alert["Cause"]!.DeepClone();
        }

        // Tracks.
        const string Zero = """{"EastNm":0,"NorthNm":0}""";
        checkpoint.Add("Scatter", $$"""{"Step":{{Zero}},"StepHours":0,"Residual":{{Zero}},"Variance":0}""", beside: "IsMoored");
        checkpoint.Add("Leg", "null", beside: "IsMoored");
        checkpoint.Add("StuckSince", "null", beside: "IsMoored");
        checkpoint.Add("StepsAstern", "0", beside: "IsMoored");

        // Each source's meter, the year, and the ship.
        const string Checks = """
            {"Fuel":{"Days":[],"KnPerRpm":0},"Previous":{"FuelTonnes":0,"DistanceNm":0},"WasDoubtful":false,
             "Position":null,"StockTonnes":null}
            """;
        checkpoint.Add("Reporting", $$$"""{"StepHours":[],"Stocks":{},"Checks":{{{Checks}}}}""", beside: "IsAfterReport");
        checkpoint["State"]?["Forecast"] = JsonNode.Parse("""{"History":{"Lately":{},"Weeks":[],"Trims":null},"Earlier":[]}""");
        checkpoint["State"]?["Changes"] = JsonNode.Parse("""{"LastDay":"0001-01-01T00:00:00","Year":null,"LastYear":null}""");
        checkpoint["State"]?["Year"]?.AsObject().Add("DaysToReview", 0);
        checkpoint.Add("Review", """{"Until":null,"Fuel":{"Days":[],"KnPerRpm":0}}""", beside: "Watch");
        DivideIntoParts(checkpoint);
    }

    private static void DivideIntoParts(JsonObject checkpoint)
    {
        var (state, openFrom) = (checkpoint.Take("State"), checkpoint.Take("OpenFrom"));
        var (windows, voyages, pairing) = (state.Take("Windows"), state.Take("Voyages"), state.Take("Pairing"));
        pairing["AtSea"] = Burn(pairing.TakeValue("SeaTonnes"), pairing.TakeValue("SeaMiles"), pairing.TakeValue("SeaHours"));
        pairing["AtRest"] = Burn(pairing.TakeValue("RestTonnes"), 0, pairing.TakeValue("RestHours"));
        var voyage = new JsonObject { ["Open"] = null, ["From"] = voyages.TakeValue("From") };
        var metering = new JsonObject
        {
            ["Order"] = state.Take("Order"),
            ["Meter"] = state.Take("Meter"),
            ["Merger"] = state.Take("Fuser"),
            ["Finisher"] = state.Take("Assessor"),
            ["Estimator"] = state.Take("Estimator"),
            ["Pairing"] = pairing,
            ["Voyages"] = voyages,
            ["Minute"] = windows.Take("Minute"),
            ["Hour"] = windows.Take("Hour"),
            ["Day"] = windows.Take("Day"),
        };
        var shortOpenFrom = new JsonObject();
        foreach (var series in ((string[])["minute", "hour"]).Where(openFrom.ContainsKey))
        {
            shortOpenFrom[series] = openFrom.TakeValue(series);
        }

        // What remains of the state is the daily part.
        state["Week"] = windows.Take("Week");
        state["Month"] = windows.Take("Month");
        state["Voyage"] = voyage;
        state["Alerts"] = state.Take("Watch");
        checkpoint["Metering"] =
            new JsonObject { ["State"] = metering, ["OpenFrom"] = shortOpenFrom, ["Notices"] = new JsonArray() };
        checkpoint["Daily"] = new JsonObject { ["State"] = state, ["OpenFrom"] = openFrom };
        checkpoint["Since"] = checkpoint["Until"]?.DeepClone();
        checkpoint["Totals"] = new JsonArray();

        static JsonObject Burn(JsonNode? tonnes, JsonNode? miles, JsonNode? hours) => new()
        {
            ["Today"] = new JsonObject { ["Tonnes"] = tonnes, ["Miles"] = miles, ["Hours"] = hours },
            ["TodayEnds"] = "0001-01-01T00:00:00",
            ["Earlier"] = new JsonArray(),
        };
    }

    private static JsonObject Take(this JsonObject owner, string name) =>
        owner.TakeValue(name) as JsonObject ?? throw new JsonException($"{name} is not an object.");

    /// <summary>Removes a property, which must exist, and gives its value.</summary>
    private static JsonNode? TakeValue(this JsonObject owner, string name) =>
        owner.TryGetPropertyValue(name, out var value) && owner.Remove(name)
            ? value
            : throw new JsonException($"{name} is missing.");

    /// <summary>Adds a property to every object, at any depth, that has the property <paramref name="beside"/>.</summary>
    private static void Add(this JsonObject checkpoint, string name, string json, string beside)
    {
        foreach (var owner in ObjectsIn(checkpoint).Where(each => each.ContainsKey(beside)).ToList())
        {
            owner[name] = JsonNode.Parse(json);
        }
    }

    private static IEnumerable<JsonObject> ObjectsIn(JsonNode? node) => node switch
    {
        JsonObject owner => owner.SelectMany(property => ObjectsIn(property.Value)).Prepend(owner),
        JsonArray items => items.SelectMany(ObjectsIn),
        _ => [],
    };
}
