using Mvga.Outlines;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Features;

/// <summary>Where dense samples show the sources and coefficients of some equations to be least smooth.</summary>
internal sealed class Roughness
{
    /// <summary>How many of the sharpest points of each source and coefficient every check includes.</summary>
    private const int SharpPointsEach = 400;

    /// <summary>How many of the sharpest steps of a coefficient are searched for a jump.</summary>
    private const int StepsSearched = 8;

    /// <summary>
    /// A relative step that is left when the interval has shrunk to rounding is a jump, if above this.
    /// </summary>
    private const double LeastJump = 1e-4;

    /// <summary>
    /// A source that takes this share of its range in one step is too steep for any affordable degree.
    /// </summary>
    private const double SteepStep = 0.25;

    /// <param name="region">Whose equations they are.</param>
    /// <param name="grid">The samples.</param>
    /// <param name="fields">Each equation, at the spread points and then at those of the grid.</param>
    public Roughness(Region region, ScanGrid grid, Linearization[] fields)
    {
        HashSet<int> sharpest = [];
        foreach ((Rule rule, Linearization field) in region.Equations.Zip(fields))
        {
            foreach ((int index, double[] profile) in field.Profiles.Index())
            {
                region.Cancellation.ThrowIfCancellationRequested();
                double[] values = profile[EquationScan.SpreadPoints..];
                if (values.Length == 0 || !values.AsSpan().ContainsAnyExcept(values[0]))
                {
                    continue;
                }

                sharpest.UnionWith(grid.Sharpest(values, SharpPointsEach));
                if (index == 0)
                {
                    SourceBreak ??= BreakOf(values, grid);
                }
                else if (field.Order > 1 && field.Slopes.Keys.ElementAt(index - 1).Derivative.Order == field.Order)
                {
                    Jump ??= JumpOf(
                        point => region.Probe(rule, Nodes.FromRows([point])).Profiles[index][0],
                        values,
                        grid,
                        region
                    );
                }
            }
        }

        SharpPoints = grid.Nodes.Subset([.. sharpest]);
        ScannedCount = grid.Nodes.Count;
    }

    public Nodes SharpPoints { get; }

    /// <summary>The number of points sampled, of which the sharp ones are a few.</summary>
    public int ScannedCount { get; }

    /// <summary>A point at which a coefficient of the highest derivatives jumps, or null.</summary>
    public double[]? Jump { get; }

    /// <summary>A point at which a source changes within a few steps of the scan, or null.</summary>
    public double[]? SourceBreak { get; }

    private static double[]? BreakOf(double[] source, ScanGrid grid)
    {
        double range = source.Max() - source.Min();
        return grid.SharpestSteps(source, 1)
            .Where(step => Math.Abs(source[step.To] - source[step.From]) > SteepStep * range)
            .Select(step => grid.Nodes.Row(step.From))
            .FirstOrDefault();
    }

    private static double[]? JumpOf(Func<double[], double> coefficient, double[] values, ScanGrid grid, Region region)
    {
        foreach ((int from, int to) in grid.SharpestSteps(values, StepsSearched))
        {
            double[] start = grid.Nodes.Row(from);
            double[] step = Vectors.Add(grid.Nodes.Row(to), -1, start);
            double At(double t) => coefficient(Vectors.Add(start, t, step));

            // No flux has to match across a jump in time, which is an axis of first order.
            if (step.Index().All(axis => axis.Item == 0 || region.Equation?.OrdersAlongAxes[axis.Index] == 1))
            {
                continue;
            }

            // The step that is left is taken a little wider than rounding, which may blur the place of the jump.
            const double Narrow = 1e-8;
            double middle = (values[from] + values[to]) / 2;
            double place = Bisection.Between(0, 1, t => At(t) < middle);
            if (
                Math.Abs(At(place + Narrow) - At(place - Narrow))
                > LeastJump * (Math.Abs(values[from]) + Math.Abs(values[to]))
            )
            {
                return Vectors.Add(start, place, step);
            }
        }

        return null;
    }
}
