# Three dependencies change their interfaces between releases. A version that is not known to fit is refused
# here by name, which says more than the compiler's errors would. docs/install.md has the same ranges.

option(RETORT_ANY_VERSIONS "Try versions of AsmJit, fmt and yaml-cpp that are not known to work" OFF)

# The bounds are included. They are major.minor, and any patch release of them passes.
function(retort_require_version library found oldest newest)
  string(REGEX MATCH "^[0-9]+\\.[0-9]+" release "${found}")
  if(RETORT_ANY_VERSIONS OR (release VERSION_GREATER_EQUAL oldest AND release VERSION_LESS_EQUAL newest))
    return()
  endif()
  if(NOT release)
    set(found "of an unknown version")
  endif()
  message(FATAL_ERROR "Retort needs ${library} ${oldest} to ${newest}, and found ${library} ${found}. "
    "Install one of those and name its prefix in CMAKE_PREFIX_PATH, "
    "or pass -DRETORT_ANY_VERSIONS=ON to try this one.")
endfunction()

# AsmJit's CMake package states no version. Its header does, up to 1.10 as 0x010A00 /* 1.10.0 */, and from
# then on as ASMJIT_LIBRARY_MAKE_VERSION(1, 11, 0).
function(retort_read_asmjit_version result)
  get_target_property(folders asmjit::asmjit INTERFACE_INCLUDE_DIRECTORIES)
  find_file(asmjit_header asmjit/core/api-config.h HINTS ${folders} NO_CACHE)
  if(asmjit_header)
    file(STRINGS ${asmjit_header} line REGEX "^#define ASMJIT_LIBRARY_VERSION ")
    if(line MATCHES "([0-9]+)[.,] ?([0-9]+)[.,] ?([0-9]+)")
      set(${result} ${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3} PARENT_SCOPE)
    endif()
  endif()
endfunction()

retort_read_asmjit_version(asmjit_VERSION)
retort_require_version(AsmJit "${asmjit_VERSION}" 1.9 1.16)
retort_require_version(fmt "${fmt_VERSION}" 9.1 12.2)
retort_require_version(yaml-cpp "${yaml-cpp_VERSION}" 0.7 0.9)
