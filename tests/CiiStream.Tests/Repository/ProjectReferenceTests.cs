using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Repository;

/// <summary>Holds the projects to their layers, both as their files declare them and as they were compiled.</summary>
public class ProjectReferenceTests
{
    // A project may also use whatever those in its row may use.
    private static readonly Dictionary<string, string[]> MayReference = new()
    {
        ["Core"] = [],
        ["Pipeline"] = ["Core"],
        ["Sources"] = ["Core"],
        ["Models"] = ["Core"],
        ["Storage"] = ["Core"],
        ["Simulation"] = ["Core"],
        ["Training"] = ["Models"],
        ["Service"] = ["Pipeline", "Sources", "Storage", "Models"],
        ["Analysis"] = ["Sources", "Storage", "Training"],
        ["Web"] = ["Service", "Analysis"],
        ["App"] = ["Web", "Simulation"],
    };

    public static TheoryData<string> Projects => [.. MayReference.Keys];

    [Fact]
    public void Every_project_has_a_layer_and_a_test_folder_and_is_in_the_solution()
    {
        var projects = Directory.GetFiles(Path.Combine(Paths.Repository, "src"), "*.csproj", SearchOption.AllDirectories);
        var solution = File.ReadAllText(Path.Combine(Paths.Repository, "CiiStream.sln"));

        Assert.Equal(MayReference.Keys.Order(), projects.Select(ProjectAt).Order());
        Assert.All(projects, path => Assert.Contains(Path.GetFileName(path), solution));
        Assert.Empty(MayReference.Keys.Except(TestFolders()));
    }

    [Fact]
    public void Test_folders_mirror_the_projects() =>
        Assert.Empty(TestFolders().Except([.. MayReference.Keys, "Compatibility", "Grafana", "Repository", "Support"]));

    [Theory]
    [MemberData(nameof(Projects))]
    public void Project_references_only_the_layers_below_it(string project)
    {
        Assert.Empty(Items(project, "ProjectReference").Select(ProjectAt).Except(Below(project)));
        Assert.Empty(ProjectsUsedBy(project).Except(Below(project)));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Internals_are_granted_only_to_tests_and_to_projects_that_use_the_assembly(string project)
    {
        var users = MayReference.Keys.Where(other => ProjectsUsedBy(other).Contains(project)).Select(AssemblyOf);
        var granted = Assembly.Load(AssemblyOf(project)).GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(grant => grant.AssemblyName).ToList();

        Assert.Equal(Items(project, "InternalsVisibleTo").Order(), granted.Order());
        Assert.Empty(granted.Except([.. users, "CiiStream.Tests", "CiiStream.Benchmarks"]));
    }

    [Fact]
    public void Core_has_no_Rx_and_no_input_or_output()
    {
        string[] barred = ["System.Reactive.", "System.IO.", "System.Net.", "System.Console", "System.Diagnostics.Process"];
        var types = TypesUsedBy("Core");

        Assert.Contains("System.Math", types);
        Assert.All(barred, prefix => Assert.DoesNotContain(types, type => type.StartsWith(prefix, StringComparison.Ordinal)));
        Assert.Equal(["MathNet.Numerics"], AssembliesUsedBy("Core").Where(name => name.Split('.')[0] is not "System"));
    }

    [Fact]
    public void Web_uses_only_the_values_that_the_store_gives_and_never_the_store_or_its_tables()
    {
        var stored = TypesUsedBy("Web").Where(type => type.StartsWith("CiiStream.Storage.Sqlite.", StringComparison.Ordinal))
            .Select(name => Type.GetType($"{name}, CiiStream.Storage", throwOnError: true)!).ToList();

        Assert.NotEmpty(stored);
        Assert.DoesNotContain(stored, type => !IsValue(type));
        Assert.DoesNotContain("Microsoft.Data.Sqlite", AssembliesUsedBy("Web"));

        static bool IsValue(Type type) =>
            type.IsEnum || type.IsAssignableTo(typeof(Exception)) || type.GetMethod("op_Equality") is not null;
    }

    [Fact]
    public void Only_Web_and_App_use_ASP_NET_Core() => Assert.Equal(["Web", "App"], MayReference.Keys.Where(project =>
        AssembliesUsedBy(project).Exists(name => name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal))));

    private static IEnumerable<string> Below(string project) =>
        MayReference[project].SelectMany(next => Below(next).Append(next));

    private static string AssemblyOf(string project) => project is "App" ? "ciistream" : $"CiiStream.{project}";

    private static string ProjectAt(string path) => Path.GetFileNameWithoutExtension(path)["CiiStream.".Length..];

    private static IEnumerable<string> TestFolders() =>
        new DirectoryInfo(Path.Combine(Paths.Repository, "tests", "CiiStream.Tests")).GetDirectories()
            .Where(folder => folder.Name is not "obj" && folder.EnumerateFiles("*.cs", SearchOption.AllDirectories).Any())
            .Select(folder => folder.Name);

    private static IEnumerable<string> Items(string project, string kind) =>
        XDocument.Load(Path.Combine(Paths.Repository, "src", $"CiiStream.{project}", $"CiiStream.{project}.csproj"))
            .Descendants(kind).SelectMany(item => item.Attribute("Include")!.Value.Split(';'));

    private static IEnumerable<string> ProjectsUsedBy(string project) =>
        MayReference.Keys.IntersectBy(AssembliesUsedBy(project), AssemblyOf);

    private static List<string> AssembliesUsedBy(string project) => Read(project, metadata =>
        metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)));

    private static List<string> TypesUsedBy(string project) => Read(project, metadata =>
        metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"));

    private static List<string> Read(string project, Func<MetadataReader, IEnumerable<string>> query)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{AssemblyOf(project)}.dll")));
        return [.. query(file.GetMetadataReader())];
    }
}
