#!/usr/bin/env bash
# consumers.sh WAY FOLDER: the README's ways into Mvga, from a folder outside the checkout. "pack" comes first.
set -euxo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
MVGA_URL="file://$root"
mkdir -p "$2"
cd "$2"
export LC_ALL=C.UTF-8

# A cache of their own, so that no Mvga package of an earlier run is taken for the new one.
[ "$1" = pack ] || export NUGET_PACKAGES="$PWD/cache"

gives_the_sine() { tee /dev/stderr | tail -n 1 | awk '{ error = $1 - sin(0.1) } END { exit !(NR == 1 && error * error < 1e-26) }'; }

run_app() {
    cp "$root/samples/consumers/Program.cs" app/
    dotnet run --project app | gives_the_sine
}

case $1 in
pack)
    git clone "$MVGA_URL" mvga
    dotnet pack mvga --output feed
    dotnet new nugetconfig
    dotnet nuget add source "$PWD/feed" --name mvga --configfile nuget.config

    for name in Core Pipelines FSharp Data Plots Testing; do
        test -s "feed/Mvga.$name.1.0.0.snupkg"
        grep -q README.md "feed/Mvga.$name.1.0.0.nupkg"
        grep -q "Mvga.$name.xml" "feed/Mvga.$name.1.0.0.nupkg"
    done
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
