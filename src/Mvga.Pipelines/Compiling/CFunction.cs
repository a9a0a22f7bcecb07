using Mvga.Expansions;
using static Mvga.Compiling.CText;

namespace Mvga.Compiling;

/// <summary>
/// Writes a patchwork as one C99 function: constant tables, a walk down the tree, and the sum of a patch.
/// </summary>
internal sealed class CFunction(Patchwork patchwork, double tolerance, bool isPolynomial)
{
    private readonly CText _body = new();
    private readonly PowerSeries[] _series = [.. patchwork.Patches.OfType<Patch>().Select(patch => patch.Series)];

    public string Write(string name, string[] inputs)
    {
        _body.Add($"const double @x[] = {{ {string.Join(", ", inputs)} }};");
        _body.Add("const double @zero = 0.0;");
        WriteTables();
        WriteDomainTest();
        WriteSearch();
        WriteSum(inputs.Length);

        string signature = $"double {name}({string.Join(", ", inputs.Select(input => $"double {input}"))})";
        return $"{Comment(inputs)}{signature};\n\n{signature}\n{{\n{_body}}}\n";
    }

    private string Comment(string[] inputs)
    {
        Cell bounds = patchwork.Bounds;
        string Range(string input, int axis) =>
            $" *   {Number(bounds.Low[axis])} <= {input} <= {Number(bounds.High[axis])}";
        string[] lines =
        [
            $"/* Written by Mvga. Every number that this returns is within {Number(tolerance)} of the fit.",
            " * Where it has none, it returns NaN. It was compiled for a domain within",
            .. inputs.Select(Range),
            .. isPolynomial
                ? []
                : new[] { " * but has no number within about 1e-7 of its size from a singular corner." },
            " * It needs IEEE doubles of 64 bits, and no header or library. Do not compile it with -ffast-math. */",
        ];
        return string.Join('\n', lines) + '\n';
    }

    private void WriteTables()
    {
        PowerTerm[] terms = [.. _series.SelectMany(series => series.Terms)];
        List<int> firsts = [0];
        foreach (PowerSeries series in _series)
        {
            firsts.Add(firsts[^1] + series.Terms.Length);
        }

        _body.Add("\n/* Each patch has local coordinates (x - center) * scale, and a run of terms in them. */");
        _body.AddTable("@center", _series.SelectMany(series => series.Center));
        _body.AddTable("@scale", _series.SelectMany(series => series.Scale));
        _body.AddTable("@first", [.. firsts]);
        _body.Add("\n/* A term's monomial is one coordinate times the latest monomial of one degree less. */");
        _body.AddTable("@degree", Array.ConvertAll(terms, term => term.Degree));
        _body.AddTable("@axis", Array.ConvertAll(terms, term => term.Axis));
        _body.AddTable("@coefficient", terms.Select(term => term.Coefficient));
    }

    private void WriteDomainTest()
    {
        _body.Add("\n/* Points within rounding of the boundary count as inside. */");
        string isInside = new CMembership(_body, isPolynomial).Of(patchwork.Shape, patchwork.Bounds);
        _body.Add($"if (!({isInside})) return @zero / @zero;");
    }

    private void WriteSearch()
    {
        Fork[] forks = patchwork.Forks;
        if (forks.Length == 0)
        {
            _body.Add("const long @patch = 0;");
            return;
        }

        _body.Add("\n/* A link leads to the next cut; or it is -1 for no patch, -2 for the first, and so on. */");
        _body.AddTable("@across", Array.ConvertAll(forks, fork => fork.Axis));
        _body.AddTable("@cut", forks.Select(fork => fork.At));
        _body.AddTable("@below", Array.ConvertAll(forks, fork => fork.Below));
        _body.AddTable("@above", Array.ConvertAll(forks, fork => fork.Above));
        _body.Add(
            $$"""
            long @link = {{Number(patchwork.Root)}};
            while (@link >= 0) {
                const int @is_below = @x[@across[@link]] < @cut[@link];
                @link = @is_below ? @below[@link] : @above[@link];
            }
            if (@link == -1) return @zero / @zero;
            const long @patch = -2 - @link;
            """
        );
    }

    private void WriteSum(int dimension)
    {
        string axes = Number(dimension);
        _body.Add(
            $$"""

            double @t[{{axes}}];
            for (int @i = 0; @i < {{axes}}; @i++) {
                const long @at = {{axes}} * @patch + @i;
                @t[@i] = (@x[@i] - @center[@at]) * @scale[@at];
            }

            double @monomial[{{Number(_series.Max(series => series.Degree) + 2)}}] = { 1.0 };
            double @sum = 0.0;
            for (long @k = @first[@patch] + 1L; @k < @first[@patch + 1]; @k++) {
                const int @n = @degree[@k];
                @monomial[@n] = @monomial[@n - 1] * @t[@axis[@k]];
                @sum += @coefficient[@k] * @monomial[@n];
            }
            return @sum + @coefficient[@first[@patch]];
            """
        );
    }
}
