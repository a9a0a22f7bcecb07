// Fits one polynomial to tables that are spread over MPI ranks:
//   mpiexec -n 2 dotnet MpiFit.dll DEGREE INPUTS VALUE MODEL SHARD...
// Rank r of n reads shards r, r + n, ... and no others. A shard may be empty, and a rank may have none.
using System.Text;
using MpiFit;
using Mvga;
using Mvga.Data;

var world = new World();
int exitCode = 0;
try
{
    if (
        args is not [var degreeText, var inputs, var value, var model, _, ..]
        || !int.TryParse(degreeText, out int degree)
    )
    {
        throw new ArgumentException(
            "The arguments are DEGREE INPUTS VALUE MODEL SHARD..., such as: 12 x,y z fit.mvga a.csv b.csv"
        );
    }

    var roles = ColumnRoles.Of(inputs.Split(','), value);
    IEnumerable<Problem> ownRows = args[4..]
        .Where((_, shard) => shard % world.Size == world.Rank)
        .Where(HasRows)
        .SelectMany(path => Table.Open(path).ReadChunks(roles))
        .Select(chunk => chunk.Problem);

    StreamPlan plan = StreamPlan.Start(degree);
    while (!plan.IsFinished)
    {
        byte[][] parts = FromEveryRank(() => plan.Summarize(ownRows).ToBytes());
        plan = plan.Advance(parts.Select(StreamSummary.FromBytes).Aggregate((all, next) => all.Merge(next)));
    }

    if (world.Rank == 0)
    {
        plan.Result.Save(model);
        Console.WriteLine(
            $"{plan.Result.Report}{Environment.NewLine}{plan.PassesDone} passes on {world.Size} ranks; saved {model}"
        );
    }
}
catch (Exception mistake) when (IsMistake(mistake))
{
    Console.Error.Write(world.Rank == 0 ? $"error: {mistake.Message}{Environment.NewLine}" : "");
    exitCode = 1;
}

World.Finish();
return exitCode;

// A rank that fails still takes part in the exchange, so that all ranks learn why and none is left waiting.
byte[][] FromEveryRank(Func<byte[]> work)
{
    byte[] result = [],
        failure = [];
    try
    {
        result = work();
    }
    catch (Exception mistake) when (IsMistake(mistake))
    {
        failure = Encoding.UTF8.GetBytes($"Rank {world.Rank}: {mistake.Message}");
    }

    return Array.Find(world.AllGather(failure), message => message.Length > 0) is { } first
        ? throw new InvalidDataException(Encoding.UTF8.GetString(first))
        : world.AllGather(result);
}

static bool IsMistake(Exception exception) =>
    exception is ArgumentException or InvalidDataException or IOException or UnauthorizedAccessException;

// An empty shard has no lines, or only a header.
static bool HasRows(string path) =>
    File.ReadLines(path).Where(line => !string.IsNullOrWhiteSpace(line)).Take(2).ToArray() switch
    {
        [] => false,
        [var only] => !char.IsLetter(only.TrimStart('"', '#', ' ').FirstOrDefault()),
        _ => true,
    };
