#!/usr/bin/env bash
# Runs a shipped case from the Debian package, and from a project that fetches this commit, with their builds gone.
# Usage: check.sh PACKAGE
set -euo pipefail
package=$(realpath "${1:?usage: check.sh PACKAGE}")
repository=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
small=(--set parameters.n=8 --set time.max_steps=5 -q)

dpkg-deb --extract "$package" unpacked
if ldd unpacked/usr/bin/brume | grep -E 'starpu|brume' | grep -v "$work"; then
    echo "The package uses the libraries above from outside itself." >&2
    exit 1
fi
# Hiding a level of the processor from the loader must narrow the vectors, and keep the program running.
for hidden in none -AVX512F,-AVX2; do
    export GLIBC_TUNABLES=glibc.cpu.hwcaps=$hidden
    unpacked/usr/bin/brume info | grep 'Vector width'
    unpacked/usr/bin/brume run unpacked/usr/share/brume/cases/first_drop.yaml "${small[@]}" -o "out/$hidden"
done
unpacked/usr/bin/brume info | grep -q 'Vector width: *2 '
unset GLIBC_TUNABLES

cmake -S "$repository/examples" -B fetching -GNinja --log-level=WARNING -DBRUME_GIT_URL="file://$repository"
cmake --build fetching >/dev/null
fetching/watch_drop unpacked/usr/share/brume/cases/first_drop.yaml last.h5 parameters.n 8 time.max_steps 5
cmake --install fetching --prefix fetched >/dev/null
rm -rf fetching
fetched/bin/brume run fetched/share/brume/cases/first_drop.yaml "${small[@]}"
echo "The package and the fetched build both run."
