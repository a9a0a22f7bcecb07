using Mvga;
using Mvga.Data;
using Mvga.Plots;

namespace FitTable;

/// <summary>Writes the model, its picture and any predictions, each named after the table and the column that was fitted.</summary>
internal sealed class Outputs(Job job, string value, TextWriter output)
{
    private readonly string _stem = Path.Combine(
        job.Folder,
        string.Concat(
            $"{Path.GetFileNameWithoutExtension(job.Source)}-{value}"
                .Take(100)
                .Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '.' ? letter : '_')
        )
    );

    public void Write(Approximant fit, Problem data, DegreeChoice? choice)
    {
        Directory.CreateDirectory(job.Folder);
        Save("model", ".mvga", fit.Save);
        if (job.Points is var (_, points))
        {
            Save("predictions", "-predictions.csv", path =>
                Table.WritePredictions(path, fit, points, [.. job.Axes, value])
            );
        }

        Save("picture", ".png", path => PictureOf(fit, data, choice).Save(path));
    }

    private void Save(string what, string ending, Action<string> write)
    {
        string path = _stem + ending;
        if (
            new[] { job.Source, job.Points?.Path }
                .OfType<string>()
                .Any(input => Path.GetFullPath(input) == Path.GetFullPath(path))
        )
        {
            throw new ArgumentException(
                $"The {what} would replace the input {path}. Choose another folder with --out."
            );
        }

        write(path);
        output.WriteLine($"Saved the {what} as {path}");
    }

    private Figure PictureOf(Approximant fit, Problem data, DegreeChoice? choice)
    {
        double[][] columns = [.. Enumerable.Range(0, data.Dimension).Select(data.Conditions[0].Nodes.Column)];
        if (data.Dimension <= 2)
        {
            return data.Dimension == 1
                ? Figure.Curve(fit, data).WithAxisLabels(job.Axes[0], value)
                : Figure.Field(fit, data).WithAxisLabels(job.Axes[0], job.Axes[1]).WithColorLabel(value);
        }

        // A slice along the first two inputs, at the median of the others, wherever the data supports it.
        double[] medians = Array.ConvertAll(columns[2..], column => column.Order().ElementAt(column.Length / 2));
        double[] Slice(Nodes plane)
        {
            Nodes points = plane.Map(point => [.. point, .. medians]);
            return
            [
                .. fit.Evaluate(points)
                    .Zip(fit.IsSupported(points), (height, supported) => supported ? height : double.NaN),
            ];
        }

        double[] low = [columns[0].Min(), columns[1].Min()],
            high = [columns[0].Max(), columns[1].Max()];
        return low[0] < high[0]
            && low[1] < high[1]
            && Slice(NodeSets.Grid(Domain.Box(low, high), 20)).Count(double.IsFinite) >= 20
                ? Figure
                    .Field(Slice, Domain.Box(low, high))
                    .WithAxisLabels(job.Axes[0], job.Axes[1])
                    .WithColorLabel(value)
                    .WithTitle(string.Join(", ", job.Axes[2..].Zip(medians, (name, at) => $"{name} = {at:G4}")))
            : choice is not null && choice.Errors.Any(error => error > 0 && double.IsFinite(error))
                ? Figure
                    .Convergence(Enumerable.Range(0, choice.Errors.Length), choice.Errors)
                    .WithAxisLabels("degree", "leave-one-out error")
            : Figure.Nodes(data).WithAxisLabels(job.Axes[0], job.Axes[1]);
    }
}
