find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Optimising the tests' own code would take longer than it saves.
add_compile_options(-O0)
link_libraries(GTest::gmock)  # Its definitions must be the same in the precompiled headers and their users.
retort_precompile(retort_test_headers <filesystem> <random> <gmock/gmock.h> <nlohmann/json.hpp> <rapidcheck.h>)

add_library(retort_test_support STATIC)
retort_sources(retort_test_support support)
target_link_libraries(retort_test_support
  PUBLIC retort_engine GTest::gmock GTest::gtest_main rapidcheck nlohmann_json::nlohmann_json)
set_property(SOURCE support/paths.cpp PROPERTY COMPILE_DEFINITIONS
  RETORT_PROGRAM="${PROJECT_BINARY_DIR}/retort" RETORT_ROOT="${PROJECT_SOURCE_DIR}")

# The test program <name>_tests, made of the folder and linked with the libraries that follow.
function(retort_tests name folder)
  add_executable(${name}_tests)
  retort_sources(${name}_tests ${folder})
  target_link_libraries(${name}_tests PRIVATE retort_test_support ${ARGN})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
endfunction()

# One test program for each source folder. Each may write its cases in any front end's notation.
foreach(folder engine theories planner gamma)
  retort_tests(${folder} ${folder} retort_gamma retort_planner)
endforeach()
foreach(folder bench api cli)
  retort_tests(${folder} ${folder} retort_measuring retort_api)
endforeach()
retort_tests(manual manual)
# GAMMA's naive reference tries every element in every pattern, at each step.
set_source_files_properties(gamma/reference/moves.cpp gamma/reference/behaviour.cpp
  PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)

# The manual's example of a strategy, which sees the library as a user's program does.
add_executable(backwards ../docs/examples/backwards.cpp)
target_link_libraries(backwards PRIVATE Retort::retort)
add_dependencies(bench_tests backwards)
target_compile_definitions(bench_tests PRIVATE RETORT_EXAMPLE="$<TARGET_FILE:backwards>")

add_subdirectory(browser)
add_subdirectory(fuzz)
# A plain program cannot link sanitized libraries.
if(CMAKE_BUILD_TYPE STREQUAL Release)
  add_subdirectory(package)
endif()
