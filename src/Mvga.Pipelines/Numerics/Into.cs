namespace Mvga.Numerics;

/// <summary>What a kernel does with the block that it writes.</summary>
internal enum Into
{
    Replace,
    Add,
    Subtract,
}
