using Mvga.Expansions;
using Mvga.Stages.Evaluate;
using static Mvga.Compiling.CText;

namespace Mvga.Compiling;

/// <summary>
/// Writes a patchwork as one C99 function: constant tables, a walk down the tree, and the sum of a patch.
/// </summary>
internal sealed class CFunction(Patchwork patchwork, double tolerance, Scales scales, bool isPolynomial)
{
    /// <summary>
    /// An array of negative length stops any compiler. A long long has at least 64 bits, whatever the size of a char.
    /// </summary>
    private const string PrecisionCheck = $"""
        extern char {CNames.Prefix}needs_a_double_of_64_bits[
            sizeof(double) >= sizeof(long long) && sizeof(1.0) >= sizeof(long long) ? 1 : -1];
        """;

    private readonly CText _body = new();
    private readonly PowerSeries[] _series = [.. patchwork.Patches.OfType<Patch>().Select(patch => patch.Series)];

    public string Write(string name, string[] inputs)
    {
        // With the prefix, no macro of a header can take a parameter's name.
        string[] parameters = Array.ConvertAll(inputs, input => $"{CNames.Prefix}input_{input}");
        _body.Add($"double @x[] = {{ {string.Join(", ", parameters)} }};");
        _body.Add("const double @zero = 0.0;");
        WriteTables();
        WriteDomainTest();
        WriteSearch();
        WriteLogarithms();
        WriteSum(inputs.Length);
        WriteResult();

        string Signature(string[] names) => $"double {name}({string.Join(", ", names.Select(one => $"double {one}"))})";
        string[] parts =
        [
            Comment(Signature(inputs), inputs),
            PrecisionCheck,
            $"{Signature(parameters)};",
            $"{Signature(parameters)}\n{{\n{_body}}}\n",
        ];
        return string.Join("\n\n", parts).ReplaceLineEndings("\n");
    }

    private string Comment(string signature, string[] inputs)
    {
        Cell bounds = patchwork.Bounds;
        string Range(string input, int axis) =>
            $" *   {Number(bounds.Low[axis])} <= {input} <= {Number(bounds.High[axis])}";
        string[] lines =
        [
            $"/* {signature}",
            " *",
            $" * Written by Mvga. Every number that this returns is within {Number(tolerance)} of the fit.",
            " * Where it has none, it returns NaN. It was compiled for a domain within",
            .. inputs.Select(Range),
            .. isPolynomial
                ? []
                : new[] { " * but has no number within about 1e-7 of its size from a singular corner." },
            " * It needs IEEE doubles of 64 bits, and no header or library. Do not compile it with -ffast-math. */",
        ];
        return string.Join('\n', lines);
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
        string isInside = new CMembership(_body, isPolynomial).Of(patchwork.Shape, scales);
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
            @sum += @coefficient[@first[@patch]];
            """
        );
    }

    /// <summary>ln x = e ln 2 + 2 artanh((m − 1) / (m + 1)), with x = m 2ᵉ and m near 1.</summary>
    private void WriteLogarithms()
    {
        if (!scales.HasLogInputs)
        {
            return;
        }

        _body.Add("\n/* The patches are in the logarithms of the inputs that have a sign here. */");
        _body.AddTable("@sign", Array.ConvertAll(scales.Inputs, scale => scale.Sign));
        _body.Add(
            $$"""
            for (int @i = 0; @i < {{Number(scales.Inputs.Length)}}; @i++) {
                if (@sign[@i] == 0) continue;
                double @m = @sign[@i] * @x[@i], @twos = 0.0, @series = 0.0;
                for (; @m > 1.42; @m *= 0.5) @twos += 1.0;
                for (; @m < 0.70; @m *= 2.0) @twos -= 1.0;
                const double @z = (@m - 1.0) / (@m + 1.0);
                for (int @k = 23; @k > 0; @k -= 2) @series = @series * @z * @z + 2.0 / @k;
                @x[@i] = @twos * {{Number(Math.Log(2))}} + @z * @series;
            }
            """
        );
    }

    /// <summary>exp s = 2ⁿ exp(s − n ln 2), by Taylor's series. The first part of ln 2 has exact multiples.</summary>
    private void WriteResult()
    {
        if (!scales.Value.IsLog)
        {
            _body.Add("return @sum;");
            return;
        }

        _body.Add(
            $$"""

            /* The patches give the logarithm of the value. */
            if (!(@sum > -800.0 && @sum < 800.0)) return @sum < 0.0 ? 0.0 : @zero / @zero;
            int @doublings = (int)(@sum * {{Number(1 / Math.Log(2))}});
            const double @rest = (@sum - @doublings * 0.6931471803691238) - @doublings * 1.9082149292705877e-10;
            double @value = 1.0;
            for (int @k = 18; @k > 0; @k--) @value = 1.0 + @value * @rest / @k;
            for (; @doublings > 0; @doublings--) @value *= 2.0;
            for (; @doublings < 0; @doublings++) @value *= 0.5;
            return {{(scales.Value.Sign < 0 ? "-" : "")}}@value;
            """
        );
    }
}
