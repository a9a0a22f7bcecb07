namespace Mvga.Properties;

/// <summary>Unlike <see cref="Progress{T}"/>, it hears each report at once.</summary>
internal sealed class Listener(Action<FitProgress> hear) : IProgress<FitProgress>
{
    public void Report(FitProgress value) => hear(value);
}
