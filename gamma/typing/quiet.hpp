// Trials that are only a means to learn something, and whose warnings the real program will give again.
#pragma once

#include <utility>

#include "theories/catalogue/compile.hpp"

namespace retort::gamma {

/// Sets the diagnostics aside while it lives, and drops those that come meanwhile.
class Quiet {
 public:
  explicit Quiet(Diagnostics& diagnostics) : place_(diagnostics), earlier_(std::exchange(diagnostics, {})) {}
  Quiet(const Quiet&) = delete;
  Quiet& operator=(const Quiet&) = delete;
  ~Quiet() { place_ = std::move(earlier_); }

 private:
  Diagnostics& place_;
  Diagnostics earlier_;
};

inline std::unique_ptr<Program> compile_quietly(const syntax::Module& module, Context& context) {
  const Quiet quiet(context.diagnostics);
  return compile(module, context);
}

}  // namespace retort::gamma
