namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>A member of the reference's family, as Algorithm 1 left it.</summary>
/// <param name="Term">The position of its leading monomial.</param>
/// <param name="IsSilent">Whether L misses it.</param>
/// <param name="A">Its stored rows, from which the replay drifts away.</param>
/// <param name="Share">The fraction of its candidate that was left.</param>
internal sealed record PaperMember(int Term, bool IsSilent, double[] A, double Share);
