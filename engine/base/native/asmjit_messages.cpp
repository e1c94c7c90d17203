// Lets a shared object link Debian's static AsmJit, which is compiled for programs. One member of that
// archive refers to `stderr` in a way that only a program may. It holds the two functions below, and with
// them defined here, the linker leaves it out. They are weak, so they give way if it is linked after all.

#include <cstdio>
#include <cstdlib>

#include <asmjit/core.h>

#ifdef ASMJIT_STATIC

// Retort drops the text of an error, and runs the routine without machine code.
[[gnu::weak, gnu::visibility("hidden")]] const char* asmjit::DebugUtils::errorAsString(
    Error /*error*/) noexcept {
  return "AsmJit error";
}

[[gnu::weak, gnu::visibility("hidden")]] void asmjit::DebugUtils::assertionFailed(
    const char* file, int line, const char* condition) noexcept {
  std::fprintf(stderr, "%s:%d: an assertion of AsmJit failed: %s\n", file, line, condition);
  std::abort();
}

#endif
