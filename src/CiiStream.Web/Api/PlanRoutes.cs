using System.ComponentModel;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using Microsoft.AspNetCore.Mvc;

namespace CiiStream.Web.Api;

internal static class PlanRoutes
{
    public static void MapPlans(this IEndpointRouteBuilder api)
    {
        api.MapGet("/ships/{id}/plan", PlanAsync).WithTags("Results")
            .WithSummary("Where the year ends under a plan, and the highest speed that earns the target.");
        api.MapGet("/ships/{id}/plan/route", RouteAsync).WithTags("Results")
            .WithSummary("The time, fuel and CO2 of each leg of a route and, last, of all of it, with the effect on the year.");
    }

    private static async Task<Field[][]> RouteAsync(
        string id, [AsParameters] RouteQuery query, Fleet fleet, PlanService plans) =>
        [.. (await plans.EvaluateRouteAsync(fleet.Named(id), query.ToItinerary())).Rows];

    private static async Task<Field[]> PlanAsync(
        string id, [AsParameters] PlanQuery query, HttpRequest request, Fleet fleet, PlanService plans) =>
        request.Query.ContainsKey("waypoint") || request.Query.ContainsKey("distance")
        ? throw new Problem(400, "Waypoints or a distance make a route. Ask .../plan/route for it.")
        : [.. (await plans.EvaluateAsync(fleet.Named(id), query.ToPlan(fleet))).Fields];
}

// The attributes are on the properties because the OpenAPI generator fails on a description of a constructor's parameter.

/// <summary>A plan as it was typed. What is blank stays as it is.</summary>
internal sealed record PlanQuery(
    [property: FromQuery(Name = "speed"), Description("Knots under way.")] string? Speed,
    [property: FromQuery(Name = "port_days"), Description("Days in port, in all that is left of the year.")] string? PortDays,
    [property: FromQuery(Name = "fuel"), Description("The grade to burn for propulsion.")] string? Fuel,
    [property: FromQuery(Name = "fuel_share"), Description("That grade's share of the energy, 0 to 1.")] string? FuelShare,
    [property: FromQuery(Name = "trim"), Description("Metres by the stern.")] string? Trim,
    [property: FromQuery(Name = "clean_hull"), Description("The per cent of propulsion that cleaning saves.")] string? CleanHull,
    [property: FromQuery(Name = "target"), Description("The rating to earn, A to D.")] string? Target)
{
    public Plan ToPlan(Fleet fleet) => new()
    {
        SpeedKn = Parameters.Number("speed", Speed, Plan.MinSpeedKn, Signals.MaxSpeedKn),
        PortDays = Parameters.Number("port_days", PortDays, 0, 366),
        Fuel = string.IsNullOrEmpty(Fuel) ? null : fleet.Grade(Fuel),
        FuelShare = Parameters.Number("fuel_share", FuelShare, 0, 1),
        TrimM = Parameters.Number("trim", Trim, -Signals.MaxTrimM, Signals.MaxTrimM),
        HullGain = Parameters.Number("clean_hull", CleanHull, 0, Plan.MaxHullGain * 100) / 100 ?? 0,
        Target = string.IsNullOrEmpty(Target) ? null : ParseTarget(Target),
    };

    private static Rating ParseTarget(string text) => Vocabulary.Parse<Rating>(text)
        ?? throw new Problem(400, $"target cannot be {Vocabulary.Quote(text)}. Give A, B, C or D.");
}
