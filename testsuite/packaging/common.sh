# shellcheck shell=sh
# Ways to try the example of contrib/ under a build system.
. testsuite/lib/expect.sh

# copy_example FOLDER, and go there.
copy_example() {
  cp -R "$project/contrib/example" "$1" && cd "$1" || exit 1
}

# edit FILE SED_SCRIPT. The pause keeps the file newer than the objects on a coarse clock.
edit() {
  sleep 0.02
  sed -i "$2" "$1"
}

# follows_specifications NAME BUILD_COMMAND...
# In a copy of the example, builds again after each change to a specification alone.
follows_specifications() {
  system=$1
  shift
  expect "$system: the example is proved" "$@" || return
  edit limits_of_error.h s/1.2e-5/1.1e-5/
  expect "$system: a tightened macro is rejected" is_refuted "$@"
  expect "$system: it is rejected a second time" is_refuted "$@"
  edit limits_of_error.h s/1.1e-5/1.2e-5/
  edit vendor_spec.h s/1b-24/1b-25/
  expect "$system: a tightened separate specification is rejected" is_refuted "$@"
  edit vendor_spec.h s/1b-25/1b-24/
  expect "$system: the restored example is proved" "$@"
}

# follows_tables NAME BUILD_COMMAND...
follows_tables() {
  system=$1
  shift
  edit weights.c s/0.25f/0.26f/
  expect "$system: a deferred goal is rejected after a change to its table" is_refuted "$@"
  expect "$system: that is rejected a second time" is_refuted "$@"
  edit weights.c s/0.26f/0.25f/
  expect "$system: the restored table is proved" "$@"
}
