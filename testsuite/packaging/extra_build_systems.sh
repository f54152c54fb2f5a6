#!/bin/sh
# The example of contrib/ under CMake and Meson, for the host and for a Cortex-M4F.
. testsuite/packaging/common.sh

prefix=$scratch/prefix
export CMAKE_PREFIX_PATH="$prefix" PKG_CONFIG_PATH="$prefix/lib/pkgconfig" CC=gcc
export PKG_CONFIG_PATH_FOR_BUILD="$PKG_CONFIG_PATH"
expect 'install' project_make install PREFIX="$prefix"
copy_example "$scratch/an example"

expect 'CMake: configure' cmake -B cmake-host -DCMAKE_BUILD_TYPE=Release
follows_specifications CMake cmake --build cmake-host -j 2
follows_tables CMake cmake --build cmake-host -j 2
expect 'CMake: the options reach the plugin' test -n "$(find cmake-host/reports -name '*.json')"

configure_cross() {
  cmake -B cmake-arm -G Ninja --toolchain cortex-m4f.cmake -DCMAKE_BUILD_TYPE=MinSizeRel
}
says_how_to_install() {
  ! configure_cross 2>errors && grep 'TARGET_GCC=' errors
}
expect 'CMake: a missing cross plugin is explained' says_how_to_install
expect 'install for Arm' project_make install PREFIX="$prefix" TARGET_GCC=arm-none-eabi-gcc
expect 'CMake for Arm: configure' configure_cross
follows_specifications 'CMake for Arm' cmake --build cmake-arm

expect 'Meson: configure' meson setup meson-host
follows_specifications Meson ninja -C meson-host
follows_tables Meson ninja -C meson-host
expect 'Meson for Arm: configure' meson setup --cross-file cortex-m4f.ini meson-arm
follows_specifications 'Meson for Arm' ninja -C meson-arm

echo 'float gain(float); int main(int count, char **words) { return gain(count / 64.0f) > 2; }' \
  >main.c
sed -i /filter/d CMakeLists.txt
printf 'add_executable(main main.c)\ntarget_link_libraries(main example)\n' >>CMakeLists.txt
expect 'CMake with LTO: configure' cmake -B cmake-lto -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=ON
expect 'CMake with LTO: the link is proved' cmake --build cmake-lto
edit limits_of_error.h s/1.2e-5/1.1e-5/
expect 'CMake with LTO: a false goal fails the link' is_refuted cmake --build cmake-lto

mkdir cxx
printf 'project(cxx CXX)\nfind_package(Gappa REQUIRED)\nadd_library(one one.cc)\ngappa_verify(one)\n' \
  >cxx/CMakeLists.txt
printf '#pragma gappa ensures result = 1\nint one() { return 1; }\n' >cxx/one.cc
expect 'CMake for C++: configure' cmake -S cxx -B cmake-cxx
expect 'CMake for C++: a true goal is proved' cmake --build cmake-cxx
edit cxx/one.cc 's/return 1/return 2/'
expect 'CMake for C++: a false goal fails the build' is_refuted cmake --build cmake-cxx

expect 'uninstall for Arm' project_make uninstall PREFIX="$prefix" TARGET_GCC=arm-none-eabi-gcc
expect 'the shared files stay for the other plugin' test -x "$prefix/bin/gappa-check"
