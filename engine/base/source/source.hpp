// The text that users wrote, and places in it.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace retort {

class Budget;
class Diagnostics;

/// One input, as UTF-8 with `\n` line ends.
struct Source {
  std::string name;
  std::string text;
};

/// A run of bytes in a source. A default span is nowhere.
struct Span {
  const Source* source = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  /// From the start of this span to the end of `last`.
  Span through(Span last) const { return {source, begin, last.source == source ? last.end : end}; }
};

/// Text taken out of a source, perhaps unquoted or joined on the way, that knows where each byte stood.
class Excerpt {
 public:
  Excerpt() = default;
  explicit Excerpt(const Source& whole) { append(whole.text, &whole, 0); }

  /// Adds text whose first byte stood at `origin`. All pieces come from one source.
  void append(std::string_view piece, const Source* source, std::uint32_t origin);
  void append(const Excerpt& other);
  Excerpt slice(std::size_t begin, std::size_t end) const;
  /// The slice, without the spaces, tabs and line ends around it.
  Excerpt trimmed(std::size_t begin, std::size_t end) const;

  const std::string& text() const { return text_; }
  Span span(std::size_t begin, std::size_t end) const;
  Span span() const { return span(0, text_.size()); }

 private:
  struct Piece {
    std::uint32_t offset;
    std::uint32_t origin;
  };
  std::uint32_t origin_of(std::size_t offset) const;

  std::string text_;
  const Source* source_ = nullptr;
  std::uint32_t origin_ = 0;
  std::vector<Piece> later_pieces_;
};

/// Owns sources, and so must outlive every span into them.
class Sources {
 public:
  /// Reading stops with the budget, and a guess at an encoding is a warning.
  Sources(Budget& budget, Diagnostics& diagnostics) : budget_(budget), diagnostics_(diagnostics) {}

  /// Reads and decodes a file; `-` is standard input. A failure is reported at `asked`, if that is anywhere.
  const Source& load(const std::string& path, Span asked = {});
  /// Decodes the bytes of a file that is already in memory, as `load` does.
  const Source& add_bytes(std::string name, std::string bytes);
  /// Takes text that is already decoded.
  const Source& add(std::string name, std::string text);

 private:
  Budget& budget_;
  Diagnostics& diagnostics_;
  std::deque<Source> sources_;
};

}  // namespace retort
