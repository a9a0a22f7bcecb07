#!/usr/bin/env bash
# hosts.sh HOST FOLDER: the library in an unusual process or on another processor, by the checks of tests/Mvga.Hosts.
set -euxo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
project=$root/tests/Mvga.Hosts
fixtures=$root/tests/Mvga.Properties/Saving
mkdir -p "$2"
cd "$2"

# Builds in a folder of its own, so that the checkout's build stays as it is.
publish() { dotnet publish "$project" --artifacts-path "$PWD/build" --output "$PWD/$1" -p:RunAnalyzers=false "${@:2}"; }

# A model file's checksum needs OpenSSL, which has no cross package. This unpacks it here, and changes nothing else.
unpack_arm64_openssl() {
    mkdir -p apt/lists/partial
    local options=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Acquire::Languages=none
        -o Dir::State="$PWD/apt" -o Dir::State::status=/dev/null -o Dir::Cache="$PWD/apt")
    apt-get "${options[@]}" update
    apt-get "${options[@]}" download '?or(?exact-name(libssl3),?exact-name(libssl3t64))'
    dpkg-deb --extract libssl3*_arm64.deb openssl
}

if [ ! -s expected.txt ]; then
    publish plain
    dotnet plain/Mvga.Hosts.dll record "$fixtures" expected.txt
fi

case $1 in
blocked-pool | idle)
    timeout 120 dotnet plain/Mvga.Hosts.dll "$1"
    ;;
small-heap)
    DOTNET_GCHeapHardLimit=0x10000000 dotnet plain/Mvga.Hosts.dll small-heap
    ;;
unequal-heaps)
    dotnet plain/Mvga.Hosts.dll summaries >ample.txt
    DOTNET_GCHeapHardLimit=0x6000000 dotnet plain/Mvga.Hosts.dll summaries >scarce.txt
    test -s scarce.txt
    head -n "$(wc -l <scarce.txt)" ample.txt | diff - scarce.txt
    ;;
no-fma)
    # The runtime has no switch for FMA alone: it goes with AVX2.
    DOTNET_EnableAVX2=0 dotnet plain/Mvga.Hosts.dll compare "$fixtures" expected.txt | tee no-fma.log
    [ "$(uname -m)" != x86_64 ] || grep -q "without fused" no-fma.log
    DOTNET_EnableHWIntrinsic=0 dotnet plain/Mvga.Hosts.dll compare "$fixtures" expected.txt
    ;;
native-aot)
    publish aot --use-current-runtime -p:Native=true
    aot/Mvga.Hosts compare "$fixtures" expected.txt
    ;;
arm64)
    publish arm64 --runtime linux-arm64 --self-contained
    unpack_arm64_openssl
    qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH="$PWD/openssl/usr/lib/aarch64-linux-gnu" \
        arm64/Mvga.Hosts compare "$fixtures" expected.txt
    ;;
*)
    exit 2
    ;;
esac
