#!/bin/sh
# A short, seeded run of the parser's fuzzer. Arguments go to libFuzzer.
set -eu
build=${GAPPA_BUILD:-build}
corpus=$build/fuzz-corpus
rm -rf "$corpus"
mkdir -p "$corpus"

# The seeds are the test scripts, and the pragmas in pragmas.txt.
sed 's/<<\([^:]*\) :: [^>]*>>/\1/g' testsuite/gappa.script/*.twins |
  awk -v folder="$corpus" 'BEGIN { RS = "" } { file = folder "/script" NR; print > file; close(file) }'
split -l 1 testsuite/fuzz/pragmas.txt "$corpus/pragma"

if "$build/fuzz-parser" -seed="${GAPPA_SEED:-1}" -runs=100000 -max_len=600 -timeout=60 -verbosity=0 \
  -artifact_prefix="$build/" "$@" "$corpus"; then
  echo "PASS: the parser survives fuzzing"
else
  echo "FAIL: the parser survives fuzzing"
  exit 1
fi
