#include "gamma/compiled/compiled.hpp"

namespace retort {

bool can_compile(std::span<const Reaction> /*reactions*/, const Contents& /*contents*/) {
  return false;
}

CompiledRun run_compiled(const Program& /*program*/, std::span<const Reaction> /*reactions*/,
                         Contents& /*contents*/, Context& /*context*/, const CompiledOptions& /*options*/) {
  return {};
}

}  // namespace retort
