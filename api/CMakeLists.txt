retort_library(api)
add_library(Retort::retort ALIAS retort_api)
set_target_properties(retort_api PROPERTIES EXPORT_NAME retort)
target_include_directories(retort_api PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include/retort>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/retort>)
target_link_libraries(retort_api PRIVATE retort_measuring retort_gamma retort_planner)
