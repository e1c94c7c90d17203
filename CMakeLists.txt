cmake_minimum_required(VERSION 3.25)
project(Retort VERSION 0.1.0 DESCRIPTION "An engine for planning and multiset rewriting" LANGUAGES CXX)

option(RETORT_PROGRAM "Build the program, and install it with the library" ${PROJECT_IS_TOP_LEVEL})
option(RETORT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(RETORT_BENCHMARKS "Build the benchmark suites" ${PROJECT_IS_TOP_LEVEL})
option(RETORT_FUZZERS "Build the libFuzzer targets, which need Clang" OFF)
option(RETORT_PLAIN_THREADS "Use std::thread in place of TBB, which misleads ThreadSanitizer" OFF)

# The code is kept free of this compiler's warnings. A newer one's must not stop a user's build.
include(CMakeDependentOption)
cmake_dependent_option(RETORT_WARNINGS_AS_ERRORS "Fail on a compiler warning" ON
  "PROJECT_IS_TOP_LEVEL;CMAKE_CXX_COMPILER_ID STREQUAL GNU;CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13" OFF)

include(GNUInstallDirs)
include(packaging/cmake/Dependencies.cmake)
include(packaging/cmake/Versions.cmake)
include(packaging/cmake/Targets.cmake)

retort_precompile(retort_common_headers)
add_subdirectory(engine)
add_subdirectory(theories)
add_subdirectory(planner)
add_subdirectory(gamma)
add_subdirectory(bench/study)
add_subdirectory(api)
if(RETORT_PROGRAM)
  add_subdirectory(cli)
  add_subdirectory(packaging)
endif()

if(RETORT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(RETORT_BENCHMARKS)
  add_subdirectory(bench)
endif()
