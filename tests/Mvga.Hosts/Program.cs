// Checks that need a process of their own, or another processor. .ci/hosts.sh sets each one up.
using Mvga.Hosts;

Action check = args switch
{
    ["blocked-pool"] => Guest.FitsAndCancelsWithThePoolBlocked,
    ["small-heap"] => Guest.RefusesWhatTheFreeMemoryCannotHold,
    ["summaries"] => Guest.PrintsTheSummariesOfAStream,
    ["idle"] => Guest.GivesMemoryBackWhenIdle,
    ["record", var fixtures, var file] => () => Portability.Record(fixtures, file),
    ["compare", var fixtures, var file] => () => Portability.Compare(fixtures, file),
    _ => throw new ArgumentException("The arguments name no check. See .ci/hosts.sh."),
};

check();
