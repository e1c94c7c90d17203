#!/usr/bin/env bash
# Tries the check of the dependencies' versions on a stand-in project.
#   versions_test.sh SOURCE_FOLDER
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir -p include/asmjit/core
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.25)
project(StandIn NONE)
add_library(asmjit::asmjit INTERFACE IMPORTED)
target_include_directories(asmjit::asmjit INTERFACE "$scratch/include")
include("$1/packaging/cmake/Versions.cmake")
END

# expect WORDS ASMJIT FMT YAML_CPP [OPTION...]
expect() {
  local said
  echo "#define ASMJIT_LIBRARY_VERSION $2" >include/asmjit/core/api-config.h
  said=$(cmake --fresh -B build -G Ninja -Dfmt_VERSION="$3" -Dyaml-cpp_VERSION="$4" "${@:5}" 2>&1 || true)
  [[ $said == *"$1"* ]] || { printf 'expected "%s" in:\n%s\n' "$1" "$said" >&2; exit 1; }
}

oldest='0x010900 /* 1.9.0 */'
expect 'Generating done' "$oldest" 9.1.0 0.7.0
expect 'Generating done' 'ASMJIT_LIBRARY_MAKE_VERSION(1, 16, 0)' 12.2.1 0.9.0
expect 'found AsmJit 1.17.0' 'ASMJIT_LIBRARY_MAKE_VERSION(1, 17, 0)' 9.1.0 0.7.0
expect 'found AsmJit of an unknown version' '' 9.1.0 0.7.0
expect 'found fmt 8.1.1' "$oldest" 8.1.1 0.7.0
expect 'found yaml-cpp 0.10.0' "$oldest" 9.1.0 0.10.0
expect 'Generating done' "$oldest" 13.0.0 0.7.0 -DRETORT_ANY_VERSIONS=ON
