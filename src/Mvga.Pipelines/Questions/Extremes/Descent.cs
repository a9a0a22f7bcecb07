using Mvga.Expansions;

namespace Mvga.Questions.Extremes;

/// <summary>
/// Finds the bottom of one well by feasible sequential quadratic programming: a quasi-Newton step within the tangent
/// planes of the walls, a return to their right side, and halving until the value falls. It never leaves the domain.
/// </summary>
internal sealed class Descent
{
    private const int MostSteps = 400;
    private const int MostHalvings = 30;

    /// <summary>The first step goes about this share of the way across the box, so that it stays in its well.</summary>
    private const double FirstStep = 0.02;

    /// <summary>A step that promises less than this share of the range of the values is lost in rounding.</summary>
    private const double Negligible = 1e-17;

    private readonly Objective _objective;
    private readonly Shape _shape;
    private readonly Cell _bounds;
    private readonly Wall[] _walls;
    private readonly double[] _multipliers;

    /// <summary>The BFGS estimate of the inverse Hessian of the Lagrangian.</summary>
    private readonly double[][] _inverse;

    private Descent(Objective objective, Shape shape, double[] start)
    {
        _objective = objective;
        _shape = shape;
        _bounds = Cell.Around(shape);
        _walls = Wall.Around(shape, start);
        _multipliers = new double[_walls.Length];
        _inverse = Array.ConvertAll(start, _ => new double[start.Length]);
    }

    /// <summary>
    /// A local minimum that is no higher than the start. The range is that of the values in the domain.
    /// </summary>
    public static Candidate From(Candidate start, Objective objective, Shape shape, double range) =>
        range > 0 ? new Descent(objective, shape, start.Point).Run(start, range) : start;

    private Candidate Run(Candidate current, double range)
    {
        double[] gradient = GradientAt(current.Point, range);
        double steepness = Math.Max(Vectors.Norm(gradient), FirstStep);
        for (int axis = 0; axis < gradient.Length; axis++)
        {
            _inverse[axis][axis] = FirstStep / steepness;
        }

        double[][] normals = NormalsAt(current.Point);
        for (int count = 0; count < MostSteps; count++)
        {
            double[] step = Step(current.Point, gradient, normals);
            if (!(-Vectors.Dot(gradient, step) > Negligible) || LineSearch(current, step) is not { } next)
            {
                break;
            }

            double[] before = Lagrangian(gradient, normals);
            gradient = GradientAt(next.Point, range);
            normals = NormalsAt(next.Point);
            double[] moved = [.. next.Point.Select((x, axis) => (x - current.Point[axis]) / _bounds.HalfWidth(axis))];
            Update(moved, Vectors.Add(Lagrangian(gradient, normals), -1, before));
            current = next;
        }

        return current;
    }

    /// <summary>
    /// A gradient in local coordinates, or a step in the user's: both take the half-widths as factors.
    /// </summary>
    private double[] Stretched(double[] vector, double divisor = 1) =>
        [.. vector.Select((entry, axis) => entry * _bounds.HalfWidth(axis) / divisor)];

    private double[] GradientAt(double[] point, double range) => Stretched(_objective.Gradient(point), range);

    private double[][] NormalsAt(double[] point) => Array.ConvertAll(_walls, wall => Stretched(wall.Gradient(point)));

    /// <summary>The matrix is symmetric, and the normal of a face has only one entry.</summary>
    private double[] TimesInverse(double[] vector) => Vectors.Add(new double[vector.Length], vector, _inverse);

    private double[] Lagrangian(double[] gradient, double[][] normals) => Vectors.Add(gradient, _multipliers, normals);

    /// <summary>
    /// Solves the quadratic program by Hildreth's method: each multiplier in turn takes its best value.
    /// </summary>
    private double[] Step(double[] point, double[] gradient, double[][] normals)
    {
        const int MostSweeps = 200;
        const double Settled = 1e-15;

        double[] heights = Array.ConvertAll(_walls, wall => wall.Height(point));
        double[][] pushes = Array.ConvertAll(normals, TimesInverse);
        double[] step = Array.ConvertAll(TimesInverse(Lagrangian(gradient, normals)), entry => -entry);
        double largest = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && largest > Settled; sweep++)
        {
            largest = 0;
            for (int wall = 0; wall < normals.Length; wall++)
            {
                double stiffness = Vectors.Dot(normals[wall], pushes[wall]);
                double excess = heights[wall] + Vectors.Dot(normals[wall], step);
                double change = Math.Max(excess / stiffness, -_multipliers[wall]);
                if (change != 0 && double.IsFinite(change))
                {
                    _multipliers[wall] += change;
                    step = Vectors.Add(step, -change, pushes[wall]);
                    largest = Math.Max(largest, Math.Abs(change * stiffness));
                }
            }
        }

        return step;
    }

    private Candidate? LineSearch(Candidate current, double[] step)
    {
        double share = Math.Min(1, 1 / step.Max(Math.Abs));
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            double[]? point = Restored(Vectors.Add(current.Point, Math.ScaleB(share, -halving), Stretched(step)));
            if (point is not null && _objective.At(point) is var trial && trial.Value < current.Value)
            {
                return trial;
            }
        }

        return null;
    }

    /// <summary>
    /// A point of the domain nearby, by Newton's steps back through the walls that were crossed; or null.
    /// </summary>
    private double[]? Restored(double[] point)
    {
        const int MostRounds = 40;

        // Aiming a little inside, and farther in each round, overcomes the rounding of the point.
        const double FirstMargin = 1e-16;

        for (int round = 0; round < MostRounds && Array.TrueForAll(point, double.IsFinite); round++)
        {
            point = [.. point.Select((x, axis) => Math.Clamp(x, _bounds.Low[axis], _bounds.High[axis]))];
            if (_shape.Contains(point))
            {
                return point;
            }

            double margin = Math.ScaleB(FirstMargin, round / 2);
            foreach (Wall wall in _walls)
            {
                double excess = wall.Height(point) + margin;
                if (excess > 0)
                {
                    double[] normal = Stretched(wall.Gradient(point));
                    point = Vectors.Add(point, -excess / Vectors.Dot(normal, normal), Stretched(normal));
                }
            }
        }

        return null;
    }

    /// <summary>The BFGS update. Where the slope did not rise along the step, the next step is made longer.</summary>
    private void Update(double[] moved, double[] rise)
    {
        const double LeastCosine = 1e-8;

        double curvature = Vectors.Dot(moved, rise);
        if (!(curvature > LeastCosine * Vectors.Norm(moved) * Vectors.Norm(rise)))
        {
            for (int row = 0; row < moved.Length; row++)
            {
                _inverse[row] = Vectors.Add(_inverse[row], 1, _inverse[row]);
            }

            return;
        }

        double[] predicted = TimesInverse(rise);
        double weight = 1 + (Vectors.Dot(rise, predicted) / curvature);
        for (int row = 0; row < moved.Length; row++)
        {
            _inverse[row] = Vectors.Add(_inverse[row], ((weight * moved[row]) - predicted[row]) / curvature, moved);
            _inverse[row] = Vectors.Add(_inverse[row], -moved[row] / curvature, predicted);
        }
    }
}
