// libFuzzer's way in to the target that RETORT_FUZZ_TARGET names.

#include <algorithm>
#include <cstdint>

#include "tests/fuzz/targets/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace retort::fuzz;
  static const std::vector<Target> targets = all_targets();
  try_input(*std::ranges::find(targets, RETORT_FUZZ_TARGET, &Target::name), {bytes, bytes + size});
  return 0;
}
