using System.Runtime.CompilerServices;

namespace CiiStream.Sources.Weather;

/// <summary>
/// PureHDF trusts the counts and addresses that it reads, so damage can send it round in circles. Every such circle reads the
/// file, and this is where it is stopped: by the reads, the memory and the stack that one operation has used.
/// Each block of metadata is inspected as its signature goes by.
/// </summary>
internal sealed class RationedStream(Stream file, HdfInspector inspector) : Stream
{
    private const int MostReads = 2_000_000;
    private const long MostBytesAllocated = 4L * BlockCache.LargestBlock;

    private int _reads;
    private long _allocatedBefore;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    /// <summary>Starts an operation, which must stay on this thread.</summary>
    public void Renew() => (_reads, _allocatedBefore) = (0, GC.GetAllocatedBytesForCurrentThread());

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++_reads > MostReads || GC.GetAllocatedBytesForCurrentThread() - _allocatedBefore > MostBytesAllocated
            || buffer.Length > Length - Position)
        {
            throw new InvalidDataException();
        }

        file.ReadExactly(buffer);
        return inspector.Admits(buffer) ? buffer.Length : throw new InvalidDataException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
