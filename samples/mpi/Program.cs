// Fits one polynomial to tables that are spread over MPI ranks:
//   mpiexec -n 2 dotnet MpiFit.dll DEGREE INPUTS VALUE MODEL SHARD...
// Rank r of n reads shards r, r + n, ... and no others. A shard may be empty, and a rank may have none.
using MpiFit;
using Mvga;
using Mvga.Data;

World world;
try
{
    world = World.Join();
}
catch (Exception failure) when (failure is DllNotFoundException or InvalidOperationException)
{
    Console.Error.WriteLine($"error: {failure.Message}");
    return 1;
}

if (args is not [var degreeText, var inputs, var value, var model, _, ..] || !int.TryParse(degreeText, out int degree))
{
    if (world.Rank == 0)
    {
        Console.Error.WriteLine(
            "error: The arguments are DEGREE INPUTS VALUE MODEL SHARD..., such as: 12 x,y z fit.mvga a.csv b.csv"
        );
    }

    World.Finish();
    return 1;
}

try
{
    var roles = ColumnRoles.Of(inputs.Split(','), value);
    IEnumerable<Problem> ownRows = OwnRows(shards: args[4..], roles);
    StreamPlan plan = StreamPlan.Start(degree);
    while (!plan.IsFinished)
    {
        byte[][] parts = world.AllGather(plan.Summarize(ownRows).ToBytes());
        StreamSummary all = parts.Select(StreamSummary.FromBytes).Aggregate((merged, next) => merged.Merge(next));
        plan = plan.Advance(all);
    }

    if (world.Rank == 0)
    {
        plan.Result.Save(model);
        Console.WriteLine(plan.Result.Report);
        Console.WriteLine($"{plan.PassesDone} passes on {world.Size} ranks; saved {model}");
    }
}
catch (Exception failure)
{
    // The other ranks would wait for this one for ever, in the next exchange or in Finish.
    Console.Error.WriteLine($"error: Rank {world.Rank}: {failure.Message}");
    World.Abort();
    return 1;
}

World.Finish();
return 0;

IEnumerable<Problem> OwnRows(string[] shards, ColumnRoles roles) =>
    shards
        .Where((_, shard) => shard % world.Size == world.Rank)
        .Where(HasRows)
        .SelectMany(path => Table.Open(path).ReadChunks(roles))
        .Select(chunk => chunk.Problem);

// An empty shard has no lines, or only a header.
static bool HasRows(string path)
{
    string[] lines = [.. File.ReadLines(path).Where(line => !string.IsNullOrWhiteSpace(line)).Take(2)];
    return lines.Length > 1 || (lines.Length == 1 && !IsHeader(lines[0]));
}

static bool IsHeader(string line) => char.IsLetter(line.TrimStart('"', '#', ' ').FirstOrDefault());
