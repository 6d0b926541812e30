using System.ComponentModel;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using Microsoft.AspNetCore.Mvc;

namespace CiiStream.Web.Api;

/// <summary>A route or a proposed voyage as it was typed.</summary>
internal sealed record RouteQuery(
    [property: FromQuery(Name = "waypoint"), Description("LAT,LON or LAT,LON,KN; once for each, in order.")] string[] Waypoints,
    [property: FromQuery(Name = "distance"), Description("Nautical miles, in place of waypoints.")] string? Distance,
    [property: FromQuery(Name = "depart"), Description("A date or a time. Default: where the ship's data ends.")] string? Depart,
    [property: FromQuery(Name = "speed"), Description("Knots, until a waypoint gives another speed.")] string? Speed,
    [property: FromQuery(Name = "draft"), Description("Metres.")] string? Draft,
    [property: FromQuery(Name = "load"), Description("laden or ballast, in place of a draft.")] string? Load,
    [property: FromQuery(Name = "trim"), Description("Metres by the stern.")] string? Trim,
    [property: FromQuery(Name = "port_days"), Description("Days in port after the arrival.")] string? PortDays)
{
    public Itinerary ToItinerary() =>
        Itinerary.Of(Parameters.Number("distance", Distance, Itinerary.MinDistanceNm, Itinerary.MaxDistanceNm), Waypoints) with
        {
            Departure = Parameters.Time("depart", Depart),
            SpeedKn = Parameters.Number("speed", Speed, Plan.MinSpeedKn, Signals.MaxSpeedKn),
            DraftM = Parameters.Number("draft", Draft, Signals.MinDraftM, Signals.MaxDraftM),
            Load = string.IsNullOrEmpty(Load) ? null : ParseLoad(Load),
            TrimM = Parameters.Number("trim", Trim, -Signals.MaxTrimM, Signals.MaxTrimM),
            PortDays = Parameters.Number("port_days", PortDays, 0, Itinerary.MaxDays),
        };

    private static Load ParseLoad(string text) => Vocabulary.Parse<Load>(text)
        ?? throw new Problem(400, $"load cannot be {Vocabulary.Quote(text)}. Give laden or ballast.");
}
