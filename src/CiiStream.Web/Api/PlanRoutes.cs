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
    private static readonly string[] YearParameters =
        ["year", "speed_from", "docking", "docking_days", "fuel", "fuel_share", "fuel_from", "clean_hull", "target"];

    public static void MapPlans(this IEndpointRouteBuilder api)
    {
        api.MapGet("/ships/{id}/plan", PlanAsync).WithTags("Results")
            .WithSummary("Where the year ends under a plan, and the highest speed that earns the target.");
        api.MapGet("/ships/{id}/plan/years", ShipYearsAsync).WithTags("Results")
            .WithSummary("Three years under a plan: the required and the expected CII, and what reaches the target.");
        api.MapGet("/plan/years", FleetYearsAsync).WithTags("Results").WithSummary("The same three years for every ship.");
        api.MapGet("/ships/{id}/plan/route", RouteAsync).WithTags("Results")
            .WithSummary("The time, fuel and CO2 of each leg of a route and, last, of all of it, with the effect on the year.");
    }

    private static async Task<Field[][]> RouteAsync(
        string id, [AsParameters] RouteQuery query, HttpRequest request, Fleet fleet, PlanService plans)
    {
        if (YearParameters.FirstOrDefault(request.Query.ContainsKey) is { } name)
        {
            throw new Problem(400, $"{name} is for a year's plan, and not for a route. Leave it out. depart dates the route.");
        }

        return [.. (await plans.EvaluateRouteAsync(fleet.Named(id), query.ToItinerary())).Rows];
    }

    private static async Task<Field[][]> ShipYearsAsync(
        string id, [AsParameters] PlanQuery query, Fleet fleet, PlanService plans) =>
        [.. (await plans.ThreeYearsAsync([fleet.Named(id)], query.ToPlan(fleet))).SelectMany(plan => plan.Rows)];

    private static async Task<Field[][]> FleetYearsAsync([AsParameters] PlanQuery query, Fleet fleet, PlanService plans) =>
        [.. (await plans.ThreeYearsAsync(fleet.Ships, query.ToPlan(fleet))).SelectMany(plan => plan.Rows)];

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
    [property: FromQuery(Name = "speed_from"), Description("The date from which the speed holds.")] string? SpeedFrom,
    [property: FromQuery(Name = "year"), Description("The year to plan, or the first of three.")] string? Year,
    [property: FromQuery(Name = "docking"), Description("The first day of a docking.")] string? Docking,
    [property: FromQuery(Name = "docking_days"), Description("Its days out of service. Default: 14.")] string? DockingDays,
    [property: FromQuery(Name = "fuel_from"), Description("The date from which the grade is burned.")] string? FuelFrom,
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
        SpeedFrom = Parameters.Time("speed_from", SpeedFrom),
        Year = (int?)Parameters.PositiveInteger("year", Year, Plan.MaxYear),
        Docking = Parameters.Time("docking", Docking),
        DockingDays = Parameters.Number("docking_days", DockingDays, 0, Plan.MaxDockingDays),
        FuelFrom = Parameters.Time("fuel_from", FuelFrom),
        PortDays = Parameters.Number("port_days", PortDays, 0, 366),
        Fuel = string.IsNullOrEmpty(Fuel) ? null : fleet.Grade(Fuel),
        FuelShare = Parameters.Number("fuel_share", FuelShare, 0, 1),
        TrimM = Parameters.Number("trim", Trim, -Signals.MaxTrimM, Signals.MaxTrimM),
        HullGain = Parameters.Number("clean_hull", CleanHull, 0, Plan.MaxHullGain * 100) / 100,
        Target = string.IsNullOrEmpty(Target) ? null : ParseTarget(Target),
    };

    private static Rating ParseTarget(string text) => Vocabulary.Parse<Rating>(text)
        ?? throw new Problem(400, $"target cannot be {Vocabulary.Quote(text)}. Give A, B, C or D.");
}
