using System.Runtime.CompilerServices;
using System.Text.Json;

namespace CiiStream.Core.Text;

/// <summary>The words that users type and read: enum members in snake case, and help with a misspelt one.</summary>
internal static class Vocabulary
{
    public static string Name<T>(this T value) where T : struct, Enum => WordsOf<T>.All.ByValue[Unsafe.BitCast<T, int>(value)];

    public static IReadOnlyCollection<string> Names<T>() where T : struct, Enum => WordsOf<T>.All.ByName.Keys;

    public static T? Parse<T>(string word) where T : struct, Enum =>
        WordsOf<T>.All.ByName.TryGetValue(word.Trim(), out var value) ? Unsafe.BitCast<int, T>(value) : null;

    /// <summary>A sentence that offers the known word nearest to an unknown one, or lists them when none is near.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        const int MostListed = 40;
        var words = known.ToList();
        var nearest = word.Length <= 100 ? words.MinBy(candidate => EditDistance(word, candidate)) : null;
        var list = string.Join(", ", words.Take(MostListed).Select(Printable)) + (words.Count > MostListed ? ", ..." : "");
        return nearest is not null && word.Length > 3 && EditDistance(word, nearest) <= Math.Max(2, word.Length / 3)
            ? $"Did you mean {Quote(nearest)}?"
            : $"Choose from: {list}.";
    }

    /// <summary>A user's text for use in a message: quoted, shortened, and without control characters.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"\"{Printable(text.Length > 60 ? $"{text[..57]}..." : text.ToString())}\"";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0];
            row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var substitution = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }

    private static class WordsOf<T> where T : struct, Enum
    {
        public static readonly Words All = new(typeof(T));
    }

    // Not generic: dictionaries of each enum's own would be compiled anew at every start.
    private sealed class Words
    {
        public Words(Type type)
        {
            foreach (var value in (int[])Enum.GetValuesAsUnderlyingType(type))
            {
                var name = JsonNamingPolicy.SnakeCaseLower.ConvertName(Enum.GetName(type, value)!);
                ByValue[value] = name;
                ByName[name] = value;
            }
        }

        public Dictionary<int, string> ByValue { get; } = [];

        public Dictionary<string, int> ByName { get; } = new(StringComparer.OrdinalIgnoreCase);
    }
}
