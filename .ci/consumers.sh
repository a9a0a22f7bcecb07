#!/usr/bin/env bash
# consumers.sh WAY FOLDER: the README's ways into Mvga, from a folder outside the checkout. "pack" comes first.
set -euxo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
MVGA_URL="file://$root"
mkdir -p "$2"
cd "$2"
export LC_ALL=C.UTF-8

version=1.1.0

# A cache of their own, so that no Mvga package of an earlier run is taken for the new one.
case $1 in package | script | clone) export NUGET_PACKAGES="$PWD/cache" ;; esac

gives_the_sine() { tee /dev/stderr | tail -n 1 | awk '{ error = $1 - sin(0.1) } END { exit !(NR == 1 && error * error < 1e-26) }'; }

run_app() {
    cp "$root/samples/consumers/Program.cs" app/
    dotnet run --project app | gives_the_sine
}

# The line through these rows is v = 1 + 2 t.
fits_a_table() {
    printf 't;v\n0;1\n1;3\n2;5\n3;7\n4;9\n' >run.csv
    printf 't\n2.5\n' >points.csv
    rm -rf fits

    mvga fit run.csv --inputs t --value v --out fits
    mvga predict fits/run-v.mvga points.csv >predicted.csv
    mvga show fits/run-v.mvga
    mvga export fits/run-v.mvga >v.c

    test -s fits/run-v.png
    awk -F, 'NR == 2 { error = $2 - 6 } END { exit !(NR == 2 && error * error < 1e-24) }' predicted.csv
    printf '#include "v.c"\nint main(void) { return !(v(2.5) > 5.999999 && v(2.5) < 6.000001); }\n' >main.c
    cc main.c -lm -o main
    ./main
}

case $1 in
pack)
    git clone "$MVGA_URL" mvga
    dotnet pack mvga --output feed
    dotnet new nugetconfig
    dotnet nuget add source "$PWD/feed" --name mvga --configfile nuget.config

    for name in Core Reference Pipelines FSharp Data Plots Testing; do
        test -s "feed/Mvga.$name.$version.snupkg"
        grep -q README.md "feed/Mvga.$name.$version.nupkg"
        grep -q "Mvga.$name.xml" "feed/Mvga.$name.$version.nupkg"
    done
    ;;
tool)
    dotnet tool install Mvga.Tool --tool-path tools --source feed
    PATH="$PWD/tools:$PATH" fits_a_table
    ;;
tool-from-clone)
    # The clone is the one that "pack" made and built, which saves building it again.
    cd mvga

    dotnet pack src/Mvga.Tool --output artifacts/feed

    # A home of its own keeps the global tool out of the real one.
    export DOTNET_CLI_HOME="$PWD/../home" DOTNET_NOLOGO=1 DOTNET_GENERATE_ASPNET_CERTIFICATE=false DOTNET_ADD_GLOBAL_TOOLS_TO_PATH=false

    dotnet tool install Mvga.Tool --global --source artifacts/feed

    cd ..
    PATH="$PWD/home/.dotnet/tools:$PATH" fits_a_table
    ;;
package)
    dotnet new console --output app
    dotnet add app package Mvga.Pipelines

    run_app
    test "$(grep -ciE '"(ScottPlot|Sep|FsCheck|FSharp.Core)/' app/obj/project.assets.json)" = 0
    ;;
script)
    cp "$root/samples/consumers/fit.fsx" .
    dotnet fsi fit.fsx | gives_the_sine
    ;;
clone)
    rm -rf app
    dotnet new console --output app
    dotnet add app reference mvga/src/Mvga.Pipelines

    run_app
    ;;
esac
