using System.Globalization;
using System.Text.RegularExpressions;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Repository;

/// <summary>The program in each library's README is compiled as ReadmeExample.cs in the library's test folder.</summary>
[Collection<ProcessWideState>]
public class PackageReadmeTests
{
    [Theory]
    [InlineData("Core")]
    [InlineData("Pipeline")]
    [InlineData("Models")]
    public void Example_is_the_code_that_is_compiled(string library)
    {
        var lines = File.ReadAllLines(Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", library, "ReadmeExample.cs"));
        var usings = lines.TakeWhile(line => line != "");
        var body = lines.SkipWhile(line => line != "    {").Skip(1).SkipLast(2).Select(line => line == "" ? "" : line[8..]);

        Assert.Equal(string.Join('\n', [.. usings, "", .. body, ""]), Block(library, "csharp"));
    }

    // 6,000 × 3.114 × 1e6 / (82,000 × 60,000) = 3.798. Required: 4745 × 82,000^-0.622 × 0.89 = 3.709, and C ends at 3.93.
    [Fact]
    public void Core_example_prints_what_its_readme_says() =>
        Assert.Equal(Block("Core", "text"), OutputOf(Core.ReadmeExample.Run));

    // 28.8 t and 36 t over 288 nm a day give 3.798 and 4.747. Their mean, 4.27, is below the end of D at 4.38.
    [Fact]
    public void Pipeline_example_prints_what_its_readme_says() =>
        Assert.Equal(Block("Pipeline", "text"), OutputOf(Pipeline.ReadmeExample.Run));

    // The figure changes when the models are trained again. A laden Capesize burns 25 to 50 t a day at 11.5 kn.
    [Fact]
    public void Models_example_prints_a_believable_prediction()
    {
        var printed = Regex.Match(OutputOf(Models.ReadmeExample.Run), @"^Burned 36 t, expected (\d+) t\n$");

        Assert.True(printed.Success);
        Assert.InRange(int.Parse(printed.Groups[1].Value, CultureInfo.InvariantCulture), 25, 50);
    }

    private static string Block(string library, string language)
    {
        var readme = File.ReadAllText(Path.Combine(Paths.Repository, "src", $"CiiStream.{library}", "README.md"));
        return Assert.Single(Regex.Matches(readme.ReplaceLineEndings("\n"), $"(?s)```{language}\n(.*?)```")).Groups[1].Value;
    }

    private static string OutputOf(Action example)
    {
        var (console, directory) = (Console.Out, Environment.CurrentDirectory);
        using var output = new StringWriter { NewLine = "\n" };
        try
        {
            Console.SetOut(output);
            Environment.CurrentDirectory = Paths.Repository;
            example();
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = directory;
        }
    }
}
