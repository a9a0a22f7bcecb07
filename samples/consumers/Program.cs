using Mvga;

Nodes nodes = NodeSets.Halton(Domain.Disk(1), 2000);
double[] heights = nodes.Sample(p => Math.Sin(p[0] * p[1]));
Approximant fit = Pipeline.Fit(Problem.Of(Condition.Values(nodes, heights)), degree: 20);
Console.WriteLine(fit.Report);
Console.WriteLine(fit.EvaluateAt(0.5, 0.2)); // sin 0.1 = 0.09983341664683
