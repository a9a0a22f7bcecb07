using System.Globalization;
using System.Runtime.InteropServices;
using Mvga.Persistence;
using Mvga.Tool;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// A signal ends the process without running any finally block.
PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
PosixSignalRegistration[] handlers = Array.ConvertAll(signals, signal =>
    PosixSignalRegistration.Create(signal, _ => AtomicFile.DeleteDrafts())
);
int exitCode = CommandLine.Run(args, Terminal.OfProcess());
GC.KeepAlive(handlers);
return exitCode;
