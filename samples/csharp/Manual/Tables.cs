using Mvga.Data;

namespace Manual;

/// <summary>The snippets of docs/tables.md.</summary>
internal static class Tables
{
    public static void ReadAndPredict()
    {
        ColumnRoles roles = ColumnRoles.Of(["x", "y"], "height").WithDerivative("slope_x", Operator.Partial(0));
        TableRows rows = Table.Open("hill.csv").Read(roles);
        foreach (string warning in rows.Warnings)
        {
            Console.WriteLine(warning);
        }

        Approximant fit = Pipeline.Fit(rows.Problem, 8);
        Table.WritePredictions("grid.csv", fit, NodeSets.Grid(Domain.Disk(1), 11), "x", "y", "height");

        Claim.Near(3, Table.Open("grid.csv").ReadNodes("height").Column(0).Max(), 0.05);
    }
}
