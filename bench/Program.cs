// With no arguments, prints the table of fits in docs/performance.md. Otherwise:
//   fits TEXT   the rows of that table whose name has this text in it, input by input
//   footprint   memory and streaming
// Any other arguments go to BenchmarkDotNet, which times evaluation and the kernels, such as: --filter '*'
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Mvga.Benchmarks;

// OpenBLAS reads its settings once, from the environment with which the process starts.
const string Prepared = "MVGA_BENCH_PREPARED";
if (Environment.GetEnvironmentVariable(Prepared) is null)
{
    return Child.Run(args, new(OpenBlas.Settings) { [Prepared] = "1" }).ExitCode;
}

if (args is ["child", var name, var size])
{
    Footprint.Measure(name, size);
    return 0;
}

Console.WriteLine($"{OpenBlas.Description}.");
Console.WriteLine($"Mvga uses {Mvga.Numerics.Tuning.VectorBits}-bit vectors. Both use {Workloads.Threads} threads.");
if (args is [] or ["fits", _])
{
    new Comparison(args.ElementAtOrDefault(1) ?? "").Print();
}
else if (args is ["footprint"])
{
    Footprint.Report();
}
else
{
    var inProcess = new InProcessEmitToolchain(TimeSpan.FromMinutes(20), logOutput: false);
    IConfig config = DefaultConfig
        .Instance.AddJob(Job.Default.WithToolchain(inProcess))
        .AddFilter(new SimpleFilter(CanRun))
        .HideColumns(Column.Job, Column.Toolchain, Column.InvocationCount)
        .HideColumns(Column.UnrollFactor, Column.IterationCount, Column.WarmupCount);
    BenchmarkSwitcher.FromAssembly(typeof(Workloads).Assembly).Run(args, config);
}

return 0;

static bool CanRun(BenchmarkCase benchmark) =>
    OpenBlas.IsInstalled || !benchmark.Descriptor.Categories.Contains(nameof(OpenBlas));
