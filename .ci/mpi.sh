#!/usr/bin/env bash
# mpi.sh SCENARIO FOLDER: the MPI sample on this machine, on some number of ranks or in a job that must fail.
# It needs a built solution.
set -euxo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$2"
cd "$2"
cp -r "$root"/samples/mpi/bin/Debug/net10.0/. .
export LC_ALL=C.UTF-8 UCX_TLS=self,sm

# Noisy rows, sorted along x, so that no shard alone gives the fit.
rows() { awk -v from="$1" 'BEGIN { srand(from + 2); print "x,y,z"; for (i = 0; i < 30000; i++) { x = from + i / 30000; y = rand(); printf "%.9f,%.9f,%.9f\n", x, y, sin(3 * x * y) + rand() / 10 } }'; }
rows -1 >a.csv
rows 0 >b.csv
echo x,y,z >c.csv

# fails_with MESSAGE COMMAND...: the job ends by itself, says why, and saves nothing.
fails_with() {
    local status=0
    rm -f fit.mvga
    timeout 120 "${@:2}" 2>errors.txt || status=$?
    cat errors.txt
    test "$status" = 1
    grep -q "$1" errors.txt
    test ! -e fit.mvga
}

case $1 in
bad-file)
    sed -i '20000s/,/,oops/' b.csv
    fails_with "Rank 1: In 'b.csv', line 20000, column 2" \
        mpiexec -n 3 dotnet MpiFit.dll 12 x,y z fit.mvga a.csv b.csv c.csv
    ;;
small-heap)
    job=(dotnet MpiFit.dll 45 x,y z fit.mvga a.csv b.csv)
    fails_with "Rank 1: .*[Mm]emory" mpiexec -n 1 "${job[@]}" : -n 1 env DOTNET_GCHeapHardLimit=0x3000000 "${job[@]}"
    ;;
foreign-launcher)
    job=(dotnet MpiFit.dll 12 x,y z fit.mvga a.csv b.csv)
    fails_with "MPICH's own launcher" mpiexec -n 2 env -u PMI_FD -u PMI_PORT -u PMI_RANK -u PMI_SIZE "${job[@]}"
    fails_with "OMPI_COMM_WORLD_SIZE=2" env OMPI_COMM_WORLD_SIZE=2 OMPI_COMM_WORLD_RANK=0 "${job[@]}"
    ;;
*)
    ranks=$1
    rm -f fit.mvga
    mpiexec -n $ranks dotnet MpiFit.dll 12 x,y z fit.mvga a.csv b.csv c.csv | grep "on $ranks rank"
    { cat a.csv; tail -n +2 b.csv; } >all.csv
    dotnet fsi "$root/.ci/agrees-in-memory.fsx"
    ;;
esac
