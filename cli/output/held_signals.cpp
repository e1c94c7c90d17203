#include "cli/output/held_signals.hpp"

#include <atomic>

namespace retort::cli {
namespace {

// One bit for each signal, by its number. A handler has no other way to leave word.
std::atomic<unsigned> held_signal_bits = 0;

}  // namespace

HeldSignals::HeldSignals() {
  struct sigaction action{};
  action.sa_handler = [](int signal) { held_signal_bits |= 1U << signal; };
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &action, &earlier_[i]);
}

HeldSignals::~HeldSignals() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &earlier_[i], nullptr);
  const unsigned held = held_signal_bits.exchange(0);
  for (const int signal : signals)
    if ((held >> signal & 1) != 0) std::raise(signal);
}

}  // namespace retort::cli
