// Looks at eight bytes of text at once, in one machine word. A loop over the bytes of short cells of varying
// length would mispredict its end in nearly every cell.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace retort::tables {

constexpr std::size_t word_bytes = 8;
constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;

/// With the first byte lowest.
inline std::uint64_t word_at(const char* text) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, word_bytes);
  return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

/// How many bytes come before the first that is one of the two.
inline unsigned bytes_before(std::uint64_t word, char one, char other) {
  const auto equal_to = [word](unsigned char byte) {
    const std::uint64_t difference = word ^ each_byte * byte;
    return (difference - each_byte) & ~difference;
  };
  return std::countr_zero((equal_to(one) | equal_to(other)) & each_byte * 0x80) / 8;
}

inline unsigned leading_digits(std::uint64_t word) {
  const std::uint64_t values = word ^ each_byte * '0';
  return std::countr_zero(((values + each_byte * (0x80 - 10)) | values) & each_byte * 0x80) / 8;
}

/// Of the first digits, of which there are 1 to 8. Neighbours are joined in pairs, then in fours, then all.
inline std::uint64_t value_of_digits(std::uint64_t word, unsigned digits) {
  std::uint64_t value = (word & each_byte * 0x0F) << 8 * (word_bytes - digits);
  value = (value * 10 + (value >> 8)) & 0x00FF'00FF'00FF'00FF;
  value = (value * 100 + (value >> 16)) & 0x0000'FFFF'0000'FFFF;
  return (value * 10'000 + (value >> 32)) & 0xFFFF'FFFF;
}

}  // namespace retort::tables
