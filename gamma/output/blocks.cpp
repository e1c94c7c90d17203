#include "gamma/output/blocks.hpp"

#include <string>

namespace retort::gamma {

void write_with_repeats(std::string_view text, std::span<const Repeat> repeats, const TextSink& write) {
  constexpr std::size_t bytes_in_write = 1 << 20;
  std::string out;
  std::size_t done = 0;
  for (const auto& [begin, end, more] : repeats) {
    out += text.substr(done, end - done);
    done = end;
    for (std::uint64_t copy = 0; copy < more; ++copy) {
      if (out.size() >= bytes_in_write) {
        write(out);
        out.clear();
      }
      out += text.substr(begin, end - begin);
    }
  }
  write(repeats.empty() ? text : out.append(text.substr(done)));
}

}  // namespace retort::gamma
