#!/usr/bin/env bash
# Builds StarPU from Debian's source package into PREFIX, unless it is there already.
# Debian's binary package stops at 4 CPU workers and cannot trace.
# Usage: build-starpu.sh PREFIX
set -euo pipefail

prefix=${1:?usage: build-starpu.sh PREFIX}
mkdir -p "$prefix"
exec 9>"$prefix.lock"
flock 9
[[ -e $prefix/.complete ]] && exit 0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
log=$prefix.log
echo "Building StarPU once into $prefix (a few minutes; the log is $log)"

# The system's binary sources, rewritten as source-package sources in a private folder.
private_sources() {
    local file
    mkdir -p "$work/sources" "$work/lists/partial" "$work/cache"
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        if [[ -f $file ]] && grep -qw bookworm "$file" && grep -qi debian "$file"; then
            sed -E -e '/^deb-src /d' -e 's/^deb /deb-src /' -e 's/^Types:.*/Types: deb-src/' "$file" \
                >"$work/sources/$(basename "$file")"
        fi
    done
}

build() {
    local apt=(apt-get -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$work/sources"
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o APT::Sandbox::User=root)
    private_sources
    cd "$work"
    "${apt[@]}" update || true
    "${apt[@]}" source starpu
    cd starpu-*/
    ./configure --prefix="$prefix" --enable-maxcpus=256 --enable-maxbuffers=32 --with-fxt --enable-mpi \
        --disable-cuda --disable-opencl --disable-socl --disable-starpufft --disable-fortran --disable-mlr \
        --disable-static --disable-build-examples --disable-build-tests --disable-build-doc
    MAKEFLAGS='' make -j"$(nproc)"
    MAKEFLAGS='' make install
}

# A function tested by `if` would lose `set -e`, so wait for it as a job.
build >"$log" 2>&1 &
if ! wait $!; then
    tail -n 20 "$log" >&2
    echo "StarPU did not build; the whole log is $log" >&2
    exit 1
fi
touch "$prefix/.complete"
