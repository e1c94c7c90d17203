#include "engine/base/yaml/scalar.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/base/yaml/brackets.hpp"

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
      value.remove_prefix(quote_ != '"'      ? take(value.front())
                          : peek() == '\\'   ? take_escape(value)
                          : is_blank(peek()) ? take_spaces(value)
                                             : take(value.front()));
    }
    if (quote_ != 0) at_ = std::min(text_.find(quote_, at_), text_.size() - 1) + 1;
    if (has_escape_) compose();
    return {std::move(result_), at_};
  }

 private:
  /// Decoding composes accents, but cannot see those that are escaped.
  void compose() {
    if (is_ascii(result_.text())) return;
    const std::string text = composed(result_.text());
    if (text == result_.text()) return;
    const Span place = std::exchange(result_, {}).span();
    result_.append(text, place.source, place.begin);
  }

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
        while (peek() == ' ' || peek() == '\t') advance(1);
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

  /// White space with line ends in it is folded. It is passed whole, since an escaped space may follow.
  std::size_t take_spaces(std::string_view value) {
    const std::string_view run = text_.substr(at_, text_.find_first_not_of(" \t\n", at_) - at_);
    const std::size_t line_ends = std::ranges::count(run, '\n');
    const std::size_t kept = line_ends == 0 ? run.size() : std::max<std::size_t>(line_ends - 1, 1);
    const std::size_t taken =
        std::min(value.substr(0, kept).find_first_not_of(" \t\n"), std::min(kept, value.size()));
    put(value.substr(0, taken));
    advance(run.size());
    return taken;
  }

  std::size_t take_escape(std::string_view value) {
    const Character character = first_character(value);
    std::string piece;
    has_escape_ = true;
    if (const auto code = surrogate_pair(std::string_view(file_.text.text()).substr(at_))) {
      append_character(piece, *code);
      put(piece);
      advance(2 * escape_bytes);
      return character.bytes + first_character(value.substr(character.bytes)).bytes;
    }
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
  bool has_escape_ = false;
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
