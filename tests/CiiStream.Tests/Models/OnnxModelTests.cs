using System.Runtime.InteropServices;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Models;
using CiiStream.Tests.Support;
using CiiStream.Training;
using Google.Protobuf;

namespace CiiStream.Tests.Models;

public class OnnxModelTests
{
    private static readonly LinearRegressor Doubling = new(new([0], [1]), [2], 0);

    [Fact]
    public void Telemetry_switch_is_set_once_a_model_is_loaded()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has one environment for managed and native code.");
        using var model = OnnxModel.Load(OnnxGraph.Export(Doubling, new()), "m.onnx");
        Assert.Equal("1", Marshal.PtrToStringUTF8(NativeVariable("ORT_DISABLE_TELEMETRY\0"u8.ToArray())));
    }

    [Fact]
    public void No_code_but_OnnxSessions_starts_the_runtime()
    {
        var starters = Directory.EnumerateFiles(Path.Combine(Paths.Repository, "src"), "*.cs", SearchOption.AllDirectories)
            .Where(path => File.ReadAllText(path).Contains("using Microsoft.ML.OnnxRuntime"));
        Assert.Equal(["OnnxModel.cs", "OnnxSessions.cs", "Signature.cs"], starters.Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1e300)]
    public void Forest_gives_no_plausible_number_for_a_feature_that_is_none(double feature)
    {
        using var forest = OnnxModel.Load(Paths.Shared("data/onnx/extra_trees_regressor.onnx"));
        Assert.Equal(114.41578554, forest.Predict([0.2, 4, 2, 6])!.Value, 1e-4);
        Assert.Null(forest.Predict([0.2, feature, 2, 6]));
    }

    [Fact]
    public void Card_comes_back_from_the_file()
    {
        var ship = new ModelShip("Åland", ShipType.RoroCargo, Gt: 14_052, Advice: new() { MaxTrimM = 1, MaxWindMs = null });
        var card = new ModelCard { Features = ["speed, \"mean\""], Target = "cii", Ship = ship, Note = "Simulated." };
        using var model = OnnxModel.Load(OnnxGraph.Export(Doubling, card), "m.onnx");
        Assert.Equal(card.Features, model.Card.Features);
        Assert.Equal(("cii", ship, "Simulated."), (model.Card.Target, model.Card.Ship, model.Card.Note));
    }

    [Theory]
    [InlineData("features", "speed", "ciistream.features cannot be read")]
    [InlineData("features", "[null]", "A name is empty")]
    [InlineData("features", "[\"a\", \"b\"]", "names 2 features and the model takes 1")]
    [InlineData("ship", "{}", "ciistream.ship cannot be read")]
    [InlineData("ship", "{\"id\": \"a\", \"type\": \"tanker\"}", "Give its dwt")]
    public void Wrong_metadata_is_refused_by_name(string key, string value, string cause)
    {
        var file = Onnx.ModelProto.Parser.ParseFrom(OnnxGraph.Export(Doubling, new()));
        file.MetadataProps.Clear();
        file.MetadataProps.Add(new Onnx.StringStringEntryProto { Key = $"ciistream.{key}", Value = value });
        Assert.Contains(cause, Assert.Throws<InputException>(() => OnnxModel.Load(file.ToByteArray(), "m.onnx")).Message);
    }

    [Fact]
    public void File_cut_short_anywhere_is_refused_or_still_answers_rightly()
    {
        var file = OnnxGraph.Export(Doubling, new() { Features = ["x"], Target = "y" });
        for (var length = 0; length < file.Length; length += 3)
        {
            var failure = Record.Exception(() =>
            {
                using var model = OnnxModel.Load(file[..length], "m.onnx");
                Assert.Equal(6, model.Predict([3]));
            });
            Assert.True(failure is null or InputException, $"{length} bytes: {failure}");
        }
    }

    [DllImport("libc", EntryPoint = "getenv")]
    private static extern nint NativeVariable(byte[] name);
}
