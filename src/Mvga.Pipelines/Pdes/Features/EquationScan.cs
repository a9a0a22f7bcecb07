using Mvga.Outlines;

namespace Mvga.Pdes.Features;

/// <summary>What dense samples of the coefficients and the source show about an equation.</summary>
internal sealed class EquationScan
{
    /// <summary>Points that are spread over the domain however thin it is, and at which the type is tested.</summary>
    private const int SpreadPoints = 200;

    /// <summary>How many of the sharpest points of the source, and of each coefficient, every check includes.</summary>
    private const int SharpPointsEach = 400;

    /// <summary>How many of the sharpest steps of a coefficient are searched for a jump.</summary>
    private const int StepsSearched = 8;

    /// <summary>
    /// A relative step that is left when the interval has shrunk to rounding is a jump, if above this.
    /// </summary>
    private const double LeastJump = 1e-4;

    /// <summary>
    /// A source that takes this share of its range in one step of the scan is too steep for any affordable degree.
    /// </summary>
    private const double SteepStep = 0.25;

    /// <summary>A coefficient that falls to this share of its largest may reach zero where the scan ends.</summary>
    private const double NearlyVanishing = 0.05;

    private readonly Operator _operator;

    public EquationScan(PdeStatement pde, Shape shape)
    {
        _operator = pde.Operator;
        var grid = new ScanGrid(shape);
        var spread = Nodes.Of(shape.Dimension, Filling.Of(shape, SpreadPoints, new Halton(shape.Dimension, seed: 3)));
        Nodes nodes = grid.Nodes.Concat(spread);
        BoundTerm[] terms = pde.Operator.Bind(nodes);
        Require.That(terms.Length > 0, $"The operator of the equation is 0.");
        double[] source = PdeStatement.Finite("equation", nodes, nodes.Sample(pde.Source!));

        // Constant coefficients need only one test.
        BoundTerm[] varying = Array.FindAll(terms, term => term.PerNode is { } factors && !IsConstant(factors));
        PrincipalPart[] parts =
        [
            .. Enumerable
                .Range(grid.Nodes.Count, varying.Length == 0 ? 1 : SpreadPoints)
                .Select(node => new PrincipalPart(terms, node)),
        ];
        Order = terms[^1].Derivative.Order;
        OrdersAlongAxes = [.. Enumerable.Range(0, shape.Dimension).Select(axis => OrderAlong(axis, terms))];
        Principal = parts[0];
        int sign = Principal.Sign;
        Sign = Array.TrueForAll(parts, part => part.Sign == sign) ? sign : 0;
        HasUniformAnisotropy = Array.TrueForAll(parts, Principal.IsMultipleOf);
        HasConstantCoefficients = varying.Length == 0;
        HasConstantSource = IsConstant(source);
        HasSource = !HasConstantSource || source[0] != 0;
        HasFirstOrderTerms = Array.Exists(terms, term => term.Derivative.Order == 1);
        if (terms[0].Derivative.Order == 0)
        {
            double[] reaction = [.. Enumerable.Range(0, nodes.Count).Select(node => Sign * terms[0].At(node))];
            Reaction = (reaction.Min(), reaction.Max());
        }

        Growth = GrowthOf(terms, nodes);
        IEnumerable<double[]> rough = varying.Select(term => term.PerNode!).Concat(HasConstantSource ? [] : [source]);
        IEnumerable<int> sharpest = rough.SelectMany(values =>
            grid.Sharpest(values[..grid.Nodes.Count], SharpPointsEach)
        );
        SharpPoints = nodes.Subset([.. sharpest.Distinct()]);
        ScannedCount = nodes.Count;
        SourceBreak = HasConstantSource ? null : BreakOf(source, grid);
        Jump = varying
            .Where(term => Order > 1 && term.Derivative.Order == Order)
            .Select(term => JumpOf(term, grid))
            .FirstOrDefault(point => point is not null);
    }

    public int Order { get; }

    /// <summary>For each axis, the most derivatives along it in any term; 0 if those terms vanish somewhere.</summary>
    public int[] OrdersAlongAxes { get; }

    /// <summary>The principal part at one point inside.</summary>
    public PrincipalPart Principal { get; }

    /// <summary>The <see cref="PrincipalPart.Sign"/> if it is the same everywhere, and otherwise 0.</summary>
    public int Sign { get; }

    public bool IsElliptic => Sign != 0;

    /// <summary>Whether the principal part varies at most by a factor.</summary>
    public bool HasUniformAnisotropy { get; }

    public bool HasConstantCoefficients { get; }

    public bool HasConstantSource { get; }

    public bool HasSource { get; }

    public bool HasFirstOrderTerms { get; }

    /// <summary>
    /// The range of the coefficient of u itself, times <see cref="Sign"/>. Resonance needs it negative.
    /// </summary>
    public (double Least, double Greatest) Reaction { get; }

    /// <summary>By how much the term in u itself can make a solution grow along an axis of first order.</summary>
    public double Growth { get; }

    /// <summary>
    /// Whether a linear change of variables makes the equation Poisson's, which harmonic functions solve.
    /// </summary>
    public bool IsPoisson =>
        Order == 2 && IsElliptic && HasUniformAnisotropy && !HasFirstOrderTerms && Reaction == (0, 0);

    /// <summary>The points at which the source or a coefficient is least smooth.</summary>
    public Nodes SharpPoints { get; }

    /// <summary>The number of points sampled, of which the sharp ones are a few.</summary>
    public int ScannedCount { get; }

    /// <summary>A point at which a coefficient of the principal part jumps, or null.</summary>
    public double[]? Jump { get; }

    /// <summary>A point at which the source changes within a few steps of the scan, or null.</summary>
    public double[]? SourceBreak { get; }

    public PrincipalPart PrincipalAt(double[] point) => new(_operator.Bind(Nodes.FromRows([point])), 0);

    private static bool IsConstant(double[] values) => !values.AsSpan().ContainsAnyExcept(values[0]);

    private static int OrderAlong(int axis, BoundTerm[] terms)
    {
        static bool IsFirm(BoundTerm term) =>
            term.PerNode is not { } factors
            || factors.Min() > NearlyVanishing * factors.Max()
            || factors.Max() < NearlyVanishing * factors.Min();

        int order = terms.Max(term => term.Derivative[axis]);
        return terms.Where(term => term.Derivative[axis] == order).All(IsFirm) ? order : 0;
    }

    private static double[]? BreakOf(double[] source, ScanGrid grid)
    {
        double range = source.Max() - source.Min();
        return grid.SharpestSteps(source, 1)
            .Where(step => Math.Abs(source[step.To] - source[step.From]) > SteepStep * range)
            .Select(step => grid.Nodes.Row(step.From))
            .FirstOrDefault();
    }

    private double GrowthOf(BoundTerm[] terms, Nodes nodes)
    {
        double ExponentAlong(BoundTerm slope)
        {
            int axis = Array.IndexOf(slope.Derivative.ToArray(), 1);
            if (OrdersAlongAxes[axis] != 1)
            {
                return 0;
            }

            double rate = Enumerable.Range(0, nodes.Count).Max(node => -terms[0].At(node) / slope.At(node));
            double span = nodes.Columns[axis].Max() - nodes.Columns[axis].Min();
            return rate * span;
        }

        IEnumerable<BoundTerm> slopes = terms.Where(term => term.Derivative.Order == 1);
        bool hasReaction = terms[0].Derivative.Order == 0;
        return hasReaction ? Math.Exp(slopes.Select(ExponentAlong).Where(x => x > 0).DefaultIfEmpty().Min()) : 1;
    }

    /// <summary>Whether a step is along axes of first order alone. No flux has to match across a jump there.</summary>
    private bool IsInTime(double[] step) =>
        Enumerable.Range(0, step.Length).All(axis => step[axis] == 0 || OrdersAlongAxes[axis] == 1);

    private double[]? JumpOf(BoundTerm term, ScanGrid grid)
    {
        foreach ((int from, int to) in grid.SharpestSteps(term.PerNode!, StepsSearched))
        {
            double[] start = grid.Nodes.Row(from);
            double[] step = Vectors.Add(grid.Nodes.Row(to), -1, start);
            if (IsInTime(step))
            {
                continue;
            }

            double At(double t) =>
                Array
                    .Find(_operator.Bind(Nodes.FromRows([Vectors.Add(start, t, step)])), bound =>
                        bound.Derivative == term.Derivative
                    )
                    .At(0);

            // The step that is left is taken a little wider than rounding, which may blur the place of the jump.
            const double Narrow = 1e-8;
            double middle = (term.At(from) + term.At(to)) / 2;
            double place = Bisection.Between(0, 1, t => At(t) < middle);
            double left = Math.Abs(At(place + Narrow) - At(place - Narrow));
            if (left > LeastJump * (Math.Abs(term.At(from)) + Math.Abs(term.At(to))))
            {
                return Vectors.Add(start, place, step);
            }
        }

        return null;
    }
}
