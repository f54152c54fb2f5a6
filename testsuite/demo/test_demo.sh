#!/bin/sh
# The demo libm, which is proved as it builds: its exceptions, its sampled errors, and mutants.
. testsuite/lib/expect.sh

expect 'the demo is proved, and no sampled error exceeds a proved bound' project_make demo || exit
expect 'its errno and exceptions are those of C' project_make demo-special-values
project_make demo-mutants MUTANTS=14
