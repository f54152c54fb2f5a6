#!/bin/sh
# What is installed from a clone, or from the Debian package, works once the checkout is gone.
. testsuite/packaging/common.sh

if ! git clone -q "file://$project" "$scratch/clone" 2>/dev/null; then
  echo 'UNSUPPORTED: these sources are not a git repository'
  exit
fi
release() {
  make -s -C "$scratch/clone" CFLAGS=-O0 CXXFLAGS=-O0 "$@"
}
expect 'a clone installs' release install PREFIX="$scratch/prefix"
expect 'make deb' release deb
expect 'make dist' release dist
mv "$scratch"/clone/build/*.deb "$scratch/package.deb"
tar -xzf "$scratch"/clone/build/gcc-gappa-*.tar.gz -C "$scratch"
rm -rf "$scratch/clone"
expect 'the tarball has all that the build needs' make -n -C "$scratch"/gcc-gappa-* install demo

copy_example "$scratch/example"
follows_specifications 'from the clone' \
  make PLUGIN="$(echo "$scratch"/prefix/lib/gcc-gappa/*/*/gappa.so)"
expect 'apt can meet the dependencies' apt-get --simulate install "$scratch/package.deb"

# Only a machine that exists for the tests gets the package really installed.
if [ "${CI-}" = true ] && [ "$(id -u)" = 0 ] && ! dpkg -s gcc-gappa >/dev/null 2>&1; then
  expect 'the package installs' dpkg --install "$scratch/package.deb"
  follows_specifications 'from the package' make -B
  expect 'the package is removed' dpkg --purge gcc-gappa
else
  expect 'the package unpacks' dpkg-deb --extract "$scratch/package.deb" "$scratch/root"
  follows_specifications 'from the package' \
    make -B CC="gcc -iplugindir=$scratch/root$(gcc -print-file-name=plugin)"
fi
