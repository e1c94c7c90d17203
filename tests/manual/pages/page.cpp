#include "tests/manual/pages/page.hpp"

#include <span>
#include <sstream>
#include <string_view>

namespace retort::test {
namespace {

constexpr std::string_view wildcard = "...";

bool line_matches(std::string_view pattern, std::string_view line) {
  const std::size_t gap = pattern.find(wildcard);
  if (gap == pattern.npos) return pattern == line;
  if (!line.starts_with(pattern.substr(0, gap))) return false;
  for (std::size_t at = gap; at <= line.size(); ++at)
    if (line_matches(pattern.substr(gap + wildcard.size()), line.substr(at))) return true;
  return false;
}

bool lines_match(std::span<const std::string> pattern, std::span<const std::string> lines) {
  if (pattern.empty()) return lines.empty();
  if (pattern.front() != wildcard)
    return !lines.empty() && line_matches(pattern.front(), lines.front()) &&
           lines_match(pattern.subspan(1), lines.subspan(1));
  for (std::size_t skipped = 0; skipped <= lines.size(); ++skipped)
    if (lines_match(pattern.subspan(1), lines.subspan(skipped))) return true;
  return false;
}

std::span<const std::string> without_last_blanks(std::span<const std::string> lines) {
  while (!lines.empty() && lines.back().empty()) lines = lines.first(lines.size() - 1);
  return lines;
}

}  // namespace

std::vector<Shown> read_page(const std::string& markdown) {
  enum class Block { none, console, file, other };
  std::vector<Shown> shown;
  Block block = Block::none;
  std::size_t number = 0;
  for (const std::string& line : lines_of(markdown)) {
    ++number;
    if (line.starts_with("```")) {
      const std::size_t name = line.find(" file=");
      block = block != Block::none   ? Block::none
              : name != line.npos    ? Block::file
              : line == "```console" ? Block::console
                                     : Block::other;
      if (block == Block::file) shown.push_back({.line = number, .file = line.substr(name + 6)});
    } else if (block == Block::console && line.starts_with("$ ")) {
      shown.push_back({.line = number, .command = line.substr(2)});
    } else if (block == Block::console && !shown.empty() && shown.back().command.ends_with('\\')) {
      shown.back().command += '\n' + line;
    } else if (block == Block::file || (block == Block::console && !shown.empty())) {
      shown.back().text.push_back(line);
    }
  }
  return shown;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);)
    lines.push_back(line.substr(0, line.find_last_not_of(' ') + 1));
  return lines;
}

bool matches(const std::vector<std::string>& pattern, const std::vector<std::string>& lines) {
  return lines_match(without_last_blanks(pattern), without_last_blanks(lines));
}

}  // namespace retort::test
