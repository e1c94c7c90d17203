// Writes integers in decimal. A number of up to eight digits takes no branch and no loop.
#pragma once

#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace retort::gamma {

/// What `write_integer` may overwrite.
constexpr std::size_t most_integer_bytes = 20;

/// The four digits of each number below 10,000, as values from 0 to 9, with the first in the lowest byte.
inline constexpr std::array<std::uint32_t, 10'000> four_digits = [] {
  std::array<std::uint32_t, 10'000> table{};
  for (std::uint32_t n = 0; n < table.size(); ++n)
    table[n] = n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24;
  return table;
}();

/// Gives the end of the digits.
inline char* write_integer(char* out, std::int64_t n) {
  if (std::endian::native != std::endian::little || static_cast<std::uint64_t>(n) >= 100'000'000)
    return std::to_chars(out, out + most_integer_bytes, n).ptr;
  const auto small = static_cast<std::uint32_t>(n);
  const std::uint64_t digits = four_digits[small / 10'000] | std::uint64_t{four_digits[small % 10'000]} << 32;
  // The last digit counts even if it is a zero.
  const unsigned zeros = std::countr_zero(digits | std::uint64_t{1} << 56) / 8;
  const std::uint64_t text = (digits | 0x3030'3030'3030'3030) >> 8 * zeros;
  std::memcpy(out, &text, sizeof text);
  return out + sizeof text - zeros;
}

}  // namespace retort::gamma
