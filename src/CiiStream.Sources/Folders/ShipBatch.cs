using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Folders;

/// <summary>Lines of a file that make a batch of their own: CSV under its header, NMEA, or else NDJSON.</summary>
internal sealed partial record ShipBatch(string Name, List<RawRow> Header, List<RawRow> Rows)
{
    public BatchFormat Format { get; init; } = Header is [] ? BatchFormat.Ndjson : BatchFormat.Csv;

    public byte[] Body => Encoding.UTF8.GetBytes(string.Join('\n', Header.Concat(Rows).Select(line => line.Text)) + "\n");

    /// <summary>Rewrites a message about a line of <see cref="Body"/> so that it gives the line in the file.</summary>
    public string WithFileLine(string message) => message.StartsWith(Name, StringComparison.Ordinal)
        ? Name + LineNumber().Replace(message[Name.Length..], number =>
            Header.Concat(Rows).ElementAt(int.Parse(number.Groups[1].ValueSpan, CultureInfo.InvariantCulture) - 1).Place)
        : message;

    [GeneratedRegex(@"(?<=^, )line (\d+)")]
    private static partial Regex LineNumber();
}
