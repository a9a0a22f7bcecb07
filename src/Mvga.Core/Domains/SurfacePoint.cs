namespace Mvga;

/// <summary>A point on a surface with its unit normal, and the measure of the surface that it stands for.</summary>
internal readonly record struct SurfacePoint(double[] Point, double[] Normal, double Measure);
