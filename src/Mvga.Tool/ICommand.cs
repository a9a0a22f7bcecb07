using System.CommandLine;

namespace Mvga.Tool;

/// <summary>One thing that mvga can be told to do.</summary>
internal interface ICommand
{
    /// <summary>Its name, arguments and options.</summary>
    Command Syntax { get; }

    /// <summary>Lines that its help ends with.</summary>
    string Examples { get; }

    /// <summary>Does it. A mistake is an exception whose message the user can act on.</summary>
    void Run(ParseResult given, Terminal terminal);
}
