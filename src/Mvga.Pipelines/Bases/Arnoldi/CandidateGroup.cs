namespace Mvga.Bases.Arnoldi;

/// <summary>
/// Candidates for new members: some consecutive earlier members, each times one coordinate of the frame.
/// </summary>
internal readonly record struct CandidateGroup(int Axis, int FirstParent, int Count)
{
    public static int CountOf(CandidateGroup[] groups)
    {
        int count = 0;
        foreach (CandidateGroup group in groups)
        {
            count += group.Count;
        }

        return count;
    }
}
