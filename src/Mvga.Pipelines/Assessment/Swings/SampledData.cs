namespace Mvga.Assessment.Swings;

/// <summary>The values that some rows give at the nodes of a cloud, which are matched by their place.</summary>
/// <remarks>
/// NaN stands for none. Of repeated readings the greatest is kept, so that the order of the rows plays no part.
/// </remarks>
internal static class SampledData
{
    /// <summary>One entry for each node of the cloud, from some of the rows.</summary>
    public static double[] In(Problem rows, NodeCloud cloud)
    {
        Dictionary<ulong, int> positions = [];
        foreach ((int position, NodeAddress address) in cloud.Addresses.Index())
        {
            positions[address.HashOfPlace] = position;
        }

        double[] data = new double[cloud.Count];
        Array.Fill(data, double.NaN);
        foreach (Condition condition in rows.Conditions.Where(condition => DataRange.AreValues(condition.Rows)))
        {
            ulong[] hashes = Mixing.HashesOf(condition.Nodes);
            for (int node = 0; node < hashes.Length; node++)
            {
                if (positions.TryGetValue(hashes[node], out int position))
                {
                    double value = condition.DataArray[node] / condition.Rows.Terms[0].Constant;
                    data[position] = double.MaxNumber(data[position], value);
                }
            }
        }

        return data;
    }

    /// <summary>The entries from two sets of rows together. An empty array stands for no rows.</summary>
    public static double[] Merge(double[] left, double[] right) =>
        left.Length == 0 || right.Length == 0 ? [.. left, .. right] : [.. left.Zip(right, double.MaxNumber)];
}
