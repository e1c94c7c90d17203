// Compiles a module that is only a means to learn something.
#pragma once

#include <utility>

#include <absl/cleanup/cleanup.h>

#include "theories/compile.hpp"

namespace retort::gamma {

/// Drops the warnings, which the real program will give again. What was recorded earlier stays as it is.
inline std::unique_ptr<Program> compile_quietly(const syntax::Module& module, Context& context,
                                                Prelude prelude) {
  Diagnostics earlier = std::exchange(context.diagnostics, {});
  const absl::Cleanup restore = [&] { context.diagnostics = std::move(earlier); };
  return compile(module, context, prelude);
}

}  // namespace retort::gamma
