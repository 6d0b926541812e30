using CiiStream.Tests.Support;
using Microsoft.Playwright;
using static System.FormattableString;

namespace CiiStream.Tests.Web.Pages;

/// <summary>One Chromium and one open service for the tests of the pages, each of which takes a ship of its own.</summary>
[CollectionDefinition(nameof(BrowserFixture))]
public sealed class BrowserFixture : IAsyncLifetime, ICollectionFixture<BrowserFixture>
{
    public const string Markup = "<script>alert(1)</script>\"><img src=x onerror=alert(2)>";

    private static readonly string[] Offline =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    private readonly TempFolder _scratch = new();
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public BrowserFixture()
    {
        var others = Enumerable.Range(1, 27).Select(n => Invariant($"s{n}")).Append("=1+1");
        Fleet = _scratch.Write("fleet.toml", $$"""
            [layout.log]
            time = "time"
            speed = "speed"
            fuel = [{ column = "fuel", kind = "rate", unit = "t/h", grade = "hfo" }]

            [[ship]]
            id = "tern"
            type = "gas_carrier"
            dwt = 54000

            [[ship]]
            id = "<script>"
            name = '{{Markup}}'
            type = "tanker"
            dwt = 80000

            {{string.Concat(others.Select(id => $"[[ship]]\nid = \"{id}\"\ntype = \"bulk_carrier\"\ndwt = 80000\n"))}}
            """);
        Model = Path.Combine(Directory.CreateDirectory(_scratch.PathOf("models")).FullName, "cii.onnx");
        File.Copy(Path.Combine(Paths.Repository, "models", "tern-cii-ann.onnx"), Model);
        _scratch.Write("models/broken.onnx", "not a model");
        Service = new("serve", "--fleet", Fleet, "--data", _scratch.PathOf("data"), "--models", _scratch.PathOf("models"));
    }

    /// <summary>30 ships, which log knots and tonnes an hour. Those named s1 to s27 are bulk carriers of 80,000 dwt.</summary>
    public string Fleet { get; }

    /// <summary>It predicts the CII of the ship "tern".</summary>
    public string Model { get; }

    internal ServiceProcess Service { get; }

    public async ValueTask InitializeAsync() =>
        await Task.WhenAll(Service.StartAsync(), Server.Find("chromium") is { } path ? LaunchAsync(path) : Task.CompletedTask);

    public async ValueTask DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
        await Service.DisposeAsync();
        _scratch.Dispose();
    }

    /// <summary>A tab with cookies of its own.</summary>
    internal Task<BrowserTab> OpenAsync(string path, ServiceProcess? service = null) =>
        OpenAsync(path, (service ?? Service).Http);

    /// <summary>The same at the service that a client is aimed at.</summary>
    internal async Task<BrowserTab> OpenAsync(string path, HttpClient service)
    {
        Assert.SkipWhen(_browser is null, "This test needs chromium: run tests/run, which fetches it.");
        var site = service.BaseAddress!.ToString();
        var tab = new BrowserTab(await _browser.NewPageAsync(new() { BaseURL = site }), site);
        await tab.Page.GotoAsync(path);
        return tab;
    }

    /// <summary>Rows of time, speed and fuel. Ends when their windows can be read.</summary>
    internal async Task PostAsync(string ship, string rows)
    {
        using var answer = await Service.PostAsync(Uri.EscapeDataString(ship), Api.ApiFixture.Header + rows);
        answer.EnsureSuccessStatusCode();
        Assert.NotEmpty(await Service.WindowsAsync(Uri.EscapeDataString(ship), "year"));
    }

    private async Task LaunchAsync(string chromium)
    {
        Assertions.SetDefaultExpectTimeout(30_000);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Offline });
    }
}
