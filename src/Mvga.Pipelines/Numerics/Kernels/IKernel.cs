namespace Mvga.Numerics.Kernels;

/// <summary>A loop over rows that can run at any vector width.</summary>
/// <remarks>
/// Each kernel pins its blocks, describes them in a struct of this kind, and hands that to <see cref="Dispatch"/>.
/// Widths and counts are type arguments, so the compiler makes one loop without branches for each. Every kernel has a
/// scalar twin in tests/Mvga.Hosts/Plain.cs, which is the place to read what it computes.
/// </remarks>
internal interface IKernel
{
    /// <summary>Handles as many rows from this one on as fill whole vectors, and returns the first one left.</summary>
    int Run<TWidth, TVector>(int row)
        where TWidth : IWidth<TVector>
        where TVector : unmanaged;
}
