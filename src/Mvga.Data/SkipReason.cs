namespace Mvga.Data;

/// <summary>Why a line of a table is neither its header nor a row.</summary>
public enum SkipReason
{
    /// <summary>It stands above the header, or above the first row if there is no header.</summary>
    Preamble,

    /// <summary>It has nothing but blanks and separators.</summary>
    Blank,

    /// <summary>It starts with #, % or //.</summary>
    Comment,

    /// <summary>It is a comment that has the length and the numbers of a row.</summary>
    CommentedRow,

    /// <summary>It holds units or other words under the header, or is a rule of dashes.</summary>
    Caption,

    /// <summary>It repeats the header or a line near it, as where files were joined.</summary>
    RepeatedHeader,

    /// <summary>It has no number in the columns asked for, as a footnote has not.</summary>
    Text,

    /// <summary>It lacks a coordinate or every measurement, and such rows were to be skipped.</summary>
    Incomplete,

    /// <summary>It is a row of a workbook that was hidden or filtered out.</summary>
    Hidden,
}
