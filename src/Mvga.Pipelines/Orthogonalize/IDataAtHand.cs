namespace Mvga;

/// <summary>The one set of data for which a basis is wanted. Knowing it saves the orthogonalizer work.</summary>
internal interface IDataAtHand
{
    /// <summary>What the solve will need of these members, to be summed in a pass that is made anyway.</summary>
    IMemberSums SumsOver(MemberStacks stacks);

    /// <summary>Whether a basis that drifts will do for this data.</summary>
    bool Suffices(AuditedBasis drifting);
}
