cmake_minimum_required(VERSION 3.15)
project(example C)

find_package(Gappa REQUIRED)
add_library(example STATIC gain.c vendor.c)
gappa_verify(example SPECS vendor_spec.h OPTIONS report=${CMAKE_BINARY_DIR}/reports)

add_library(filter STATIC smooth.c weights.c)
gappa_verify(filter DEFER proofs)
