find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Optimising the tests' own code would take longer than it saves.
add_compile_options(-O0)

add_library(retort_test_support STATIC)
retort_sources(retort_test_support support)
target_link_libraries(retort_test_support
  PUBLIC retort_engine GTest::gmock GTest::gtest_main rapidcheck nlohmann_json::nlohmann_json)
set_property(SOURCE support/paths.cpp PROPERTY COMPILE_DEFINITIONS
  RETORT_PROGRAM="${PROJECT_BINARY_DIR}/retort" RETORT_ROOT="${PROJECT_SOURCE_DIR}")

# One test program for each source folder.
foreach(folder engine theories planner gamma cli)
  if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    add_executable(${folder}_tests)
    retort_sources(${folder}_tests ${folder})
    target_link_libraries(${folder}_tests PRIVATE retort_test_support
      $<TARGET_NAME_IF_EXISTS:retort_theories> $<TARGET_NAME_IF_EXISTS:retort_${folder}>)
    gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
  endif()
endforeach()
