using CiiStream.Sources.Fleets;
using CiiStream.Web.Api;
using CiiStream.Web.Pages;
using CiiStream.Web.Site;

namespace CiiStream.Web.Wiring;

internal interface IPage
{
    /// <summary>A <see cref="View"/>, a download or a redirection. Whatever it throws is shown as a page too.</summary>
    Task<IResult> AnswerAsync(PageRequest visit);
}

/// <summary>The pages are links and forms, drawn on the server. Scripts only keep them fresh and draw the charts.</summary>
internal static class WebWiring
{
    public static IServiceCollection AddPages(this IServiceCollection services, bool isSimulated) =>
        services.AddSingleton(all => ActivatorUtilities.CreateInstance<PageLayout>(all, isSimulated)).AddSingleton<Standings>();

    /// <summary>Pages ask for a token themselves, with a form.</summary>
    public static void UsePages(this WebApplication app, Tokens tokens)
    {
        var fleet = app.Services.GetRequiredService<Fleet>();
        var signIn = new CookieSignIn(tokens);
        var pages = app.MapGroup("").Needs(Right.None).ExcludeFromDescription();

        Map<FleetPage>("/", "GET");
        Map<ShipPage>("/ships/{id}", "GET");
        Map<WindowsDownload>("/ships/{id}/windows.csv", "GET");
        Map<ReportDownload>("/ships/{id}/report", "GET");
        Map<ReviewPage>("/ships/{id}/review", "GET", "POST");
        Map<AcknowledgementPage>("/ships/{id}/acknowledgement", "POST");
        Map<PlanPage>("/plan", "GET");
        Map<ThreeYearsPage>("/plan/years", "GET");
        Map<VoyagePlanPage>("/ships/{id}/voyage-plan", "GET", "POST");
        Map<PredictPage>("/predict", "GET", "POST");
        Map<ImportPage>("/import", "GET", "POST");
        Map<ModelsPage>("/models", "GET");
        pages.MapMethods(CookieSignIn.SignInPath, ["GET", "POST"], SignInAsync);
        pages.MapPost(CookieSignIn.SignOutPath, CookieSignIn.SignOutAsync);
        pages.MapGet("/assets/{name}", Assets.SendAsync);

        app.Use((http, next) => http.GetEndpoint() is null && IsBrowsing(http.Request)
            ? AnswerAsync(http, () => throw new Problem(404, "There is no such page."))
            : next(http));

        Task SignInAsync(HttpContext http) => AnswerAsync(http, () => signIn.SignInAsync(http));

        void Map<TPage>(string pattern, params string[] methods)
            where TPage : IPage
        {
            var page = ActivatorUtilities.CreateInstance<TPage>(app.Services);
            pages.MapMethods(pattern, methods, VisitAsync);

            Task VisitAsync(HttpContext http) => AnswerAsync(http, async () => signIn.Authenticate(http) is { } grant
                ? await page.AnswerAsync(new(http, fleet, grant, await Form.ReadAsync(http.Request)))
                : CookieSignIn.RedirectToSignIn(http.Request));
        }
    }

    private static bool IsBrowsing(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    private static async Task AnswerAsync(HttpContext http, Func<Task<IResult>> answer)
    {
        IResult result;
        try
        {
            result = await answer();
        }
        catch (Exception error) when (Problem.Of(error) is { Status: not 500 } problem)
        {
            result = View.Of(problem);
        }

        await result.ExecuteAsync(http);
    }
}
