#!/usr/bin/env bash
# Runs each fuzzer for a while. An input that fails is left in the build folder.
# Usage: run.sh BUILD_FOLDER SECONDS
set -euo pipefail
cases=$(realpath "$(dirname "$0")/../../cases")
cd "${1:?usage: run.sh BUILD_FOLDER SECONDS}"
mkdir -p corpus/{case,options,checkpoint}
cp "$cases"/*.yaml corpus/case
{ cat "$cases/first_drop.yaml"; printf '\finitial.drops[0].center=[1,1,1]'; } >corpus/case/override
printf '%s\n' sweep a.yaml --vary 'a.b=1,[2,3]' --member=1 --wall-time 1-0:00:01 >corpus/options/sweep
printf '%s\n' run a.yaml --trace-steps 1:2 --cpus 2 -o out --set a=1 --restart >corpus/options/run
printf '\x40\x00\x00\x01' >corpus/checkpoint/flip

tests/fuzz_case -max_total_time="$2" -timeout=10 corpus/case
tests/fuzz_options -max_total_time="$2" -timeout=10 corpus/options
# Open MPI leaks, and HDF5 does on damaged files.
ASAN_OPTIONS=detect_leaks=0 tests/fuzz_checkpoint -max_total_time="$2" -timeout=10 -max_len=16 corpus/checkpoint
