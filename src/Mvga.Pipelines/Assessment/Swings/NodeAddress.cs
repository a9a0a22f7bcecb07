using Mvga.Bases;
using Mvga.Bases.Tiles;

namespace Mvga.Assessment.Swings;

/// <summary>One node of a layout.</summary>
internal readonly record struct NodeAddress(NodeGroup Group, int Node)
{
    public double this[int axis] => Group.Nodes.Columns[axis][Node];

    public ulong HashOfPlace => Mixing.HashOf(Group.Nodes, Node);

    /// <summary>A node on each face of a box, if the layout has one.</summary>
    public static List<NodeAddress> OnFaces(RowLayout layout, Box box)
    {
        List<NodeAddress> found = new(4 * box.Dimension);
        void Find(int axis, double coordinate)
        {
            foreach (NodeGroup group in layout.Groups)
            {
                int node = group.Nodes.Columns[axis].AsSpan().IndexOf(coordinate);
                if (node >= 0)
                {
                    found.Add(new NodeAddress(group, node));
                    return;
                }
            }
        }

        for (int axis = 0; axis < box.Dimension; axis++)
        {
            Find(axis, box.Low[axis]);
            Find(axis, box.High[axis]);
        }

        return found;
    }

    /// <summary>The node that a key draws: each group is as likely as another, and each node within it.</summary>
    public static NodeAddress Random(RowLayout layout, ulong key)
    {
        double position = Mixing.Unit(key) * layout.Groups.Length;
        NodeGroup group = layout.Groups[(int)position];
        return new NodeAddress(group, (int)((position - (int)position) * group.Nodes.Count));
    }

    /// <summary>Whether a value is given at every node of a group.</summary>
    public static bool HasValues(NodeGroup group) =>
        Array.Exists(group.Sets, static set => set.Terms is [{ Plane: 0 }]);

    /// <summary>Whether a condition of a group ties the value to derivatives.</summary>
    public static bool HasEquation(NodeGroup group) =>
        Array.Exists(group.Sets, static set => set.Terms is [{ Plane: 0 }, _, ..]);

    /// <summary>How many nodes of the group lie at this place, this one included.</summary>
    public int CountCopies()
    {
        double[] firsts = Group.Nodes.Columns[0];
        int copies = 0;
        for (int at = Array.IndexOf(firsts, this[0]); at >= 0; at = Array.IndexOf(firsts, this[0], at + 1))
        {
            copies += new NodeAddress(Group, at).HashOfPlace == HashOfPlace ? 1 : 0;
        }

        return copies;
    }

    /// <summary>The value that a problem gives here, or null if it gives none.</summary>
    public double? ValueIn(Problem problem)
    {
        foreach (RowSet set in Group.Sets)
        {
            Condition condition = problem.Conditions[set.Condition];
            if (DataRange.AreValues(condition.Rows))
            {
                return condition.DataArray[Node] / condition.Rows.Terms[0].Constant;
            }
        }

        return null;
    }
}
