using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CiiStream.App.Commands;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Grafana;

public sealed class ProvisioningTests
{
    private const string DataSources = "grafana/provisioning/datasources/influxdb.yaml";

    private static readonly Dictionary<string, string?> Colours = new()
    {
        ["A"] = "#1a7f4b",
        ["B"] = "#a8d88a",
        ["C"] = "#f5d442",
        ["D"] = "#ffb070",
        ["E"] = "#c62f2f",
    };

    [Fact]
    public void Dashboards_pass_the_schema_and_a_misspelt_one_does_not()
    {
        var schema = Schemas.OfGrafana("dashboard", "Dashboard");
        var misspelt = ProvisioningFiles.Dashboards.First();
        misspelt["panels"]![0]!["titel"] = "Ratings";

        Assert.Equal(
            ["Fleet", "Live", "Models and data", "Ship"],
            ProvisioningFiles.Dashboards.Select(dashboard => dashboard.Text("title")));
        Assert.All(ProvisioningFiles.Dashboards, schema.Check);
        Assert.False(schema!.Evaluate(misspelt).IsValid);
    }

    [Fact]
    public void Panel_options_and_field_settings_pass_their_panels_schema()
    {
        foreach (var panel in ProvisioningFiles.Panels)
        {
            var (type, fields) = (panel.Text("type")!, panel["fieldConfig"]!);
            Schemas.OfGrafana(type, "Options").Check(panel["options"]);

            var custom = fields["defaults"]!["custom"]?.DeepClone() ?? new JsonObject();
            var schema = Schemas.OfGrafana(type, "FieldConfig");
            schema?.Check(custom);
            foreach (var property in fields.Each("overrides").SelectMany(each => each.Each("properties")))
            {
                // Wrapping came to tables after the release that their schema describes.
                if (property.Text("id")!.Split('.') is ["custom", not "wrapText" and var name])
                {
                    custom[name] = property["value"]!.DeepClone();
                    schema.Check(custom);
                }
            }
        }
    }

    [Fact]
    public void Rule_expressions_pass_the_schema()
    {
        foreach (var rule in ProvisioningFiles.Rules)
        {
            Assert.Matches(@"^[\w-]{1,40}$", rule.Text("uid"));
            Assert.Matches(@"^\d+[smh]$", rule.Text("for"));
            Assert.StartsWith("{{ externalURL }}d/ciistream-", rule["annotations"].Text("link"));
            foreach (var model in rule.Each("data").Where(step => !IsQuery(step)).Select(step => step["model"]))
            {
                var type = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(model.Text("type")!);
                Schemas.OfGrafana("expr", $"Type{type}").Check(model);
            }
        }
    }

    [Fact]
    public void Compose_file_and_the_manuals_override_pass_the_schema()
    {
        var example = File.ReadAllText(ProvisioningFiles.PathOf("docs/grafana.md")).Split("```yaml")[1].Split("```")[0];

        Schemas.OfCompose().Check(ProvisioningFiles.Compose);
        Schemas.OfCompose().Check(ProvisioningFiles.ParseYaml(example));
    }

    [Fact]
    public void Compose_keeps_to_loopback_pins_its_images_and_mounts_what_exists() =>
        Assert.All(ProvisioningFiles.Compose["services"]!.AsObject().Select(pair => pair.Value!), service =>
        {
            Assert.StartsWith("127.0.0.1:", $"{Assert.Single(service.Each("ports"))}");
            Assert.True(service["build"] is not null || Regex.IsMatch(service.Text("image")!, @":\d+\.\d+\.\d+$"));
            Assert.All(service.Each("volumes").Select(volume => $"{volume}".Split(':')[0]), source => Assert.True(
                ProvisioningFiles.Compose["volumes"]!.AsObject().ContainsKey(source)
                || Directory.Exists(ProvisioningFiles.PathOf(source))));
        });

    [Theory]
    [InlineData("http://0.0.0.0:8080")]
    [InlineData("http://[::]:8080")]
    public void Demo_in_a_container_names_the_address_that_Compose_publishes(string listening)
    {
        Assert.Equal("127.0.0.1:8080:8080", $"{ProvisioningFiles.Compose["services"]!["ciistream"]!["ports"]![0]}");
        Assert.StartsWith("Open http://localhost:8080 in a browser", DemoCommand.Invitation(listening));
    }

    [Fact]
    public void Grafana_is_given_the_bucket_that_the_service_fills_and_the_folder_of_the_dashboards()
    {
        var services = ProvisioningFiles.Compose["services"]!;
        var (writer, grafana) = (services["ciistream"]!["environment"], services["grafana"]!);
        var folder = ProvisioningFiles.Yaml("grafana/provisioning/dashboards/ciistream.yaml")["providers"]![0]!["options"].Text(
            "path");

        Assert.All(["INFLUX_URL", "INFLUX_BUCKET", "INFLUX_TOKEN"], variable =>
        {
            Assert.Contains($"${variable}\n", File.ReadAllText(ProvisioningFiles.PathOf(DataSources)));
            Assert.Equal(writer![$"CIISTREAM_{variable}"]!.ToString(), grafana["environment"].Text(variable));
        });
        Assert.Contains($"./grafana/dashboards:{folder}:ro", grafana.Each("volumes").Select(volume => $"{volume}"));
    }

    [Fact]
    public void Every_query_is_raw_and_goes_to_the_provisioned_data_source()
    {
        var uid = ProvisioningFiles.Yaml(DataSources)["datasources"]![0].Text("uid");
        var ofRules = ProvisioningFiles.Rules.SelectMany(rule => rule.Each("data")).Where(IsQuery).ToList();

        Assert.All(ProvisioningFiles.Panels, panel => Assert.Equal(uid, panel["datasource"].Text("uid")));
        Assert.All(ofRules, query => Assert.Equal(uid, query.Text("datasourceUid")));
        Assert.All(
            ProvisioningFiles.Panels.SelectMany(panel => panel.Each("targets")).Concat(ofRules.Select(query => query["model"]!)),
            query => Assert.True((bool)query["rawQuery"]!));
    }

    [Fact]
    public void Links_lead_to_dashboards_that_exist()
    {
        var paths = ProvisioningFiles.Dashboards.Select(dashboard => $"/d/{dashboard["uid"]}").ToList();
        var links = ProvisioningFiles.Panels.SelectMany(ProvisioningFiles.Objects).Select(each => each.Text("url"))
            .OfType<string>().ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.Contains(link.Split('?')[0], paths));
    }

    [Fact]
    public void Ratings_have_the_same_colours_everywhere_and_always_their_letter()
    {
        var settings = ProvisioningFiles.Panels.SelectMany(ProvisioningFiles.Objects).ToList();
        var mapped = settings.Where(each => each["text"] is JsonValue && each["color"] is not null)
            .Where(each => each.Text("text")!.Length == 1)
            .Select(each => (Letter: each.Text("text")!, Colour: each.Text("color")));
        var series = settings.Where(each => each["matcher"] is not null).SelectMany(each => each.Objects()
            .Select(inner => (Letter: $"{each["matcher"]!["options"]}".Split(' ')[0], Colour: inner.Text("fixedColor"))))
            .Where(each => each.Colour is not null && (Colours.ContainsKey(each.Letter) || Colours.ContainsValue(each.Colour)));
        var steps = settings.Where(each => each.Each("steps").Count() > 2).SelectMany(each => each.Each("steps"))
            .Where(step => step["value"] is not null)
            .Select(step => (Letter: $"{"ABCDE"[(int)step.Number("value") - 1]}", Colour: step.Text("color")));

        Assert.Equal(
            Colours.Select(pair => (pair.Key, pair.Value)),
            mapped.Concat(series).Concat(steps).Distinct().Order());
    }

    // Grafana writes dark text on a background brighter than 180, and light text on any other. WCAG asks for 4.5 to 1.
    [Fact]
    public void Letters_can_be_read_on_their_colours() => Assert.All(Colours.Values, colour =>
    {
        var rgb = Convert.FromHexString(colour![1..]);
        byte[] text = (0.299 * rgb[0]) + (0.587 * rgb[1]) + (0.114 * rgb[2]) > 180 ? [32, 34, 38] : [247, 248, 250];
        var contrast = (Luminance(rgb) + 0.05) / (Luminance(text) + 0.05);

        Assert.True(Math.Max(contrast, 1 / contrast) >= 4.5);
    });

    private static bool IsQuery(JsonNode step) => step.Text("datasourceUid") is not "__expr__";

    private static double Luminance(byte[] rgb) => rgb.Select(channel => channel / 255.0)
        .Select(share => share <= 0.04045 ? share / 12.92 : Math.Pow((share + 0.055) / 1.055, 2.4))
        .Zip([0.2126, 0.7152, 0.0722], (linear, weight) => linear * weight).Sum();
}
