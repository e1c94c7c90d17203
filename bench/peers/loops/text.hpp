// Reading a table and printing elements, which the loops do as Retort does.
#pragma once

#include <charconv>
#include <cstdio>
#include <fstream>
#include <string>
#include <string_view>

#include <fmt/compile.h>

namespace retort::loops {

/// The cells of a file with no quotes, one after another.
class Cells {
 public:
  explicit Cells(const std::string& path) {
    std::ifstream file(path, std::ios::ate);
    text_.resize(file.tellg());
    file.seekg(0).read(text_.data(), static_cast<std::streamsize>(text_.size()));
  }

  bool has_more() const { return place_ < text_.size(); }
  std::string_view text() {
    const std::size_t start = place_;
    while (text_[place_] != ',' && text_[place_] != '\n') ++place_;
    return std::string_view(text_).substr(start, place_++ - start);
  }
  template <typename T>
  T number() {
    const std::string_view cell = text();
    T value{};
    std::from_chars(cell.begin(), cell.end(), value);
    return value;
  }

 private:
  std::string text_;
  std::size_t place_ = 0;
};

/// Standard output, written in one piece at the end.
class Lines {
 public:
  ~Lines() {
    if (buffer_.size() != 0) std::fwrite(buffer_.data(), 1, buffer_.size(), stdout);
  }

  template <typename Format, typename... Values>
  void add(const Format& format, const Values&... values) {
    fmt::format_to(fmt::appender(buffer_), format, values...);
    buffer_.push_back('\n');
  }

 private:
  fmt::memory_buffer buffer_;
};

}  // namespace retort::loops
