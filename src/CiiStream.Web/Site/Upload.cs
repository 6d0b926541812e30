using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Layouts;

namespace CiiStream.Web.Site;

/// <summary>The file that came with a form, unpacked.</summary>
internal sealed record Upload(string Name, byte[] Bytes)
{
    /// <exception cref="Core.InputException">There is none, or it is damaged.</exception>
    /// <exception cref="TooLargeException">It holds more than <paramref name="maxBytes"/>.</exception>
    public static async Task<Upload> OfAsync(Form form, int maxBytes, IReadOnlyList<Layout> layouts)
    {
        var file = form.File ?? throw new Core.InputException("Choose a file first.");
        var name = Vocabulary.Printable(Path.GetFileName(file.FileName[^Math.Min(100, file.FileName.Length)..]));
        if (file.Length > maxBytes)
        {
            throw new TooLargeException($"{name}: the file can hold {maxBytes >> 20} MB. Send it in parts.");
        }

        using var sent = new MemoryStream();
        await file.CopyToAsync(sent);
        return new(name, Unpacking.Unpack(sent.ToArray(), name, maxBytes, layouts));
    }
}
