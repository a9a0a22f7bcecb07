// With no arguments, runs everything. Otherwise "footprint" runs the memory and streaming measurements alone,
// and any other arguments go to BenchmarkDotNet, such as: --filter '*Fits*'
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
if (args is not ["footprint"])
{
    var inProcess = new InProcessEmitToolchain(TimeSpan.FromMinutes(20), logOutput: false);
    IConfig config = DefaultConfig
        .Instance.AddJob(Job.Default.WithToolchain(inProcess))
        .AddFilter(new SimpleFilter(CanRun))
        .HideColumns(Column.Job, Column.Toolchain, Column.InvocationCount)
        .HideColumns(Column.UnrollFactor, Column.IterationCount, Column.WarmupCount);
    string[] selection = args.Length == 0 ? ["--filter", "*"] : args;
    BenchmarkSwitcher.FromAssembly(typeof(Workloads).Assembly).Run(selection, config);
}

if (args is [] or ["footprint"])
{
    Footprint.Report();
}

return 0;

static bool CanRun(BenchmarkCase benchmark) =>
    OpenBlas.IsInstalled || !benchmark.Descriptor.Categories.Contains(nameof(OpenBlas));
