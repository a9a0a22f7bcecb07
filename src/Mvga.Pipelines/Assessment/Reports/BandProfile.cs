using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Assessment.Reports;

/// <summary>A factor on the width of a band that varies from place to place: the exponential of a short series.</summary>
/// <param name="Family">The terms of the series.</param>
/// <param name="Coefficients">One for each.</param>
/// <param name="Least">The least that the series is at a node, and is taken to be anywhere.</param>
/// <param name="Most">The most.</param>
internal sealed record BandProfile(Family Family, double[] Coefficients, double Least, double Most)
{
    public double[] At(Nodes points)
    {
        double[] factors = new double[points.Count];
        void WriteTile(int condition, int first, Block members)
        {
            Block sums = members.Times(Block.ColumnOf(Coefficients), Workers.Serial);
            for (int i = 0; i < sums.Rows; i++)
            {
                factors[first + i] = Math.Exp(double.MinNumber(double.MaxNumber(sums[i, 0], Least), Most));
            }
        }

        MemberValues.At(Family, Operator.Value, points).ForRows(Workers.Serial, WriteTile);
        return factors;
    }
}
