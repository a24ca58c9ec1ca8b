#!/usr/bin/env bash
# Installs the Debian packages of the named groups that are missing.
# Usage: install-packages.sh GROUP...   (build, test, standin, simgrid, package, fuzz, lint, view)
set -euo pipefail

declare -A groups=(
    [build]="build-essential cmake ninja-build pkg-config dpkg-dev libopenmpi-dev openmpi-bin libhwloc-dev
             libfxt-dev libfftw3-dev libhypre-dev libhdf5-openmpi-dev libyaml-dev libmuparser-dev libpng-dev
             libopenblas-serial-dev"
    [test]="libcmocka-dev patch python3 python3-pytest python3-pytest-xdist python3-numpy python3-scipy python3-h5py
            python3-pandas python3-xarray python3-netcdf4 python3-yaml python3-matplotlib python3-jsonschema pajeng chromium"
    [standin]="libboost-context-dev"
    [simgrid]="libsimgrid-dev"
    [package]="file git"
    [fuzz]="clang libclang-rt-dev"
    [lint]="clang-format clang-tidy shellcheck python3-venv"
    [view]="paraview python3-paraview xvfb xauth graphviz"
)

wanted=()
for group in "$@"; do
    read -r -d '' -a packages <<<"${groups[$group]:?unknown package group $group}" || true
    wanted+=("${packages[@]}")
done

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Install the libraries named in docs/install.md and use plain CMake." >&2
    exit 1
fi

missing=()
for package in "${wanted[@]}"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
        missing+=("$package")
    fi
done
((${#missing[@]})) || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo "${as_root[@]}")
fi

echo "Installing ${missing[*]}"
# One unreachable third-party source must not stop the packages that Debian's own can supply.
"${as_root[@]}" apt-get update -qq || true
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
