namespace Mvga;

/// <summary>Equality by content for the arrays that values own. A null array is that of a default value.</summary>
internal static class Content
{
    public static bool Equal<T>(T[]? left, T[]? right)
        where T : IEquatable<T> =>
        ReferenceEquals(left, right) || (left is not null && right is not null && left.AsSpan().SequenceEqual(right));

    /// <summary>Hashes the length and a few evenly spread items, so that hashing a million nodes is cheap.</summary>
    public static int Hash<T>(T[]? items)
    {
        if (items is null)
        {
            return 0;
        }

        var hash = new HashCode();
        hash.Add(items.Length);
        for (long i = 0; i < items.Length; i += 1 + (items.Length / 32))
        {
            hash.Add(items[i]);
        }

        return hash.ToHashCode();
    }
}
