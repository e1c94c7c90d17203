find_package(CLI11 REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

retort_precompile(retort_cli_headers <filesystem> <nlohmann/json.hpp>)
add_executable(retort)
retort_sources(retort .)
target_compile_definitions(retort PRIVATE RETORT_VERSION="${PROJECT_VERSION}")
target_link_libraries(retort PRIVATE retort_gamma retort_planner retort_theories CLI11::CLI11 nlohmann_json::nlohmann_json)
target_link_libraries(retort PRIVATE PkgConfig::libedit)
target_link_libraries(retort PRIVATE retort_measuring)
file(GLOB page_assets CONFIGURE_DEPENDS report/assets/*)
retort_embed(retort ${page_assets})
set_target_properties(retort PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Where the examples lie, seen from the installed program and from the built one.
file(RELATIVE_PATH installed_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/retort)
file(RELATIVE_PATH checkout ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR})
target_compile_definitions(retort PRIVATE RETORT_INSTALLED_DATA="${installed_data}" RETORT_CHECKOUT="${checkout}")
