using System.Collections.Concurrent;
using System.Text;
using Microsoft.Playwright;

namespace CiiStream.Tests.Web.Pages;

/// <summary>A browser's tab. Closing it fails the test after a console error, a dialog or a request to another host.</summary>
internal sealed class BrowserTab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public BrowserTab(IPage page, string site)
    {
        Page = page;
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Dialog += (_, dialog) => _faults.Enqueue($"Dialog: {dialog.Message}");
        page.Console += (_, line) => NoteIf(line.Type is "error", line.Text);
        page.Request += (_, request) => NoteIf(!request.Url.StartsWith(site, StringComparison.Ordinal), request.Url);
    }

    public IPage Page { get; }

    /// <summary>A part of the console errors that the test brings about on purpose.</summary>
    public string? Provoked { get; set; }

    public static FilePayload Csv(string name, string text) =>
        new() { Name = name, MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(text) };

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector));

    /// <summary>Waits until the element holds this text.</summary>
    public Task SeesAsync(string selector, string text) => Expect(selector).ToContainTextAsync(text);

    public Task PressAsync(string text) => Page.Locator($":is(a, button):text-is('{text}')").ClickAsync();

    public Task ChooseFileAsync(string name, string text) => Page.Locator("#file").SetInputFilesAsync(Csv(name, text));

    public async Task<string[]> DownloadLinesAsync()
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => PressAsync("Download as CSV"));
        Assert.EndsWith(".csv", download.SuggestedFilename);
        return await File.ReadAllLinesAsync(await download.PathAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.DoesNotContain(_faults, fault => Provoked is null || !fault.Contains(Provoked, StringComparison.Ordinal));
    }

    private void NoteIf(bool isFault, string text)
    {
        if (isFault)
        {
            _faults.Enqueue(text);
        }
    }
}
