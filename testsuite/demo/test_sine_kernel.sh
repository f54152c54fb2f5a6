#!/bin/sh
# The paper's sine kernel, proved with hints as the paper does, and twins of it that are false.
. testsuite/lib/expect.sh

compile() {
  gcc -O2 -fplugin="$GAPPA_BUILD/gappa.so" -Ilibm-demo -c -o "$scratch/kernel.o" "$@"
}
# Whether the goal's line has an error, and a note gives the best bound.
is_rejected() {
  output=$(compile "$@" 2>&1) && return 1
  echo "$output"
  line=$(grep -n 'prove .*sh + sl' "$1" | cut -d : -f 1)
  echo "$output" | grep -qE ":$line:[0-9]+: error: .*gappa-(false|unproved)" &&
    echo "$output" | grep -qi 'best bound'
}

for kernel in testsuite/demo/sine_with_hints.c libm-demo/sine_kernel.c; do
  twin=$scratch/twin.c
  expect "$kernel is within 2^-67" compile "$kernel"
  sed 's/1b-67/1b-69/' "$kernel" >"$twin"
  expect "$kernel is not within 2^-69" is_rejected "$twin"
  sed 's/ s3 = -0x1.5555555555555p-3/ s3 = -0.1666666665666666/' "$kernel" >"$twin"
  expect "$kernel is rejected with the tenth digit of s3 changed" is_rejected "$twin"
done
