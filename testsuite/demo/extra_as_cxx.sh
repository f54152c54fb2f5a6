#!/bin/sh
# The demo has the same goals and verdicts when it is compiled as C++.
. testsuite/lib/expect.sh

# Lists the line and the status of each goal that the compiler finds in the file.
verdicts() {
  rm -rf "$scratch/reports"
  "$1" -O2 -ffp-contract=off -fplugin="$GAPPA_BUILD/gappa.so" \
    -fplugin-arg-gappa-report="$scratch/reports" -fplugin-arg-gappa-cache="$scratch/cache" \
    -c "$2" -o "$scratch/object" &&
    python3 -c 'import json, sys
print(sorted({(goal["line"], goal["status"]) for goal in json.load(open(sys.argv[1]))["goals"]}))' \
      "$scratch"/reports/*.json
}

agree() {
  in_c=$(verdicts gcc "$1") && in_cxx=$(verdicts g++ "$1") && echo "$in_c" "$in_cxx" &&
    [ "$in_c" = "$in_cxx" ]
}

for source in libm-demo/*.c; do
  expect "$source as C++" agree "$source"
done
