namespace Mvga.Testing.Censuses;

/// <summary>The distributions from which scenarios are drawn.</summary>
internal static class Draws
{
    /// <summary>
    /// A generator whose numbers for neighbouring seeds are unrelated, which those of a plain one are not.
    /// </summary>
    public static Random For(int seed)
    {
        byte[] hash = System.Security.Cryptography.SHA256.HashData(BitConverter.GetBytes(seed));
        return new Random(BitConverter.ToInt32(hash));
    }

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Uniform(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    public static double LogUniform(this Random random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());

    /// <summary>By the Box–Muller transform.</summary>
    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>One of some choices, each with a chance in proportion to its share.</summary>
    public static T ByShare<T>(this Random random, params (T Choice, double Share)[] choices)
    {
        double left = random.Uniform(0, choices.Sum(entry => entry.Share));
        foreach ((T choice, double share) in choices)
        {
            left -= share;
            if (left < 0)
            {
                return choice;
            }
        }

        return choices[^1].Choice;
    }

    /// <summary>A vector with one draw for each axis.</summary>
    public static double[] Each(int dimension, Func<double> draw) =>
        [.. Enumerable.Range(0, dimension).Select(_ => draw())];
}
