#include "engine/base/yaml/shield.hpp"

#include <algorithm>
#include <charconv>
#include <ranges>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/yaml/brackets.hpp"
#include "engine/base/yaml/yaml.hpp"

namespace retort::yaml {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t nowhere = std::string_view::npos;
constexpr std::string_view punctuation = ",[]{}:#?";
// yaml-cpp takes byte 0 for an escape and byte 4 for the end of the file.
constexpr std::string_view originals = ",[]{}:#?nN\0\4"sv;
constexpr std::string_view masks = "\xF5\xF6\xF7\xF8\xF9\xFA\xFE\xFB\xFC\xFD\xC0\xC1";

std::size_t line_end(std::string_view text, std::size_t at) {
  return std::min(text.find('\n', at), text.size());
}

constexpr char32_t first_high_surrogate = 0xD800;
constexpr char32_t first_low_surrogate = 0xDC00;
constexpr char32_t surrogates_in_half = 0x400;

/// Which of the surrogates from `first` on the escape at the start of `text` is, if any.
std::optional<char32_t> surrogate_from(char32_t first, std::string_view text) {
  if (!text.starts_with("\\u") || text.size() < escape_bytes) return std::nullopt;
  std::uint32_t code = 0;
  std::from_chars(text.data() + 2, text.data() + escape_bytes, code, 16);
  return code >= first && code < first + surrogates_in_half ? std::optional(code - first) : std::nullopt;
}

bool is_indented_by_tabs(std::string_view text) {
  if (text.find("\n\t") == nowhere) return false;
  for (std::size_t at = 0; at < text.size(); at = line_end(text, at) + 1) {
    const std::size_t content = text.find_first_not_of(" \t", at);
    if (text[at] == ' ' && content != nowhere && text[content] != '\n' && text[content] != '#') return false;
  }
  return true;
}

/// Two spaces for a tab, so that a key lines up under the one that follows `- `.
Excerpt without_leading_tabs(const Source& source) {
  const std::string_view text = source.text;
  Excerpt result;
  for (std::size_t at = 0; at < text.size();) {
    for (; at < text.size() && text[at] == '\t'; ++at) result.append("  ", &source, at);
    const std::string_view line = text.substr(at, line_end(text, at) + 1 - at);
    result.append(line, &source, at);
    at += line.size();
  }
  return result;
}

/// Follows YAML's tokens just far enough to know which text is a plain scalar.
class Scanner {
 public:
  explicit Scanner(Shielded& result) : result_(result), text_(result.text.text()) {}

  void run(const Budget& budget) {
    for (const char control : "\0\4"sv)
      for (std::size_t at = text_.find(control); at != nowhere; at = text_.find(control, at + 1)) mask(at);
    for (skip_gap(); at_ < text_.size(); skip_gap()) {
      budget.check();
      scan_token();
    }
    if (in_flow()) fail(open_.back(), fmt::format("this '{}' is never closed", text_[open_.back()]));
  }

 private:
  bool in_flow() const { return !open_.empty(); }
  char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\n'; }
  bool is_gap(std::size_t at) const { return is_blank(peek(at)); }
  std::ptrdiff_t column() const { return at_ - line_; }
  void mask(std::size_t at) { result_.masked[at] = masks[originals.find(text_[at])]; }
  [[noreturn]] void fail(std::size_t at, std::string cause) const {
    refuse(result_.text.span(at, at + 1), std::move(cause));
  }

  /// Skips spaces, line ends and comments, and says whether there was a comment.
  bool skip_gap() {
    bool commented = false;
    std::size_t indenting_tab = nowhere;
    for (bool indenting = at_ == line_; at_ < text_.size(); ++at_) {
      if (text_[at_] == '\n') {
        line_ = at_ + 1;
        indenting = true;
        indenting_tab = nowhere;
      } else if (text_[at_] == '\t') {
        result_.masked[at_] = ' ';
        if (indenting) indenting_tab = std::min(indenting_tab, at_);
      } else if (text_[at_] == '#') {
        for (; peek(at_ + 1) != '\n'; ++at_) result_.masked[at_ + 1] = ' ';
        commented = true;
      } else if (text_[at_] != ' ') {
        if (indenting_tab != nowhere && !in_flow())
          fail(indenting_tab, "this line is indented with a tab and others with spaces; use spaces alone");
        break;
      }
    }
    return commented;
  }

  bool at_document_mark() const {
    const std::string_view mark = text_.substr(at_, 3);
    return at_ == line_ && (mark == "---" || mark == "...") && is_gap(at_ + 3);
  }

  bool at_colon() const {
    return peek(at_) == ':' && (is_gap(at_ + 1) || (in_flow() && ",]}"sv.find(peek(at_ + 1)) != nowhere));
  }

  void scan_token() {
    const char first = text_[at_];
    if (at_document_mark()) {
      at_ += 3;
      parent_ = -1;
    } else if (first == '%' && at_ == line_) {
      at_ = line_end(text_, at_);
    } else if ((first == '-' || first == '?') && is_gap(at_ + 1)) {
      if (!in_flow()) parent_ = column();
      ++at_;
    } else if (at_colon() || (first == ':' && in_flow())) {
      scan_colon();
    } else if (first == ',') {
      ++at_;
    } else if (first == ']' || first == '}') {
      close_flow();
    } else {
      // A key starts at its anchor or its tag.
      if (!std::exchange(after_property_, false) || starts_line()) node_column_ = column();
      scan_node(first);
    }
  }

  bool starts_line() const {
    return std::ranges::all_of(text_.substr(line_, at_ - line_) | std::views::reverse, is_blank);
  }

  void scan_colon() {
    if (!in_flow()) {
      // After `? key`, the colon has a line of its own.
      parent_ = starts_line() ? column() : node_column_;
    } else if (starts_line() && text_[open_.back()] == '{') {
      move_colon_to_key();
    }
    ++at_;
  }

  /// yaml-cpp looks for a key's colon only on the key's line, though JSON and YAML allow it on a later one.
  void move_colon_to_key() {
    std::string& masked = result_.masked;
    std::size_t end = at_;
    while (is_blank(masked[end - 1]) || (masked[end - 1] == '#' && is_blank(masked[end - 2]))) --end;
    std::fill(&masked[end], &masked[at_ + 1], ' ');
    masked[end] = ':';
  }

  void refuse_slashes(std::size_t at) const {
    if (text_.substr(at).starts_with("//")) fail(at, "unexpected //: in YAML a comment starts with '#'");
  }

  void scan_node(char first) {
    if (first == '!' && peek(at_ + 1) != '!')
      fail(at_, "YAML reads a value that starts with '!' as a tag; for negation, write 'not'");
    if (first == '!' || first == '&' || first == '*') {
      while (!is_gap(at_) && ",]}"sv.find(text_[at_]) == nowhere) ++at_;
      after_property_ = first != '*';
      if (first == '*' && !in_flow() && peek(at_) == ',')
        fail(at_, "an alias must be a whole value or item; write [*name, ...]");
    } else if (first == '"' || first == '\'') {
      scan_quoted();
    } else if ((first == '|' || first == '>') && !in_flow()) {
      scan_block_scalar();
    } else if (first == '[' || (first == '{' && (peek(at_ + 1) != '[' || !mask_group()))) {
      if (open_.size() == deepest_nesting) fail(at_, too_deep());
      open_.push_back(at_++);
    } else {
      scan_plain();
    }
  }

  void close_flow() {
    if (!in_flow()) fail(at_, fmt::format("this '{}' closes nothing", text_[at_]));
    const std::size_t opener = open_.back();
    if (closer_of(text_[opener]) != text_[at_])
      fail(at_, fmt::format("expected '{}' before this '{}'", closer_of(text_[opener]), text_[at_]));
    result_.closers[opener] = at_++;
    open_.pop_back();
    expect_end_of_value(opener);
  }

  void scan_quoted() {
    const std::size_t opener = at_;
    const char quote = text_[opener];
    bool one_line = true;
    for (++at_; peek(at_) != quote || (quote == '\'' && peek(at_ + 1) == quote); ++at_) {
      if (quote == '"' && peek(at_) == '\\') mask_surrogates();
      if (peek(at_) == (quote == '"' ? '\\' : quote) && peek(at_ + 1) != '\n') ++at_;
      if (peek(at_) != '\n') continue;
      line_ = at_ + 1;
      one_line = false;
      const std::size_t next = text_.find_first_not_of(" \t", line_);
      if (next == nowhere || (text_[next] != '\n' && std::ptrdiff_t(next - line_) <= parent_))
        fail(opener, "this quote is never closed");
    }
    ++at_;
    if (!one_line && !ends_value()) fail(opener, "this quote is not closed on its line");
    expect_end_of_value(opener);
  }

  /// Moves on to the second escape of a pair.
  void mask_surrogates() {
    const std::string_view rest = text_.substr(at_);
    if (surrogate_pair(rest)) {
      result_.masked[at_ + 2] = result_.masked[at_ + escape_bytes + 2] = '0';
      at_ += escape_bytes;
    } else if (surrogate_from(first_high_surrogate, rest) || surrogate_from(first_low_surrogate, rest)) {
      fail(at_, "this escape is half of a surrogate pair, and the other half is missing");
    }
  }

  bool ends_value() const {
    const char next = peek(text_.find_first_not_of(" \t", at_));
    return (in_flow() ? "\n#:,]}"sv : "\n#:"sv).find(next) != nowhere;
  }

  void expect_end_of_value(std::size_t opener) const {
    if (ends_value()) return;
    const std::size_t next = text_.find_first_not_of(" \t", at_);
    refuse_slashes(next);
    fail(next,
         fmt::format("YAML ends a value that starts with {} at the matching {}; {}put the whole value in "
                     "single quotes, or remove what follows",
                     text_[opener], text_[at_ - 1], in_flow() ? "add a comma, " : ""));
  }

  /// In `- !!int |`, yaml-cpp expects a key after the tag, and so wants the text indented past it.
  void hide_tag_before_block() {
    std::string_view before = text_.substr(line_, at_ - line_);
    before = before.substr(0, before.find_last_not_of(" \t") + 1);
    const std::size_t start = before.find_last_of(" \t") + 1;
    const std::string_view word = before.substr(start);
    if (!word.starts_with("!!")) return;
    result_.hidden_tags[at_] = word.substr(2);
    result_.masked.replace(line_ + start, word.size(), word.size(), ' ');
  }

  void scan_block_scalar() {
    hide_tag_before_block();
    at_ = line_end(text_, at_);
    for (std::size_t indent = 0; at_ < text_.size();) {
      const std::size_t start = at_ + 1;
      const std::size_t content = std::min(text_.find_first_not_of(' ', start), text_.size());
      const bool blank = peek(text_.find_first_not_of(" \t", content)) == '\n';
      if (!blank && (std::ptrdiff_t(content - start) <= parent_ || content - start < indent)) return;
      if (!blank && indent == 0) indent = content - start;
      at_ = line_end(text_, content);
      if (blank) std::fill(&result_.masked[content], &result_.masked[at_], ' ');
    }
  }

  void scan_plain() {
    for (const std::string_view null : {"null", "Null", "NULL"})
      if (text_.substr(at_).starts_with(null)) mask(at_);
    const std::size_t start = at_;
    const bool is_first = !in_flow() && starts_line();
    const bool must_be_key = is_first && column() <= parent_;
    const bool is_key = skip_plain(must_be_key);
    if ((is_first || in_flow()) && (!is_key || line_ > start)) refuse_slashes(start);
    if (must_be_key && !is_key) {
      const std::string_view line =
          std::string_view(result_.masked).substr(start, line_end(text_, start) - start);
      refuse_key_without_colon(result_.text.slice(start, start + line.find_last_not_of(" #") + 1));
    }
    if (is_first && is_key && line_ > start)
      fail(start, "expected a key here, with a ':' and a space after it");
  }

  /// Says whether a colon ends it.
  bool skip_plain(bool one_line) {
    while (at_ < text_.size() && !at_colon()) {
      const char next = text_[at_];
      if (is_blank(next)) {
        const std::size_t line = line_;
        if (skip_gap() || at_document_mark() ||
            (line_ != line && !in_flow() && (one_line || column() <= parent_)))
          return false;
      } else if ((next == '"' || closer_of(next) != 0) && mask_group()) {
        continue;
      } else if (in_flow() && ",[]{}"sv.find(next) != nowhere) {
        return false;
      } else {
        ++at_;
      }
    }
    return at_colon();
  }

  /// Masks and skips the string or the bracketed text that starts here, if it is closed.
  bool mask_group() {
    if (at_ < unbalanced_until_) return false;
    const Group group = scan_group(text_, at_, in_flow());
    if (!group.closed) {
      unbalanced_until_ = group.end;
      return false;
    }
    for (; at_ < group.end; ++at_) {
      if (text_[at_] == '\n') line_ = at_ + 1;
      if (punctuation.find(text_[at_]) != nowhere) mask(at_);
    }
    return true;
  }

  Shielded& result_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t line_ = 0;
  bool after_property_ = false;  // The last node so far has only its anchor or its tag.
  std::ptrdiff_t node_column_ = 0;
  std::ptrdiff_t parent_ = -1;        // The column of the key or `-` that the next value belongs to.
  std::size_t unbalanced_until_ = 0;  // Spares a second search of text in which a group did not close.
  std::vector<std::size_t> open_;
};

}  // namespace

Shielded shield(const Source& source, const Budget& budget) {
  Shielded result{is_indented_by_tabs(source.text) ? without_leading_tabs(source) : Excerpt(source)};
  result.masked = result.text.text();
  Scanner(result).run(budget);
  return result;
}

char unmasked(char byte) {
  const std::size_t index = std::ranges::find(masks, byte) - masks.begin();
  return index == masks.size() ? byte : originals[index];
}

std::optional<char32_t> surrogate_pair(std::string_view text) {
  constexpr char32_t first_paired = 0x10000;
  const auto high = surrogate_from(first_high_surrogate, text);
  const auto low = high ? surrogate_from(first_low_surrogate, text.substr(escape_bytes)) : std::nullopt;
  return low ? std::optional(first_paired + *high * surrogates_in_half + *low) : std::nullopt;
}

std::optional<std::size_t> missing_space(std::string_view text) {
  const std::size_t colon = text.find(':');
  return colon < text.find_first_of("(\"") ? std::optional(colon) : std::nullopt;
}

void refuse_key_without_colon(const Excerpt& text) {
  if (const auto colon = missing_space(text.text()))
    refuse(text.span(*colon, *colon + 1), "a key's ':' needs a space after it");
  refuse(text.span(), fmt::format("expected ':' after '{}'", text.text()));
}

std::string too_deep() {
  return fmt::format("lists and maps nest deeper than the limit of {}", deepest_nesting);
}

}  // namespace retort::yaml
