#include "engine/language/syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"

namespace retort::syntax {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

constexpr auto reserved_words = std::to_array<std::string_view>({"if", "then", "else", "and", "or", "not"});
constexpr auto opening_words = std::to_array<std::string_view>({"data", "equation", "import", "goal"});
// Longer symbols stand before their prefixes.
constexpr auto symbols = std::to_array<std::string_view>(
    {"<==", "->", "==", "!=", "<=", ">=", "++", "{[", "(", ")", "[", "]", "{",
     "}",   ",",  "|",  ":",  "=",  "~",  "<",  ">",  "+", "-", "*", "/", "%"});
constexpr auto other_spellings = std::to_array<Spelling>(
    {{"→", "->"}, {"⇐", "<=="}, {"≈", "~"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"−", "-"}, {"×", "*"}});
constexpr auto foreign_habits =
    std::to_array<Spelling>({{"&&", "write 'and'"},
                             {"||", "write 'or'"},
                             {"/=", "write '!='"},
                             {"<>", "write '!='"},
                             {"//", "a comment starts with '--', and '/' rounds down"},
                             {"**", "write power(x, n)"},
                             {"^", "write power(x, n)"},
                             {"..", "write range(1, n) for the list from 1 to n"},
                             {"#", "a comment starts with '--'"},
                             {"'", "a string stands in double quotes"}});

bool is_blank(char32_t code) {
  return code == ' ' || code == '\t' || code == '\r' || code == '\n' || code == U'\u00A0' ||
         code == U'\u202F';
}

class Lexer {
 public:
  Lexer(const Excerpt& excerpt, Names names) : excerpt_(excerpt), text_(excerpt.text()), names_(names) {}

  void run(const std::function<void(Token)>& take_token) {
    std::size_t margin = 0;
    std::size_t last_end = 0;
    while (skip_blanks()) {
      const std::size_t begin = at_;
      const bool is_first = last_end == 0;
      if (is_first) margin = begin - line_start_;
      Token token = next();
      token.span = excerpt_.span(begin, at_);
      token.at_margin = (is_first || line_start_ > last_end) && begin - line_start_ <= margin;
      last_end = at_;
      take_token(std::move(token));
    }
    take_token({Token::Kind::end, "", excerpt_.span(last_end, last_end), true});
  }

 private:
  std::string_view rest() const { return text_.substr(at_); }
  char byte(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }

  bool take(std::string_view prefix) {
    if (!rest().starts_with(prefix)) return false;
    at_ += prefix.size();
    return true;
  }

  bool skip_blanks() {
    while (at_ < text_.size()) {
      if (rest().starts_with("--")) {
        at_ = std::min(text_.size(), text_.find('\n', at_));
        continue;
      }
      const Character next = first_character(rest());
      if (!is_blank(next.code)) return true;
      at_ += next.bytes;
      if (next.code == '\n') line_start_ = at_;
    }
    return false;
  }

  Token next() {
    const Character first = first_character(rest());
    if (is_digit(byte())) return number();
    if (is_letter(first.code) || first.code == '_') return word();
    if (take("\"")) return string("\"");
    if (take("“") || take("”")) return string("”");
    if (names_ != Names::free_text && take("\\")) return {Token::Kind::symbol, "\\"};
    if (names_ != Names::acrwl && take("..")) return {Token::Kind::symbol, ".."};
    for (const auto& [typed, advice] : foreign_habits)
      if (take(typed)) return {Token::Kind::invalid, fmt::format("unexpected {}: {}", typed, advice)};
    for (const std::string_view symbol : symbols)
      if (take(symbol)) return {Token::Kind::symbol, std::string(symbol)};
    for (const auto& [typed, symbol] : other_spellings)
      if (take(typed)) return {Token::Kind::symbol, std::string(symbol)};
    const std::string_view shown = rest().substr(0, first.bytes);
    at_ += first.bytes;
    if (first.code == '!') return {Token::Kind::invalid, "unexpected !: write 'not'"};
    if (first.code > ' ' && first.code < 0x7F)
      return {Token::Kind::invalid, fmt::format("unexpected '{}'", shown)};
    return {Token::Kind::invalid, fmt::format("unexpected character U+{:04X}", std::uint32_t{first.code})};
  }

  bool name_goes_on(std::size_t from) const {
    if (names_ == Names::free_text) from = text_.find_first_not_of('-', from);
    if (from >= text_.size()) return false;
    return continues_name(first_character(text_.substr(from)).code) ||
           (names_ != Names::free_text && text_[from] == '\'');
  }

  Token word() {
    const std::size_t begin = at_;
    while (name_goes_on(at_)) {
      while (byte() == '-') ++at_;
      at_ += first_character(rest()).bytes;
    }
    std::string text(text_.substr(begin, at_ - begin));
    if (std::ranges::count(reserved_words, text) != 0) return {Token::Kind::symbol, std::move(text)};
    const bool capitalised = names_ != Names::free_text && is_capital(first_character(text).code);
    return {capitalised ? Token::Kind::capitalised : Token::Kind::name, std::move(text)};
  }

  void skip_digits() {
    while (is_digit(byte())) ++at_;
  }

  Token number() {
    const std::size_t begin = at_;
    skip_digits();
    if (names_ == Names::free_text && (name_goes_on(at_) || (text_[begin] == '0' && at_ > begin + 1))) {
      at_ = begin;
      return word();
    }
    const std::size_t whole_end = at_;
    if (byte() == '.' && is_digit(byte(1))) {
      ++at_;
      skip_digits();
    }
    const std::size_t sign = byte(1) == '+' || byte(1) == '-' ? 1 : 0;
    if ((byte() == 'e' || byte() == 'E') && is_digit(byte(1 + sign))) {
      at_ += 1 + sign;
      skip_digits();
    }
    return {at_ == whole_end ? Token::Kind::integer : Token::Kind::real,
            std::string(text_.substr(begin, at_ - begin))};
  }

  Token string(std::string_view closer) {
    std::string value;
    bool well_escaped = true;
    while (!take(closer) && !take("\"")) {
      if (at_ == text_.size() || byte() == '\n') return {Token::Kind::invalid, "this string is never closed"};
      if (take("\\")) {
        well_escaped = escape(value) && well_escaped;
      } else {
        value += text_[at_++];
      }
    }
    if (well_escaped) return {Token::Kind::string, std::move(value)};
    return {Token::Kind::invalid, R"(unknown escape in this string: there are \n \r \t \" \\ and \u{e9})"};
  }

  bool escape(std::string& value) {
    constexpr std::string_view typed = "nrt\"\\";
    constexpr std::string_view meant = "\n\r\t\"\\";
    if (const std::size_t which = typed.find(byte()); which != std::string_view::npos) {
      value += meant[which];
      ++at_;
      return true;
    }
    if (!take("u{")) return false;
    std::uint32_t code = 0;
    const auto [end, fault] = std::from_chars(rest().begin(), rest().end(), code, 16);
    at_ = end - text_.begin();
    if (fault != std::errc() || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return false;
    append_character(value, code);
    return take("}");
  }

  const Excerpt& excerpt_;
  std::string_view text_;
  Names names_;
  std::size_t at_ = 0;
  std::size_t line_start_ = 0;
};

}  // namespace

void for_each_token(const Excerpt& text, Names names, const std::function<void(Token)>& take) {
  Lexer(text, names).run(take);
}

std::vector<Token> tokenize(const Excerpt& text, Names names, Poller poller) {
  std::vector<Token> tokens;
  for_each_token(text, names, [&](Token token) {
    poller.poll();
    tokens.push_back(std::move(token));
  });
  return tokens;
}

bool is_keyword(std::string_view word) {
  return std::ranges::count(reserved_words, word) != 0 || std::ranges::count(opening_words, word) != 0;
}

}  // namespace retort::syntax
