#include "engine/tables/reading/term_text.hpp"

#include <charconv>

#include <absl/container/inlined_vector.h>
#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

/// A form must still fit the parser, inside the expression that stands for its table.
constexpr std::size_t deepest_value = 900;

}  // namespace

void TermText::expect(char mark) {
  if (!take(mark)) throw Fault{at_, fmt::format("expected ',' or '{}'", mark)};
}

void TermText::expect_end() const {
  if (at_ < text_.size()) throw Fault{at_, "text follows the value"};
}

TermText::Number TermText::take_number() {
  const std::size_t start = at_;
  const auto take_digits = [&] {
    if (!is_digit(next())) throw Fault{at_, "expected a digit"};
    while (is_digit(next())) ++at_;
  };
  if (next() == '-') ++at_;
  take_digits();
  const std::size_t whole = at_;
  if (next() == '.') {
    ++at_;
    take_digits();
  }
  if (next() == 'e' || next() == 'E') {
    ++at_;
    if (next() == '-' || next() == '+') ++at_;
    take_digits();
  }
  const Number number{text_.substr(start, at_ - start), at_ == whole ? CellType::integer : CellType::real};
  if (number.type == CellType::real && !parse_real(number.text))
    throw Fault{start, "this number is out of a float's range"};
  if (number.text.size() > most_digits) throw Fault{start, "this number has too many digits"};
  skip_spaces();
  return number;
}

void TermText::take_string(std::string& value) {
  const std::size_t start = at_++;
  while (true) {
    const std::size_t plain = at_;
    while (at_ < text_.size() && text_[at_] != '"' && text_[at_] != '\\') ++at_;
    value += text_.substr(plain, at_ - plain);
    if (at_ == text_.size()) throw Fault{start, "this string is never closed"};
    if (take('"')) return;
    append_character(value, take_escape());
  }
}

char32_t TermText::take_escape() {
  const std::size_t start = at_++;
  if (const std::size_t which = std::string_view("nrt\"\\").find(next()); which != std::string_view::npos) {
    ++at_;
    return U"\n\r\t\"\\"[which];
  }
  if (text_.substr(at_).starts_with("u{")) {
    std::uint32_t code = 0;
    const auto [end, fault] = std::from_chars(text_.begin() + at_ + 2, text_.end(), code, 16);
    at_ = end - text_.begin();
    if (fault == std::errc() && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000) && next() == '}') {
      ++at_;
      return code;
    }
  }
  throw Fault{start, "unknown escape in this string"};
}

std::string_view TermText::take_name() {
  const std::string_view name = text_.substr(at_, length_of_constructor_name(text_.substr(at_)));
  at_ += name.size();
  skip_spaces();
  return name;
}

std::string_view TermText::take_opener() {
  if (text_.substr(at_).starts_with("{[")) {
    ++at_;
    take('[');
    return "]}";
  }
  return take('(') ? ")" : take('[') ? "]" : take('{') ? "}" : "";
}

bool TermText::take_closer(std::string_view closer) {
  if (!text_.substr(at_).starts_with(closer)) return false;
  at_ += closer.size();
  skip_spaces();
  return true;
}

void TermText::take_form(std::string& form, std::size_t depth) {
  const std::size_t start = at_;
  if (depth > deepest_value)
    throw Fault{start, fmt::format("this value nests more than {} deep", deepest_value)};
  if (starts_number()) {
    form += take_number().type == CellType::integer ? "0" : "0.0";
    return;
  }
  if (next() == '"') {
    const std::size_t before = form.size();
    take_string(form);
    form.resize(before);
    form += "\"\"";
    return;
  }
  const std::string_view name = take_name();
  form += name;
  if (!name.empty() && next() != '(') return;
  const std::string_view closer = take_opener();
  if (closer.empty())
    throw Fault{start, "expected a number, a string in double quotes, a constructor or a bracket"};
  form += closer == ")" ? "(" : closer == "]" ? "[" : closer == "}" ? "{ " : "{[";
  std::size_t items = 0;
  if (!name.empty() || !take_closer(closer)) {
    std::size_t last = form.size();
    do {
      const std::size_t end = form.size();
      if (items++ > 0) form += ',';
      take_form(form, depth + 1);
      if (items == 1 || closer == ")") continue;
      const std::string_view text = form;
      if (text.substr(last, end - last) == text.substr(end + 1)) {
        form.resize(end);
      } else {
        last = end + 1;
      }
    } while (take(','));
    if (!take_closer(closer)) throw Fault{at_, fmt::format("expected ',' or '{}'", closer)};
  }
  if (closer == ")" && items > builtin::widest_tuple)
    throw Fault{start, fmt::format("this has more than {} fields", builtin::widest_tuple)};
  form += closer == "}" ? " }" : closer;
}

Term TermText::take_term(const Program& program) {
  TermStore& terms = program.terms;
  if (starts_number()) {
    const Number number = take_number();
    return number.type == CellType::real ? terms.real(*parse_real(number.text))
                                         : integer_in(number.text, terms);
  }
  if (next() == '"') {
    std::string value;
    take_string(value);
    return terms.string(value);
  }
  const std::string_view name = take_name();
  absl::InlinedVector<Term, 8> items;
  const std::string_view closer = take_opener();
  for (; !take_closer(closer); take(',')) items.push_back(take_term(program));
  if (!name.empty()) return terms.make(*program.find(name), items);
  if (closer == ")")
    return items.size() == 1 ? items.front() : terms.make(builtin::tuple(items.size()), items);
  if (closer == "]") return terms.list(items);
  return closer == "}" ? terms.chain(builtin::set_cons, items, Term::constant(builtin::set_nil))
                       : terms.chain(builtin::multiset_cons, items, Term::constant(builtin::multiset_nil));
}

void append_form(std::string& form, std::string_view text) {
  TermText reader(text);
  reader.take_form(form);
  reader.expect_end();
}

}  // namespace retort::tables
