add_library(retort_fuzz_targets STATIC)
retort_sources(retort_fuzz_targets targets)
target_link_libraries(retort_fuzz_targets PUBLIC retort_gamma retort_planner)

if(RETORT_FUZZERS)
  foreach(name acrwl yaml table pddl plan cbpv)
    add_executable(fuzz_${name})
    retort_sources(fuzz_${name} driver)
    target_compile_definitions(fuzz_${name} PRIVATE RETORT_FUZZ_TARGET="${name}")
    target_link_libraries(fuzz_${name} PRIVATE retort_fuzz_targets -fsanitize=fuzzer)
  endforeach()
endif()

retort_tests(fuzz seeded retort_fuzz_targets)
