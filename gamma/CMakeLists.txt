retort_library(gamma)
target_link_libraries(retort_gamma PUBLIC retort_theories PRIVATE nlohmann_json::nlohmann_json)
