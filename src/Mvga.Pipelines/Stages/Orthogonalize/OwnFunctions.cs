using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Stages.Orthogonalize;

/// <summary>The orthogonalize stage for functions of the user's own: Householder QR, in their order.</summary>
internal static class OwnFunctions
{
    /// <summary>A function that adds less than this part of the largest has too few digits left to count.</summary>
    private const double Dependent = 1e-12;

    /// <summary>A function is sampled at this many points of the nodes' box, to tell whether it is small at the nodes.</summary>
    private const int Probes = 31;

    /// <summary>The same function with its derivatives by differences, on the scale of the nodes.</summary>
    public static Func<MultiIndex, double[], double> Differenced(Func<double[], double> function, double[] lengths) =>
        (derivative, point) =>
            derivative.Order == 0 ? function(point) : Differences.Of(function, point, derivative, lengths);

    public static Orthogonalization Orthogonalize(
        Func<MultiIndex, double[], double>[] functions,
        InnerProduct rows,
        FitOptions options
    )
    {
        int count = functions.Length;
        Require.That(
            count >= 1 && count <= Limits.BasisSize,
            $"There are {count:N0} functions; there must be from 1 to {Limits.BasisSize:N0}."
        );
        Require.That(
            count <= rows.RowCount,
            $"There are {count} functions, which {rows.RowCount} rows cannot tell apart."
        );
        var box = Box.Around(rows);
        Nodes nodes = rows.Blocks.Select(block => block.Nodes).Distinct().Aggregate((all, next) => all.Concat(next));
        Nodes probes = NodeSets
            .Halton(Domain.Box(new double[box.Dimension], [.. Enumerable.Repeat(1.0, box.Dimension)]), Probes)
            .Map(point => [.. point.Select((t, axis) => double.Lerp(box.Low[axis], box.High[axis], t))]);
        double[] ValuesOf(int index, Nodes at) =>
            Array.ConvertAll(at.ToRows(), point => functions[index](MultiIndex.Zero(box.Dimension), point));
        double FactorOf(int index)
        {
            options.Report("orthogonalize", index, count);
            double[] atNodes = ValuesOf(index, nodes);
            int bad = Array.FindIndex(atNodes, value => !double.IsFinite(value));
            Require.That(
                bad < 0,
                $"Function {index} is {atNodes[bad]} at the node {Require.Point(nodes.Row(bad))}; it must be finite."
            );
            double usual = ValuesOf(index, probes)
                .Select(value => double.IsFinite(value) ? Math.Abs(value) : 0)
                .Order()
                .ElementAt(Probes / 2);
            return 1 / Dense.PowerOfTwoNear(Math.Max(usual, atNodes.Max(Math.Abs)));
        }

        var family = new FunctionFamily(box.Dimension, functions, [.. Enumerable.Range(0, count).Select(FactorOf)]);
        MemberValues values = MemberValues.On(rows, family).Stored(options.Workers);
        var qr = Whitening.ByReflections(values, new bool[count], options.Workers);
        RequireIndependent(qr.Factor);

        double[] deviations = Deviations.Largest(values, qr.Factor, qr.Leverages, options.Workers);
        var space = PolynomialSpace.OfFunctions(
            box.Dimension,
            count,
            hasConstant: ValuesOf(0, nodes).Distinct().Count() == 1
        );
        var basis = new Basis(space, family, qr.Factor, new Support(box, deviations.Max()));
        return new Orthogonalization(basis, values, [count], qr.Leverages, qr.Loss)
        {
            Conditioning = qr.Conditioning,
            Weakest = 1,
            LargestDeviations = deviations,
        };
    }

    /// <summary>The diagonal of T holds the reciprocal of what each function adds to those before it.</summary>
    private static void RequireIndependent(Block factor)
    {
        double[] added =
        [
            .. Enumerable.Range(0, factor.Rows).Select(k => double.IsNormal(factor[k, k]) ? 1 / factor[k, k] : 0),
        ];
        double largest = added.Max();
        int first = Array.FindIndex(added, length => length <= Dependent * largest);
        Require.That(
            first < 0,
            $"On these rows, function {first} is zero, is not finite, or is a combination of those before it to 12 digits. "
                + $"Leave it out, or add rows that tell it apart."
        );
    }
}
