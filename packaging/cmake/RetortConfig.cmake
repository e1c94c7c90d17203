# find_package(Retort) gives the target Retort::retort. Its libraries are static, so theirs are needed too.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/RetortTargets.cmake)
