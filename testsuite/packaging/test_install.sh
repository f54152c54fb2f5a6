#!/bin/sh
# make install and make uninstall, and the use of each thing that is installed.
. testsuite/packaging/common.sh

stage="$scratch/a stage"
expect 'install with DESTDIR' project_make install DESTDIR="$stage" PREFIX=/usr
copy_example "$scratch/example"
follows_specifications 'make -j, by the short name' \
  make -j 2 CC="gcc -iplugindir='$stage$(gcc -print-file-name=plugin)'"
expect 'the man page is installed' test -s "$stage/usr/share/man/man1/gappa-check.1"
expect 'uninstall with DESTDIR' project_make uninstall DESTDIR="$stage" PREFIX=/usr
expect 'uninstall leaves no file' test -z "$(find "$stage" ! -type d)"

prefix=/opt/private
expect 'install with a private PREFIX' project_make install DESTDIR="$stage" PREFIX=$prefix
expect 'a private PREFIX is all that is written to' \
  test -z "$(find "$stage" ! -type d ! -path "$stage$prefix/*")"

prefix=$scratch/prefix
expect 'install without DESTDIR' project_make install PREFIX="$prefix"
echo '{ x in [1, 2] -> x * x in [1, 4] }' >true.g
echo '{ x in [1, 2] -> x * x in [1, 3] }' >false.g
expect 'gappa-check proves a script' "$prefix/bin/gappa-check" true.g

exports_only_the_interface() {
  nm -D --defined-only -j "$prefix/lib/libgappa.so" | sort >exported
  sed -n 's/^GAPPA_API [^(]*\(gappa_[a-z_]*\)(.*/\1/p' "$prefix/include/gappa.h" | sort |
    diff - exported
}
expect 'the library exports what its header declares, and no more' exports_only_the_interface

cat >client.c <<'SOURCE'
#include <gappa.h>
#include <stdio.h>

int main(void)
{
  char text[100];
  gappa_options options = {0};
  gappa_result *result = gappa_prove_script("input", text, fread(text, 1, 100, stdin), &options);
  puts(result->proved ? "proved" : "rejected");
  gappa_result_free(result);
}
SOURCE
flags=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs gappa)
# shellcheck disable=SC2086 # a list of words
expect 'a client builds with pkg-config' gcc client.c $flags -Wl,-rpath,"$prefix/lib" -o client
expect 'the client proves a true script' test "$(./client <true.g)" = proved
expect 'the client rejects a false one' test "$(./client <false.g)" = rejected
