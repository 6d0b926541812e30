using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Web.Api;

namespace CiiStream.Web.Site;

/// <summary>One request for a page: what was typed, and which ships its token may see.</summary>
internal sealed class PageRequest(HttpContext http, Fleet fleet, Grant grant, Form form)
{
    private const int MaxShipsInList = 200;

    public Form Form => form;

    public const string OnlyReads = "This token only reads. Sign out, and sign in with a write token.";

    public bool MayWrite => grant.Right is Right.Write;

    public bool SeesFleet => grant.Ship is null;

    public IReadOnlyList<Ship> Ships => grant.Ship is { } own ? [fleet.Choose(own)] : fleet.Ships;

    /// <summary>The one in the address.</summary>
    public Ship Ship => http.GetRouteValue("id") is string id ? Find(id) ?? throw new Problem(404, Unknown(id)) : Ships[0];

    /// <summary>The one that the form names, else the first. A wrong id is refused on the form.</summary>
    public Ship ChooseShip()
    {
        if (form["ship"] is not { } id)
        {
            return Ships[0];
        }

        if (Find(id) is not { } ship)
        {
            if (form.IsPosted)
            {
                throw new Problem(404, Unknown(id));
            }

            form.Refuse("ship", Unknown(id));
            return Ships[0];
        }

        return ship;
    }

    /// <summary>With a form that shows this page for another ship.</summary>
    public Html Heading(string title, Ship chosen, Html lead) => Html.Of($"""
        <div class="heading">
          <div><h1>{title}</h1><p class="quiet">{lead}</p></div>
          <form class="chooser" action="{http.Request.Path}" data-plain>
            {(Ships.Count <= MaxShipsInList
              ? form.Select("ship", "Ship", Ships.Select(ship => (ship.Id, ship.Title())), chosen.Id)
              : form.Input("ship", "Ship's id", chosen.Id))}
            <button>Show</button>
          </form>
        </div>
        """);

    private static string Unknown(string id) => $"There is no ship {Vocabulary.Quote(id)} here. Find its id on the fleet page.";

    private Ship? Find(string id) => fleet.Find(id) is { } ship && (grant.Ship ?? ship.Id) == ship.Id ? ship : null;
}
