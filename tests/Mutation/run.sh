#!/usr/bin/env bash
# Mutation testing with dotnet-stryker: run.sh [Values|Domains|Sampling|Paper]...
# Each part of the source meets only its own folder of tests, because instrumented code is some twenty times slower.
# Those tests must keep nothing in static fields, which would outlive a mutant.
set -euo pipefail
cd "$(dirname "$0")"
[ $# != 0 ] || set -- Values Domains Sampling Paper

for part in "$@"; do
    case $part in
    Values) source=(-p Mvga.Core.csproj -m '!**/Domains/**' -m '!**/Sampling/*' -m '!**/Mixing.cs') ;;
    Domains) source=(-p Mvga.Core.csproj -m '**/Domains/**') ;;
    Sampling) source=(-p Mvga.Core.csproj -m '**/Sampling/*' -m '**/Mixing.cs' --test-runner vstest) ;;
    Paper) source=(-p Mvga.Reference.csproj) ;;
    esac

    MVGA_TESTS=$part dotnet stryker "${source[@]}" --output "StrykerOutput/$part"
done
