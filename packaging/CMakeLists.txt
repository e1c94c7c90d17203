# What `cmake --install` installs, and the Debian packages that CPack makes of it.

add_custom_target(shipped ALL DEPENDS retort retort_api)

# Installs what `retort --generate <kind>` prints as the file <name> in the folder.
function(retort_install_generated kind folder name)
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${kind}/${name})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${kind})
  add_custom_command(OUTPUT ${file} COMMAND retort --generate ${kind} > ${file} DEPENDS retort)
  add_custom_target(retort_${kind} DEPENDS ${file})
  add_dependencies(shipped retort_${kind})
  install(FILES ${file} DESTINATION ${folder} COMPONENT program)
endfunction()

install(TARGETS retort COMPONENT program)
retort_install_generated(man ${CMAKE_INSTALL_MANDIR}/man1 retort.1)
retort_install_generated(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions retort)
retort_install_generated(zsh ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions _retort)
retort_install_generated(fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d retort.fish)
install(DIRECTORY ../configs schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/retort COMPONENT program)
set(manual ${CMAKE_INSTALL_DATADIR}/doc/retort)
install(DIRECTORY ../docs DESTINATION ${manual} COMPONENT program)
install(FILES ../README.md DESTINATION ${manual} COMPONENT program)
install(FILES ../LICENSE DESTINATION ${manual} RENAME copyright COMPONENT program)

install(TARGETS retort_api retort_measuring retort_gamma retort_planner retort_theories retort_engine
  EXPORT RetortTargets COMPONENT library)
install(DIRECTORY ../api/include/ TYPE INCLUDE COMPONENT library)
# All that <retort/strategy.hpp> and <retort/bench.hpp> include.
foreach(header engine/language/solving/strategy.hpp engine/language/terms/term.hpp engine/language/terms/symbol.hpp
    bench/study/study.hpp)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ../${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/retort/${folder} COMPONENT library)
endforeach()

include(CMakePackageConfigHelpers)
write_basic_package_version_file(RetortConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
set(package_files ${CMAKE_INSTALL_LIBDIR}/cmake/Retort)
install(EXPORT RetortTargets NAMESPACE Retort:: DESTINATION ${package_files} COMPONENT library)
install(FILES cmake/RetortConfig.cmake cmake/Dependencies.cmake ${CMAKE_CURRENT_BINARY_DIR}/RetortConfigVersion.cmake
  DESTINATION ${package_files} COMPONENT library)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Retort authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME retort)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The retort program, its examples and its manual.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libretort-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The C++ headers, static libraries and CMake package.")
string(JOIN ", " CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS libabsl-dev libasmjit-dev libfmt-dev libgmp-dev libtbb-dev
  libutf8proc-dev libyaml-cpp-dev nlohmann-json3-dev pkg-config)
include(CPack)
