find_package(benchmark REQUIRED)

add_executable(bench_tables)
retort_sources(bench_tables tables)
target_link_libraries(bench_tables PRIVATE retort_gamma benchmark::benchmark_main)
add_executable(gamma_loops)
retort_sources(gamma_loops gamma/loops)
target_link_libraries(gamma_loops PRIVATE fmt::fmt)
set_target_properties(gamma_loops PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

add_executable(bench_suites)
retort_sources(bench_suites suites)
target_link_libraries(bench_suites PRIVATE retort_planner benchmark::benchmark_main)
