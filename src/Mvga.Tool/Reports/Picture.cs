using Mvga.Data;
using Mvga.Plots;

namespace Mvga.Tool;

/// <summary>The sheet by which a fit is judged.</summary>
internal static class Picture
{
    /// <summary>With the two panels that every fit of many inputs has, these fill a sheet of three by four.</summary>
    private const int MostInputsShown = 10;

    /// <summary>Loading the code that draws takes half as long as a small fit, so another core does it.</summary>
    private static readonly Lazy<Task> Rehearsal = new(() => Task.Run(Rehearse));

    public static void Prepare() => _ = Environment.ProcessorCount > 1 ? Rehearsal.Value : null;

    public static void Save(string path, Approximant fit, Rows rows, RowMisfit[] worst)
    {
        // Whatever made the rehearsal fail will show again.
        Task.WaitAny(Rehearsal.IsValueCreated ? Rehearsal.Value : Task.CompletedTask);
        Of(fit, rows, worst).Save(path);
    }

    private static void Rehearse() => Figure.Convergence([1, 2], [1, 0.1]).WithTitle("mvga").ToPng(200, 200);

    private static Figure Of(Approximant fit, Rows rows, RowMisfit[] worst)
    {
        Problem data = WithWorst(rows, worst);
        bool HasDates(int axis) => rows.InputKinds[axis] != QuantityKind.Number;

        // Up to two inputs, the overview shows the whole fit. The panel of an effect shows the residuals around it.
        Figure Along(int axis) =>
            data.Dimension > 2 ? Figure.Effect(fit, data, axis) : Figure.Residuals(fit, data, axis);
        IEnumerable<Figure> againstInputs = Enumerable
            .Range(0, Math.Min(data.Dimension, MostInputsShown))
            .Select(axis => Along(axis).WithDates(HasDates(axis), vertical: false));

        Figure[] overview = data.Dimension switch
        {
            1 => [Figure.Curve(fit, data).WithDates(HasDates(0), vertical: false)],
            2 =>
            [
                Figure.Field(fit, data).WithDates(HasDates(0), HasDates(1)),
                Figure.PredictedAgainstMeasured(fit, data),
            ],
            _ => [Figure.PredictedAgainstMeasured(fit, data), Figure.Residuals(fit, data)],
        };
        return Figure.Sheet([.. overview, .. againstInputs]).WithTitle($"{rows.ValueName} in {rows.Source}");
    }

    /// <summary>A sample is unlikely to hold the worst rows, so they are added.</summary>
    private static Problem WithWorst(Rows rows, RowMisfit[] worst)
    {
        if (rows.AreAllHeld || Misfits.JudgedCondition(rows) > 0)
        {
            return rows.Held;
        }

        var nodes = Nodes.FromRows(Array.ConvertAll(worst, row => row.Inputs));
        return rows.Held.And(Condition.Values(nodes, worst.Select(row => row.Measured)));
    }
}
