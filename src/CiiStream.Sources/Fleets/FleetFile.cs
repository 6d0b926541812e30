using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Fleets;

/// <summary>Reads the TOML file that describes ships, their logs and their fuels.</summary>
internal static class FleetFile
{
    private const int MaxBytes = 32 * 1024 * 1024;
    private const int MaxErrorsShown = 20;

    /// <exception cref="InputException">The file cannot be understood. The message gives each mistake with its line.</exception>
    public static Fleet Load(string path) => Parse(ReadText(path), path);

    private static string ReadText(string path)
    {
        using var bytes = InputFile.Open(path);
        if (bytes.Length > MaxBytes)
        {
            throw new InputException($"{path}: a fleet file can hold {MaxBytes >> 20} MB. Is this a log? Give the TOML file.");
        }

        using var text = TextDecoding.Open(bytes, path, out _);
        return text.ReadToEnd();
    }

    /// <inheritdoc cref="Load"/>
    public static Fleet Parse(string text, string name)
    {
        List<(int Line, string Text)> errors = [];
        var fleet = new TomlTree(errors).Parse(text.ReplaceLineEndings("\n")) is { } root ? Read(root, name) : null;
        if (fleet is not null && errors.Count == 0)
        {
            return fleet;
        }

        var lines = errors.Distinct().OrderBy(mistake => mistake.Line)
            .Select(each => $"{name}, line {each.Line}: {each.Text}").ToList();
        var more = lines.Count > MaxErrorsShown ? $"\n... and {lines.Count - MaxErrorsShown} more." : "";
        throw new InputException(string.Join('\n', lines.Take(MaxErrorsShown)) + more);
    }

    private static Fleet Read(Section root, string name)
    {
        var grades = GradeSection.ReadAll(root);
        var layouts = root.NamedTables("layout")
            .ToDictionary(table => table.Name, table => LayoutSection.Read(table.Name, table.Section, grades));

        var ships = new OrderedDictionary<string, (Ship, List<Layout>)>(StringComparer.OrdinalIgnoreCase);
        var sections = root.List<Section>("ship", "written as [[ship]], once for each ship");
        HashSet<int> mmsis = [];
        HashSet<int> imos = [];
        foreach (var section in sections)
        {
            if (ShipSection.Read(section, layouts, grades) is not var (ship, layout))
            {
                continue;
            }

            if (ship.Mmsi is { } mmsi && !mmsis.Add(mmsi))
            {
                section.Refuse("mmsi", $"another ship has the mmsi {mmsi}. Give each its own.");
            }

            if (ship.Imo is { } imo && !imos.Add(imo))
            {
                section.Refuse("imo", $"another ship has the imo {imo}. Give each its own.");
            }

            if (!ships.TryAdd(ship.Id, (ship, layout)))
            {
                section.Refuse("id", $"another ship has the id {Vocabulary.Quote(ship.Id)}. Give each its own.");
            }
        }

        if (sections.Count == 0)
        {
            root.Refuse("there is no ship. Add a [[ship]] with its id, type, dwt or gt, and layout.");
        }

        root.RefuseUnknownKeys();
        return new(name, ships, grades);
    }
}
