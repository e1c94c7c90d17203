find_package(benchmark REQUIRED)

add_executable(bench_tables)
retort_sources(bench_tables suites/tables)
target_link_libraries(bench_tables PRIVATE retort_gamma benchmark::benchmark_main)
add_executable(gamma_loops)
retort_sources(gamma_loops peers/loops)
target_link_libraries(gamma_loops PRIVATE fmt::fmt absl::flat_hash_map absl::flat_hash_set)
set_target_properties(gamma_loops PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

add_executable(bench_suites)
retort_sources(bench_suites suites/core)
target_link_libraries(bench_suites PRIVATE retort_planner benchmark::benchmark_main)
