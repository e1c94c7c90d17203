#include "gamma/output/listing.hpp"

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

/// Every element comes after its separator.
class ListStyle final : public RowStyle {
 public:
  ListStyle(const Program& program, Listing listing, bool with_counts)
      : program_(program),
        is_json_(listing == Listing::json),
        separator_(listing == Listing::commas ? ", " : ""),
        before_(is_json_      ? ",\""
                : with_counts ? ""
                              : separator_),
        after_(is_json_                    ? "\""
               : listing == Listing::lines ? "\n"
                                           : "") {}

  /// There are none if a cell is a list's tail, which prints as part of the list.
  std::vector<std::string> pieces(const Row& row) const override {
    const auto is_open_list = [](Term part) { return part.has_head(builtin::cons) && part[1].is_variable(); };
    if (has_subterm(row.shape, Term::Node::has_variable, is_open_list)) return {};
    std::vector<std::string> all{std::string(before_)};
    for (const char c : print(program_, row.shape, std::vector<std::string>(row.cells.size(), "\n"))) {
      if (c == '\n') {
        all.emplace_back();
      } else if (is_json_) {
        append_escaped(all.back(), {&c, 1});
      } else {
        all.back() += c;
      }
    }
    all.back() += after_;
    return all;
  }

  void append_cell(std::string& out, Term cell, bool /*is_whole*/, Poller& poller) const override {
    const std::size_t start = out.size();
    print_to(out, program_, cell, {}, poller);
    const std::size_t special = is_json_ ? out.find('"', start) : std::string::npos;
    if (special == std::string::npos) return;
    const std::string rest = out.substr(special);
    out.resize(special);
    append_escaped(out, rest);
  }

  void append_row(std::string& out, const Row& row, bool /*is_first*/, Poller& poller) const override {
    out += before_;
    append_cell(out, row.cells.empty() ? row.shape : row.term(program_.terms), true, poller);
    out += after_;
  }

  Count count() const override { return is_json_ ? Count{":", "", true} : Count{separator_, " of "}; }

 private:
  const Program& program_;
  bool is_json_;
  std::string_view separator_;
  std::string_view before_;
  std::string_view after_;
};

}  // namespace

void list_elements(const Program& program, const SortedContents& elements, Listing listing, Workers& workers,
                   const TextSink& write, Poller poller) {
  // The first element must lose its separator.
  std::size_t unwanted = listing == Listing::json ? 1 : listing == Listing::commas ? 2 : 0;
  write_in_blocks(
      elements, ListStyle(program, listing, elements.is_merged()), workers,
      [&](std::string_view text) { write(text.substr(std::exchange(unwanted, 0))); }, poller);
}

}  // namespace retort::gamma
