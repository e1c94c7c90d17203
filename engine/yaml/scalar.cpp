#include "engine/yaml/scalar.hpp"

#include <algorithm>

#include "engine/source/unicode.hpp"
#include "engine/yaml/brackets.hpp"

namespace retort::yaml {
namespace {

/// Walks the file and the value side by side. The value lacks some of the file's white space, and has one
/// character for each escape.
class Aligner {
 public:
  Aligner(const Shielded& file, std::size_t at, char quote)
      : file_(file), text_(file.masked), at_(at), quote_(quote) {}

  PlacedScalar run(std::string_view value) {
    put("");
    while (!value.empty()) {
      skip_dropped_space(value.front());
      value.remove_prefix(quote_ == '"' && peek() == '\\' ? take_escape(value) : take(value.front()));
    }
    if (quote_ != 0) at_ = std::min(text_.find(quote_, at_), text_.size() - 1) + 1;
    return {std::move(result_), at_};
  }

 private:
  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  void advance(std::size_t bytes) { at_ = std::min(text_.size(), at_ + bytes); }

  void put(std::string_view piece) {
    const Span place = file_.text.span(at_, at_);
    result_.append(piece, place.source, place.begin);
  }

  void skip_dropped_space(char wanted) {
    while (true) {
      if (quote_ == '"' && text_.substr(at_).starts_with("\\\n")) {
        advance(2);
      } else if (is_blank(peek()) && !is_blank(wanted)) {
        advance(1);
      } else {
        return;
      }
    }
  }

  std::size_t take(char byte) {
    put(std::string(1, unmasked(byte)));
    if (!is_blank(byte) || is_blank(peek())) advance(quote_ == '\'' && byte == quote_ ? 2 : 1);
    return 1;
  }

  std::size_t take_escape(std::string_view value) {
    const Character character = first_character(value);
    std::string piece;
    // yaml-cpp writes `\_` and `\N` as single bytes of Latin-1.
    append_character(piece, character.bytes == 1 ? static_cast<unsigned char>(value[0]) : character.code);
    put(piece);
    advance(1);
    advance(peek() == 'x' ? 3 : peek() == 'u' ? 5 : peek() == 'U' ? 9 : 1);
    return character.bytes;
  }

  const Shielded& file_;
  std::string_view text_;
  std::size_t at_;
  char quote_;
  Excerpt result_;
};

}  // namespace

std::size_t content_start(const Shielded& file, std::size_t mark) {
  const std::string_view text = file.masked;
  while (mark < text.size() && (text[mark] == '&' || text[mark] == '!'))
    mark = text.find_first_not_of(" \n#", text.find_first_of(" \n,]}", mark));
  return std::min(mark, text.size());
}

PlacedScalar place_scalar(const Shielded& file, std::size_t start, std::string_view value) {
  const std::string_view text = std::string_view(file.masked).substr(start);
  if (text.starts_with('"') || text.starts_with('\'')) return Aligner(file, start + 1, text[0]).run(value);
  if (text.starts_with('|') || text.starts_with('>'))
    return Aligner(file, start + std::min(text.find('\n'), text.size() - 1) + 1, 0).run(value);
  if (text.starts_with(value)) return {file.text.slice(start, start + value.size()), start + value.size()};
  return Aligner(file, start, 0).run(value);
}

}  // namespace retort::yaml
