namespace Mvga.Testing;

/// <summary>What is asked at the nodes of a case, from the simplest up.</summary>
public enum ConditionFamily
{
    /// <summary>Values alone.</summary>
    Values,

    /// <summary>Values, with weights that vary from node to node.</summary>
    WeightedValues,

    /// <summary>Values and all first derivatives at the same nodes.</summary>
    Hermite,

    /// <summary>Values at all nodes, and derivatives of the first, second and third order at different ones.</summary>
    Mixed,

    /// <summary>
    /// An operator of second order with varying coefficients at all nodes, and values at all nodes with a small weight.
    /// </summary>
    VariableOperator,

    /// <summary>First derivatives alone, which leave the constant undetermined.</summary>
    Gradient,

    /// <summary>Values at all nodes, and derivatives of the fourth order and of the case's own order at some.</summary>
    HighOrder,
}
