namespace Mvga.Properties.Values;

public class NodesTests
{
    private static Nodes Three => Nodes.FromColumns([1, 2, 3], [10, 20, 30]);

    [Fact]
    public void Rows_and_columns_describe_the_same_points()
    {
        Assert.Equal(
            Three,
            Nodes.FromRows([
                [1, 10],
                [2, 20],
                [3, 30],
            ])
        );
        Assert.Equal((3, 2, 30.0), (Three.Count, Three.Dimension, Three[2, 1]));
        Assert.Equal([2, 20], Three.Row(1));
        Assert.Equal([10, 20, 30], Three.Column(1));
        Assert.Equal(Three, Nodes.FromRows(Three.ToRows()));
        Assert.Equal(Three, Three.ToMatrix().ToNodes());
        Assert.Equal(20, Three.ToMatrix()[1, 1]);
        Assert.Equal(Line(4, 5), new[] { 4.0, 5 }.ToVector().ToNodes());
    }

    [Fact]
    public void Nodes_are_sampled_mapped_selected_and_joined()
    {
        Assert.Equal([11, 22, 33], Three.Sample(p => p[0] + p[1]));
        Assert.Equal(Line(10, 40, 90), Three.Map(p => [p[0] * p[1]]));
        Assert.Equal(Nodes.FromColumns([1, 3], [10, 30]), Three.Where(p => p[0] != 2));
        Assert.Equal(Nodes.FromColumns([3, 1, 3], [30, 10, 30]), Three.Subset([2, 0, 2]));
        Assert.Equal(Line(1, 2, 3), Line(1).Concat(Line(2, 3)));
    }

    [Fact]
    public void A_map_may_reuse_the_array_that_it_returns()
    {
        double[] buffer = new double[1];
        Assert.Equal(
            Line(1, 2, 3),
            Three.Map(p =>
            {
                buffer[0] = p[0];
                return buffer;
            })
        );
    }

    [Fact]
    public void Nodes_print_and_compare_by_content()
    {
        Assert.Equal(
            ("3 nodes in 2-D", "1 node in 1-D", "no nodes"),
            (Three.ToString(), Line(1).ToString(), default(Nodes).ToString())
        );
        ComparedByContent(() => Point(1, 2), () => Point(1, 3), () => Point(1), () => Line(1, 2), () => Line());
        Assert.NotEqual(Line(1, 2).GetHashCode(), Line(1, 3).GetHashCode());
        Assert.Equal(Line(0.0).GetHashCode(), Line(-0.0).GetHashCode());
    }

    [Fact]
    public void Bad_coordinates_are_refused_with_their_place()
    {
        Refused(() => Nodes.FromColumns([1, 2], [double.NaN, 4]), "Node 0", "NaN", "axis 1");
        Refused(
            () =>
                Nodes.FromRows([
                    [1, 2],
                    [double.NegativeInfinity, 4],
                ]),
            "Node 1",
            "-Infinity",
            "axis 0"
        );
        Refused(() => Nodes.FromColumns([1, 2], [3]), "Column 1 has 1", "column 0 has 2");
        Refused(
            () =>
                Nodes.FromRows([
                    [1, 2],
                    [3],
                ]),
            "Row 1 has 1",
            "row 0 has 2"
        );
        Refused(
            () =>
                Nodes.FromRows([
                    [1, 2],
                    null!,
                ]),
            "Row 1 has 0"
        );
        Refused(() => Nodes.FromColumns([1], null!), "Column 1 is null");
        Refused(() => Nodes.FromRows([]), "0 rows");
        Refused(
            () =>
                Nodes.FromRows([
                    [],
                ]),
            "dimension is 0"
        );
        Refused(() => Nodes.FromColumns(), "dimension is 0");
    }

    [Fact]
    public void Positions_that_do_not_exist_are_refused()
    {
        Refused(() => Three[3, 0], "no node 3", "there are 3");
        Refused(() => Three[0, 2], "Axis 2");
        Refused(() => Three.Row(-1), "no node -1");
        Refused(() => Three.Column(2), "Axis 2");
        Refused(() => Three.Subset([0, 5]), "no node 5");
        Refused(() => Three.Concat(Line(1)), "dimension 1", "dimension 2");
    }
}
