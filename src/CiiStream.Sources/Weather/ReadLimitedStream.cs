using System.Runtime.CompilerServices;

namespace CiiStream.Sources.Weather;

/// <summary>
/// Limits the reads, memory and stack that one operation may use. PureHDF trusts the counts and addresses in a file, so damage
/// can make it loop forever, and every such loop reads this stream. Each block of metadata is also validated when its signature
/// is read.
/// </summary>
internal sealed class ReadLimitedStream(Stream file, HdfValidator inspector) : Stream
{
    private const int MaxReads = 2_000_000;
    private const long MaxBytesAllocated = 4L * BlockCache.MaxBlockBytes;

    private int _reads;
    private long _allocatedBefore;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    /// <summary>Starts an operation, which must stay on this thread.</summary>
    public void ResetLimits()
    {
        _reads = 0;
        _allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
    }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _reads++;
        if (_reads > MaxReads || GC.GetAllocatedBytesForCurrentThread() - _allocatedBefore > MaxBytesAllocated
            || buffer.Length > Length - Position)
        {
            throw new InvalidDataException();
        }

        file.ReadExactly(buffer);
        return inspector.IsValid(buffer) ? buffer.Length : throw new InvalidDataException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
