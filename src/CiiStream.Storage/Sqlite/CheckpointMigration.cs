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
    }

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
