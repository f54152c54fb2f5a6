# shellcheck shell=sh
# Gives a test a scratch folder, and a way to report on commands.
set -u
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM
log=$scratch/log

# expect NAME COMMAND...
expect() {
  name=$1
  shift
  if "$@" >"$log" 2>&1; then
    echo "PASS: $name"
  else
    echo "FAIL: $name"
    tail -n 30 "$log"
    return 1
  fi
}

# Whether a command fails because of a false goal.
is_refuted() {
  output=$("$@" 2>&1) && return 1
  echo "$output"
  echo "$output" | grep -q 'gappa-false'
}

# Runs make in the project, on what `make check` has built.
project_make() {
  make -s -C "$project" BUILD="$(realpath --relative-base="$project" "$GAPPA_BUILD")" "$@"
}
