using System.Text.RegularExpressions;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Repository;

/// <summary>Links in the manual, and mentions of its pages elsewhere, lead to files and headings that exist.</summary>
public sealed partial class ManualLinkTests
{
    private static readonly string[] SourceFolders = ["src", "tests", "grafana", "models", ".ci"];

    private static string Readme => Path.Combine(Paths.Repository, "README.md");

    private static string[] Pages => Directory.GetFiles(Path.Combine(Paths.Repository, "docs"), "*.md");

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_heading_that_exist()
    {
        string[] files = [Readme, Path.Combine(Paths.Repository, "models", "README.md"), .. Pages];

        var links = (
            from file in files
            from match in Link().Matches(ProseOf(file))
            let path = match.Groups["path"].Value
            let target = path is "" ? file : Path.Combine(Path.GetDirectoryName(file)!, path)
            select (File: file, Target: target, Anchor: match.Groups["anchor"].Value)).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => AssertExists(link.File, link.Target, link.Anchor));
    }

    [Fact]
    public void Every_page_that_the_source_names_exists()
    {
        var files = SourceFolders.SelectMany(folder => FilesIn(Path.Combine(Paths.Repository, folder)))
            .Concat(Directory.GetFiles(Paths.Repository));

        var mentions = (
            from file in files
            from match in Mention().Matches(File.ReadAllText(file))
            let target = Path.Combine(Paths.Repository, match.Groups["path"].Value)
            select (File: file, Target: target, Anchor: match.Groups["anchor"].Value)).ToList();

        Assert.NotEmpty(mentions);
        Assert.All(mentions, mention => AssertExists(mention.File, mention.Target, mention.Anchor));
    }

    [Fact]
    public void Readme_lists_every_page()
    {
        var readme = File.ReadAllText(Readme);

        Assert.All(Pages, page => Assert.Contains($"](docs/{Path.GetFileName(page)})", readme));
    }

    private static void AssertExists(string source, string target, string anchor)
    {
        Assert.True(Path.Exists(target), $"{source} names {target}, which does not exist.");
        if (anchor is not "")
        {
            Assert.True(AnchorsOf(target).Contains(anchor), $"{source} names #{anchor}, which is no heading of {target}.");
        }
    }

    // GitHub's rule: lower case, no punctuation, and hyphens for spaces.
    private static IEnumerable<string> AnchorsOf(string page) =>
        from heading in Heading().Matches(ProseOf(page))
        select Punctuation().Replace(heading.Groups[1].Value.ToLowerInvariant(), "").Replace(' ', '-');

    private static string ProseOf(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    private static IEnumerable<string> FilesIn(string folder) =>
        Directory.GetDirectories(folder)
            .Where(child => Path.GetFileName(child) is not ("bin" or "obj" or "TestResults"))
            .SelectMany(FilesIn)
            .Concat(Directory.GetFiles(folder));

    [GeneratedRegex(@"\]\((?!https?:)(?<path>[^)#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<path>docs/[\w-]+\.md)(#(?<anchor>[\w-]+))?")]
    private static partial Regex Mention();

    [GeneratedRegex(@"^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("^```.*?^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
