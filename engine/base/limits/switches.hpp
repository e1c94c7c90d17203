// Lets a test switch off an engine's short cuts, to compare the results with and without them. No flag or
// file reaches these switches. A user's run starts with all of them on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace retort {

/// `ShortCut` enumerates the short cuts of one engine, and ends in `count`.
template <typename ShortCut>
class Switches {
 public:
  static constexpr std::size_t count = static_cast<std::size_t>(ShortCut::count);
  static_assert(count < 64);

  static constexpr Switches all_off() { return Switches((std::uint64_t{1} << count) - 1); }
  /// All off, and then each one off alone.
  static std::vector<Switches> variants() {
    std::vector<Switches> result{all_off()};
    for (std::size_t i = 0; i < count; ++i) result.push_back(Switches().without(static_cast<ShortCut>(i)));
    return result;
  }

  constexpr Switches() = default;

  constexpr bool is_on(ShortCut short_cut) const { return (off_ & bit(short_cut)) == 0; }
  constexpr Switches without(ShortCut short_cut) const { return Switches(off_ | bit(short_cut)); }
  constexpr Switches with(ShortCut short_cut) const { return Switches(off_ & ~bit(short_cut)); }
  /// Bit `i` is set if the enumeration's `i`-th short cut is off. For a failing test's message.
  constexpr std::uint64_t off_bits() const { return off_; }

 private:
  constexpr explicit Switches(std::uint64_t off) : off_(off) {}
  static constexpr std::uint64_t bit(ShortCut short_cut) {
    return std::uint64_t{1} << static_cast<std::size_t>(short_cut);
  }

  std::uint64_t off_ = 0;
};

}  // namespace retort
