// The commands and files that a page of the manual shows. docs/developing.md gives the convention.
#pragma once

#include <string>
#include <vector>

namespace retort::test {

struct Shown {
  std::size_t line;
  std::string command;  ///< Empty for a file.
  std::string file;
  std::vector<std::string> text;  ///< The command's output, or what the file holds.
};

std::vector<Shown> read_page(const std::string& markdown);

std::vector<std::string> lines_of(const std::string& text);

/// `...` stands for any text within a line, and alone on a line for any lines.
bool matches(const std::vector<std::string>& pattern, const std::vector<std::string>& lines);

}  // namespace retort::test
