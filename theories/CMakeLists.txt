retort_library(theories)
target_link_libraries(retort_theories PUBLIC retort_engine PRIVATE asmjit::asmjit)
