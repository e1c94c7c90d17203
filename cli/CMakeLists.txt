find_package(CLI11 REQUIRED)

add_executable(retort)
retort_sources(retort .)
target_compile_definitions(retort PRIVATE RETORT_VERSION="${PROJECT_VERSION}")
target_link_libraries(retort PRIVATE retort_gamma retort_planner retort_theories CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(retort PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
