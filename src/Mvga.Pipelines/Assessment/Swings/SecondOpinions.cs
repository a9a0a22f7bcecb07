namespace Mvga.Assessment.Swings;

/// <summary>Keeps the latest <see cref="SecondOpinion"/> on a cloud, for the next fit of the same data.</summary>
internal sealed class SecondOpinions(NodeCloud cloud)
{
    private double[] _values = [];
    private SecondOpinion? _latest;

    public SecondOpinion Of(double[] values)
    {
        if (_latest is null || !values.AsSpan().SequenceEqual(_values))
        {
            _values = values;
            _latest = new SecondOpinion(cloud, values);
        }

        return _latest;
    }
}
