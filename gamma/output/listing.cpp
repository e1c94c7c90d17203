#include "gamma/output/listing.hpp"

#include <charconv>
#include <string>
#include <utility>
#include <vector>

#include "engine/language/program/printer.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::gamma {
namespace {

/// Printed terms hold no control character, so only these two need an escape.
void append_escaped(std::string& out, std::string_view text) {
  for (const char c : text) {
    if (c == '"' || c == '\\') out += '\\';
    out += c;
  }
}

/// Each row is printed from the text of its shape and its cells, so none is interned.
class ListPrinter {
 public:
  ListPrinter(const Program& program, Listing listing, bool with_counts, Poller poller)
      : program_(program),
        poller_(poller),
        is_json_(listing == Listing::json),
        with_counts_(with_counts),
        before_(listing == Listing::json     ? ",\""
                : listing == Listing::commas ? ", "
                                             : ""),
        after_(listing == Listing::json    ? "\""
               : listing == Listing::lines ? "\n"
                                           : "") {}

  void clear() { used_ = 0; }
  std::string_view text() const { return {text_.data(), used_}; }

  void add(const Row& row, bool /*is_first*/) {
    put(before_);
    if (with_counts_ && !is_json_) put(std::to_string(row.count) + " of ");
    add_element(row);
    if (with_counts_ && is_json_) put(":" + std::to_string(row.count));
  }

 private:
  void add_element(const Row& row) {
    if (!row.cells.empty() && row.shape != shape_) cut_into_pieces(row);
    if (row.cells.empty() || pieces_.empty()) {
      put(row.cells.empty() ? row.shape : row.term(program_.terms));
      put(after_);
      return;
    }
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      put(pieces_[i]);
      put(row.cells[i]);
    }
    put(pieces_.back());
  }

  /// The text around the cells. There is none if a cell is a list's tail, which prints as part of the list.
  void cut_into_pieces(const Row& row) {
    shape_ = row.shape;
    pieces_.clear();
    const auto is_open_list = [](Term part) { return part.has_head(builtin::cons) && part[1].is_variable(); };
    if (has_subterm(shape_, Term::Node::has_variable, is_open_list)) return;
    pieces_.emplace_back();
    for (const char c : retort::print(program_, shape_, std::vector<std::string>(row.cells.size(), "\n"))) {
      if (c == '\n') {
        pieces_.emplace_back();
      } else if (is_json_) {
        append_escaped(pieces_.back(), {&c, 1});
      } else {
        pieces_.back() += c;
      }
    }
    pieces_.back() += after_;
  }

  char* room(std::size_t bytes) {
    if (used_ + bytes > text_.size()) text_.resize(2 * (used_ + bytes));
    return text_.data() + used_;
  }

  void put(std::string_view piece) {
    char* place = room(piece.size());
    for (const char c : piece) *place++ = c;
    used_ += piece.size();
  }

  void put(Term value) {
    constexpr std::size_t longest_small = 20;
    if (value.is_small()) {
      char* place = room(longest_small);
      used_ += std::to_chars(place, place + longest_small, value.as_small()).ptr - place;
      return;
    }
    printed_.clear();
    print_to(printed_, program_, value, {}, poller_);
    if (!is_json_) return put(printed_);
    escaped_.clear();
    append_escaped(escaped_, printed_);
    put(escaped_);
  }

  const Program& program_;
  Poller poller_;
  bool is_json_;
  bool with_counts_;
  std::string_view before_;
  std::string_view after_;
  Term shape_;  // At first a number, which no row with cells has.
  std::vector<std::string> pieces_;
  std::string text_;
  std::size_t used_ = 0;
  std::string printed_;
  std::string escaped_;
};

}  // namespace

void list_elements(const Program& program, const SortedContents& elements, Listing listing, Workers& workers,
                   const TextSink& write, Poller poller) {
  // Every element is printed after a separator, which the first must lose.
  std::size_t unwanted = listing == Listing::json ? 1 : listing == Listing::commas ? 2 : 0;
  write_in_blocks(elements, ListPrinter(program, listing, elements.is_merged(), poller), workers,
                  [&](std::string_view text) { write(text.substr(std::exchange(unwanted, 0))); });
}

}  // namespace retort::gamma
