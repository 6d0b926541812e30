using CiiStream.Models;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Models;

public sealed class ShippedModelTests
{
    [Fact]
    public void Each_says_that_its_data_was_simulated()
    {
        var files = Directory.GetFiles(Path.Combine(Paths.Repository, "models"), "*.onnx", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            using var model = OnnxModel.Load(file);
            Assert.Equal("Trained on simulated data.", model.Card.Note);
        });
    }
}
