// Reads values as Retort prints them. The language's parser would take a microsecond for each, and would need
// the program, which is compiled only once the types of the data are known.
#pragma once

#include <string>
#include <string_view>

#include "engine/language/program/program.hpp"
#include "engine/tables/reading/cells.hpp"
#include "engine/tables/reading/options.hpp"

namespace retort::tables {

/// Each step passes the spaces after what it takes. A mistake throws `Fault`, with an offset in `text`.
class TermText {
 public:
  explicit TermText(std::string_view text) : text_(text) { skip_spaces(); }

  std::size_t at() const { return at_; }
  /// A zero at the end.
  char next() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  bool starts_number() const { return (next() >= '0' && next() <= '9') || next() == '-'; }
  bool take(char mark) {
    if (next() != mark) return false;
    ++at_;
    skip_spaces();
    return true;
  }
  void expect(char mark);
  void expect_end() const;

  struct Number {
    std::string_view text;
    CellType type;
  };
  Number take_number();
  /// Appends it with its escapes undone.
  void take_string(std::string& value);
  /// Empty if no constructor's name stands here.
  std::string_view take_name();

  /// Takes any value, and appends its *form*: an expression of the same type, in which all literals of a type
  /// are spelled alike and a collection does not repeat an item.
  void take_form(std::string& form, std::size_t depth = 0);
  /// Takes a value whose form the program was typed with. No axiom is applied.
  Term take_term(const Program& program);

 private:
  void skip_spaces() {
    while (next() == ' ' || next() == '\t') ++at_;
  }
  /// What closes the brackets that open here, which it takes; empty if none do.
  std::string_view take_opener();
  bool take_closer(std::string_view closer);
  char32_t take_escape();

  std::string_view text_;
  std::size_t at_ = 0;
};

/// The form of a whole text.
void append_form(std::string& form, std::string_view text);

}  // namespace retort::tables
