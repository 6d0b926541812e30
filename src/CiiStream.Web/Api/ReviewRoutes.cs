using System.ComponentModel;
using CiiStream.Analysis.Reviews;
using CiiStream.Core.Text;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Web.Api;

/// <summary>The routes of the review list and of the decisions on it.</summary>
internal static class ReviewRoutes
{
    public static void MapReview(this IEndpointRouteBuilder api)
    {
        var ship = api.MapGroup("/ships/{id}").WithTags("Review");
        ship.MapGet("/review", ListAsync).WithSummary("Doubtful reports and days, the largest error of the year's CII first.");
        ship.MapGet("/decisions", Decisions).WithSummary("The decisions on record, newest first.");
        ship.MapPost("/decisions", DecideAsync).TakesJson<DecisionRequest>()
            .WithSummary("Confirm, correct or overrule an entry of the review list.");
        ship.MapDelete("/decisions/{decision}", WithdrawAsync).WithSummary("Withdraw a decision. It stays on record.");
    }

    private static async Task<Field[][]> ListAsync(
        string id, [Description("Default: every year.")] string? year, [Description(Parameters.Page)] string? page,
        [Description(Parameters.Limit)] string? limit, Fleet fleet, ReviewService review, HttpContext http)
    {
        var entries = await review.ListAsync(fleet.Named(id), Parameters.PositiveInteger("year", year, 9_999));
        return [.. Parameters.PageOf(entries, page, limit, http).Select(entry => entry.Fields)];
    }

    private static List<DecisionView> Decisions(
        string id, [Description(Parameters.Page)] string? page, [Description(Parameters.Limit)] string? limit,
        Fleet fleet, StoreReader store, HttpContext http) =>
        Parameters.PageOf(store.Read(db => db.Decisions(fleet.Named(id))).Select(DecisionView.Of), page, limit, http);

    private static async Task<DecisionView> DecideAsync(string id, Fleet fleet, ReviewService review, HttpRequest request) =>
        DecisionView.Of(await review.DecideAsync(fleet.Named(id), await ReadAsync(request)));

    private static async Task<DecisionView> WithdrawAsync(string id, string decision, Fleet fleet, ReviewService review) =>
        DecisionView.Of(await review.WithdrawAsync(fleet.Named(id), decision));

    private static Task<DecisionRequest> ReadAsync(HttpRequest request) => request.ReadSmallJsonAsync<DecisionRequest>(
        "Send a JSON object with the texts entry and action, and optionally the numbers fuel_t and distance_nm "
            + "and the text note.");
}

[Description("A decision on record.")]
internal sealed record DecisionView(
    long Decision,
    DateTime Made,
    string Entry,
    [property: Description("The last date of a run of days; else null.")] DateOnly? LastDay,
    [property: Description("confirm, correct or overrule.")] string Action,
    [property: Description("The tonnes that count in place of the report's.")] double? FuelT,
    [property: Description("The miles that count in place of the report's.")] double? DistanceNm,
    double ReportedFuelT,
    double ReportedDistanceNm,
    [property: Description("The version of the report that was decided on; null for a run of days.")] double[]? Version,
    string? Note,
    [property: Description("When it was withdrawn; null while it stands.")] DateTime? Withdrawn)
{
    public static DecisionView Of(DecisionRecord record) => new(
        record.Id, record.Made, record.Entry, record.Decisions is [_, .., var last] ? DateOnly.FromDateTime(last.Time) : null,
        record.First.Action.Name(), record.First.FuelTonnes, record.First.DistanceNm,
        record.Reported.FuelTonnes, record.Reported.DistanceNm,
        record.Decisions is [{ Version: { } version }] ? [version.FuelTonnes, version.DistanceNm] : null,
        record.Note, record.Withdrawn);
}
