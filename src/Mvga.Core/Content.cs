namespace Mvga;

/// <summary>Equality by content for the arrays that values own. A null array is that of a default value.</summary>
internal static class Content
{
    private const int HashedItems = 32;

    public static bool Equal<T>(T[]? left, T[]? right)
        where T : IEquatable<T>
    {
        if (ReferenceEquals(left, right))
        {
            return true;
        }

        return left is not null && right is not null && left.AsSpan().SequenceEqual(right);
    }

    /// <summary>The same for arrays of columns.</summary>
    public static bool EqualColumns(double[][]? left, double[][]? right)
    {
        if (left is null || right is null)
        {
            return ReferenceEquals(left, right);
        }

        return left.Length == right.Length && left.Zip(right).All(pair => Equal(pair.First, pair.Second));
    }

    /// <summary>Hashes the length and a few evenly spread items, so that hashing a million nodes is cheap.</summary>
    public static int Hash<T>(T[]? items)
    {
        if (items is null)
        {
            return 0;
        }

        var hash = new HashCode();
        hash.Add(items.Length);
        int step = 1 + (items.Length / HashedItems);
        for (long i = 0; i < items.Length; i += step)
        {
            hash.Add(items[i]);
        }

        return hash.ToHashCode();
    }
}
