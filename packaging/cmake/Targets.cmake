# How every Retort target is built.

function(retort_options target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  # g++ 12 reports false overlaps in std::string, and takes a unit's included sources for headers.
  # A precompiled header that does not fit is only passed over.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Wno-error=invalid-pch
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-subobject-linkage>
    $<$<BOOL:${RETORT_WARNINGS_AS_ERRORS}>:-Werror>
    -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
  # The libraries may go into a plug-in or a Python module. Programs take the same flags, so that they share the
  # precompiled headers; ruling out interposition lets the compiler inline as it does in a program.
  target_compile_options(${target} PRIVATE -fPIC -fno-semantic-interposition)
endfunction()

# Precompiles the common headers, and those named, for the targets of this folder and those below it.
# Parsing them is otherwise over a third of the build.
function(retort_precompile name)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT "")
  add_library(${name} OBJECT ${source})
  retort_options(${name})
  target_link_libraries(${name} PRIVATE fmt::fmt absl::flat_hash_map)
  target_precompile_headers(${name} PRIVATE
    <algorithm> <array> <atomic> <chrono> <condition_variable> <deque> <functional> <map> <memory> <mutex>
    <numeric> <optional> <ranges> <set> <span> <string> <thread> <unordered_map> <vector> <fmt/format.h>
    <absl/container/flat_hash_map.h> <absl/container/flat_hash_set.h> <absl/container/inlined_vector.h> ${ARGN})
  set(retort_headers ${name} PARENT_SCOPE)
endfunction()

# Adds the .cpp files below each folder to the target. The files of one folder compile as one
# translation unit, which parses the headers once and so keeps the build and clang-tidy short.
# Their file-local names must therefore differ.
function(retort_sources target)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${patterns})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "in/${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${group}")
  endforeach()
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  retort_options(${target})
  target_precompile_headers(${target} REUSE_FROM ${retort_headers})
endfunction()

# The library retort_<name>, made of the current folder.
function(retort_library name)
  add_library(retort_${name} STATIC)
  retort_sources(retort_${name} .)
endfunction()

# Lets the target's code write `#include "<file name>.inc"` for the file's text as a string literal.
function(retort_embed target)
  foreach(file IN LISTS ARGN)
    cmake_path(GET file FILENAME name)
    file(READ ${file} text)
    file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.inc
      CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endforeach()
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
