function(retort_package_test way)
  add_test(NAME Package.${way} ${ARGN}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  # Installing writes a manifest into the build folder.
  set_tests_properties(Package.${way} PROPERTIES LABELS package RESOURCE_LOCK manifest)
endfunction()

retort_package_test(install)
retort_package_test(deb)
# This one compiles the libraries again, so only the preset `package` runs it.
retort_package_test(git CONFIGURATIONS Whole)

add_test(NAME Package.run COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run_test.sh ${PROJECT_SOURCE_DIR})
add_test(NAME Package.versions COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/versions_test.sh ${PROJECT_SOURCE_DIR})
