using CiiStream.Analysis.Markup;
using CiiStream.Core.Text;
using CiiStream.Service.Queries;

namespace CiiStream.Web.Site;

/// <summary>The head, menu and footer that all pages share.</summary>
internal sealed class PageLayout(bool isSimulated, WindowQueries queries)
{
    public Html Render(View view, HttpRequest request) => Html.Of($"""
        <!doctype html>
        <html lang="en" data-theme="{(request.Cookies["theme"] is ("dark" or "light") and var theme ? theme : "")}">
        <head>
          <meta charset="utf-8">
          <meta name="viewport" content="width=device-width, initial-scale=1">
          <title>{view.Title} · CiiStream</title>
          <link rel="icon" href="/assets/icon.svg">
          <link rel="stylesheet" href="/assets/frame.css">
          <link rel="stylesheet" href="/assets/parts.css">
          <script type="module" src="/assets/pages.js"></script>
          {(view.HasCharts ? Html.Of($"""
            <script defer src="/assets/echarts.js"></script><script type="module" src="/assets/charts.js"></script>
            """) : null)}
        </head>
        <body>
          <a class="skip" href="#main">Skip to the content</a>
          <header class="top">
            <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="26" height="26">CiiStream</a>
            <nav aria-label="Pages">{Enum.GetValues<Menu>().Skip(1).Select(entry => Link(entry, view))}</nav>
            {(isSimulated ? Html.Of($"<span class=\"simulated\">Simulated fleet</span>") : null)}
            <button id="theme" type="button">Day / night</button>
            {(CookieSignIn.IsSignedIn(request) ? Html.Of($"""
              <form method="post" action="{CookieSignIn.SignOutPath}" data-plain><button>Sign out</button></form>
              """) : null)}
          </header>
          <p id="link" role="status" hidden></p>
          <main id="main" tabindex="-1" {(view.IsLive ? "data-live" : "")}>{Recomputing(view)}{view.Body}</main>
          <footer>
            All figures are estimates from the ships' own data, and no verified rating. Times are UTC.
            {(isSimulated ? "These ships do not exist: their data is simulated." : null)}
          </footer>
        </body>
        </html>
        """);

    private Html? Recomputing(View view) =>
        view.Status == StatusCodes.Status200OK && queries.Recomputing().Exists(ship => (view.Ship ?? ship.Id) == ship.Id)
            ? Html.Of($"""
                <ul class="notes" role="status"><li>The figures are being recomputed after an upgrade or a change to the fleet
                file. Until that is done, some of them are still the old ones.</li></ul>
                """)
            : null;

    private static Html Link(Menu entry, View view)
    {
        var address = entry is Menu.Fleet ? "/" : HtmlFormat.Address($"/{entry.Name()}", ("ship", view.Ship));
        return Html.Of($"""<a href="{address}" aria-current="{(entry == view.Menu ? "page" : "false")}">{entry}</a>""");
    }
}
