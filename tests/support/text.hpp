// Long inputs for the tests of limits and growth.
#pragma once

#include <string>
#include <string_view>

#include <fmt/format.h>

namespace retort::test {

inline std::string repeated(std::size_t count, std::string_view text) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

/// The pattern for each number below `count`, which stands for `{0}`. The next number stands for `{1}`.
inline std::string numbered(std::size_t count, std::string_view pattern, std::string_view separator = ", ") {
  std::string text;
  for (std::size_t i = 0; i < count; ++i)
    text.append(i == 0 ? "" : separator).append(fmt::format(fmt::runtime(pattern), i, i + 1));
  return text;
}

}  // namespace retort::test
