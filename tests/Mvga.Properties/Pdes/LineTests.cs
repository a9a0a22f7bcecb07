using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

/// <summary>Equations on a line that one polynomial does not serve.</summary>
public class LineTests
{
    private static readonly Domain Rod = Domain.Interval(0, 1);

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-8)]
    public void A_thin_layer_is_resolved_and_answers_questions(double width)
    {
        Approximant u = Reloaded(Pde.On(Rod).Equation((-width * Dxx) - Dx, _ => 1).Dirichlet(_ => 0).SolveTo(1e-10));
        AtMost(1e-10, ErrorOf(u, p => 1 - Math.Exp(-p[0] / width) - p[0], Line(0, width / 3, 4 * width, 0.01, 0.7, 1)));
        Near(0.5 - width, u.Integrate(Rod).Value, 1e-10);
        Trusted(u);
    }

    [Fact]
    public void Hundreds_of_waves_beside_a_turning_point_are_right_and_quiet()
    {
        Approximant u = Pde.On(Cube(1))
            .Equation((1e-6 * Dxx) - Operator.Value.Times(p => p[0]), _ => 0)
            .Dirichlet(_ => 1)
            .SolveTo(1e-9);
        Near(2.00860672251225, u.EvaluateAt(0), 1e-9);
        Trusted(u);
    }

    [Fact]
    public void An_initial_value_problem_needs_nothing_said_of_its_far_end()
    {
        Domain span = Domain.Interval(0, 10);
        Approximant u = Pde.On(span)
            .Equation(Dx, p => Math.Cos(5 * p[0]))
            .Dirichlet(_ => 0, span.LowSide(0))
            .SolveTo(1e-10);
        AtMost(1e-11, ErrorOf(u, p => Math.Sin(5 * p[0]) / 5, NodeSets.Grid(span, 101)));
        Trusted(u);
    }

    [Fact]
    public void A_shifted_field_makes_a_solution_periodic()
    {
        Domain period = Domain.Interval(0, Math.Tau);
        Field u = Field.Unknown(period);
        SolvedEquations solved = Equations
            .For(u)
            .Inside(period, u[Dx] + ((1 + Field.Sin(Field.Cos(10 * X))) * u) - Field.Exp(Field.Sin(X)))
            .OnBoundary(period, u - u.Shifted(Math.Tau), period.LowSide(0))
            .SolveTo(1e-10);
        Near(0.652974113131551, solved[u].EvaluateAt(0), 1e-10);
    }

    [Fact]
    public void A_flux_stays_continuous_where_its_coefficient_jumps()
    {
        Field u = Field.Unknown(Rod);
        SolvedEquations wall = Equations
            .For(u)
            .Inside(Rod, (Field.Of(p => p[0] < 0.3 ? 1 : 10) * u[Dx])[Dx])
            .OnBoundary(Rod, u - X)
            .SolveTo(1e-12);
        Near(0.3 / 0.37, wall[u].EvaluateAt(0.3), 1e-12);
        Assert.Empty(wall.Warnings);
    }

    [Fact]
    public void A_narrow_load_is_found()
    {
        const double Width = 2e-4;
        Approximant u = Pde.On(Rod)
            .Equation(-Dxx, p => Math.Exp(-Math.Pow((p[0] - 0.3) / Width, 2)) / (Width * Math.Sqrt(Math.PI)))
            .Dirichlet(_ => 0)
            .SolveTo(1e-9);
        Near(0.3 * 0.4, u.EvaluateAt(0.6), 1e-9);
        Trusted(u);
    }
}
