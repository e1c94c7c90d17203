retort_library(engine)
target_link_libraries(retort_engine
  PUBLIC fmt::fmt absl::flat_hash_map absl::flat_hash_set PkgConfig::gmp Threads::Threads
  PRIVATE asmjit::asmjit TBB::tbb yaml-cpp::yaml-cpp PkgConfig::utf8proc nlohmann_json::nlohmann_json)
if(RETORT_PLAIN_THREADS)
  target_compile_definitions(retort_engine PRIVATE RETORT_PLAIN_THREADS)
endif()
retort_embed(retort_engine language/elaboration/builtins.acrwl language/elaboration/prelude.acrwl)
