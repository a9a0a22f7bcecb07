using System.Text.Json.Nodes;
using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Properties.Tables;
using Mvga.Testing;
using Mvga.Tool;
using PeterO.Numbers;

namespace Mvga.Properties.Checking;

/// <summary>mvga check and mvga cases. CI runs a whole program through them: the NumPy sample.</summary>
public sealed class ProtocolTests : IDisposable
{
    private readonly Shell _shell = new();

    public void Dispose() => _shell.Dispose();

    [Fact]
    public void A_case_comes_back_from_its_id_and_from_its_JSON() =>
        Assert.All(FitCases.Wide.Generator.Sample(30, new Rnd(1), 100), test =>
        {
            Assert.Equal(test, FitCase.Parse(test.Id));
            Problem problem = test.ToProblem();
            JsonNode json = JsonNode.Parse(Exchange.ToJson(problem, test.Space).ToJsonString())!;
            Assert.Equal(test.Space.Enumerate().ToHashSet(), Exchange.ReadSpace(json).Enumerate().ToHashSet());
            Assert.All(problem.Conditions.Zip(Exchange.ReadProblem(json).Conditions), pair =>
            {
                (Condition written, Condition read) = pair;
                Assert.Equal((written.Nodes, written.IsExact), (read.Nodes, read.IsExact));
                Assert.Equal<double>([.. written.Data, .. written.Weights], [.. read.Data, .. read.Weights]);
                Assert.Equal<DerivativeTerm>(
                    written.Operator.TermsAt(written.Nodes),
                    read.Operator.TermsAt(read.Nodes)
                );
            });
        });

    [Theory]
    [InlineData("[]", "\"conditions\" is missing")]
    [InlineData("""{"conditions": 3}""", "\"conditions\" cannot be read")]
    [InlineData("""{"conditions": [{"operator": [{"derivative": [-1], "coefficients": [1]}]}]}""", "negative")]
    [InlineData("""{"conditions": [{"operator": [], "points": [["x"]]}]}""", "\"points\" cannot be read")]
    public void JSON_that_is_no_problem_is_refused(string json, string cause) =>
        Fails<InvalidDataException>(() => Exchange.ReadProblem(JsonNode.Parse(json)!), cause);

    [Theory]
    [InlineData(
        "echo lost its way >&2; exit 7",
        "crashes",
        "exit code 7 before it answered. Its standard error ends with:\n       lost its way"
    )]
    [InlineData("exec sleep 60", "hangs", "No answer came in 1 s")]
    [InlineData("exec cat", "answers nonsense", """should be {"ok": true}, but is '{"request":"fit",""")]
    [InlineData(
        """while read -r line; do echo '{"ok": true, "values": ["1"]}'; done""",
        "answers nonsense",
        """should be {"values": [...]}"""
    )]
    [InlineData("""while read -r line; do echo '{"error": "too hard"}'; done""", "breaks", "refuses: too hard")]
    public void A_faulty_program_gets_a_verdict(string script, string verdict, string evidence)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        string timeout = verdict == "hangs" ? "1" : "60";
        Shell.Outcome outcome = _shell.Run(
            "check",
            "--timeout",
            timeout,
            "--case",
            "1/1/Chebyshev/Values/0/0",
            "--",
            "sh",
            "-c",
            script
        );
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"The program {verdict}", outcome.Errors);
        Assert.Contains(evidence, outcome.Output);
    }

    [Theory]
    [InlineData("check", "Name the program")]
    [InlineData("check -- no-such-program-anywhere", "Cannot start 'no-such-program-anywhere'")]
    [InlineData("check --without exact -- cat", "exact-rows")]
    [InlineData("check --count 0 -- cat", "--count is 0")]
    [InlineData("cases --digits 5000", "--digits is 5000")]
    [InlineData("cases --case 1/2/Square/Values/0/3", "'Square' should be one of Chebyshev")]
    [InlineData("cases --case 2/40/Ball/Values/0/3", "Lower its degree")]
    public void A_mistake_gets_one_line(string arguments, string cause) =>
        _shell.Run(Shell.Words(arguments)).IsRefused(cause);

    [Fact]
    public void The_help_names_every_feature() =>
        Assert.Equal(
            CaseFlags.FeatureNames,
            CaseFlags.NameOf(Enum.GetValues<FitFeatures>().Aggregate((a, b) => a | b))
        );

    [Fact]
    public void Test_vectors_hold_the_fit_of_the_problem_that_they_state()
    {
        string[] lines = _shell.Run("cases", "--count", "3").Prints().Output.TrimEnd().Split('\n');
        Assert.Equal(3, lines.Length);
        Assert.All(lines.Select(line => JsonNode.Parse(line)!), json =>
        {
            Matrix<double> Part(string name) =>
                Matrix<double>.Build.DenseOfRows(
                    json[name]!.AsArray().Select(row => row!.AsArray().Select(x => (double)x!))
                );
            Evaluator fit = new Textbook().Fit(Exchange.ReadProblem(json), Exchange.ReadSpace(json));
            Vector<double> values = Part("values").Row(0);
            Near(fit(Operator.Value, Exchange.ReadPoints(json)), values, 1e-9 * values.AbsoluteMaximum());

            Nodes nodes = Nodes.FromRows(Part("nodes").ToRowArrays());
            Vector<double> stack = Part("Q") * json["coefficients"]!.AsArray().Select(x => (double)x!).ToVector();
            double[] atNodes = fit(Operator.Value, nodes);
            Near(atNodes, stack.Take(nodes.Count), 1e-9 * atNodes.Max(Math.Abs));
        });
    }

    /// <summary>On the nodes ±1 and ±½, R̃ is diagonal, with 2 and √(5/8).</summary>
    [Fact]
    public void Test_vectors_have_every_digit_that_was_asked_for()
    {
        JsonNode r = JsonNode.Parse(
            _shell.Run("cases", "--case", "1/1/Chebyshev/Values/0/1", "--digits", "200").Prints().Output
        )!["R"]!;
        EDecimal root = EDecimal.FromString("0.625").Sqrt(EContext.ForPrecisionAndRounding(200, ERounding.HalfEven));
        Assert.Equal(("0", root.ToString()), (r[0]![1]!.ToJsonString(), r[1]![1]!.ToJsonString()));
    }
}
