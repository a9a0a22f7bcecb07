namespace Mvga.Tool;

internal static class Program
{
    private static int Main(string[] arguments) => Terminal.OfProcess(terminal => CommandLine.Run(arguments, terminal));
}
