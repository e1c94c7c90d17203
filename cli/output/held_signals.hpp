// Puts off the signals that would end the process, for the moment in which a file is half made.
#pragma once

#include <array>
#include <csignal>

namespace retort::cli {

/// A signal that comes while this lives is raised again at its end. Blocking would not do, since any other
/// thread could take the signal.
class HeldSignals {
 public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();

 private:
  static constexpr std::array signals = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

  std::array<struct sigaction, signals.size()> earlier_{};
};

}  // namespace retort::cli
