#include "engine/tables/reading/finisher.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/tables/reading/row_parser.hpp"
#include "engine/tables/reading/spelling.hpp"
#include "engine/tables/reading/term_text.hpp"

namespace retort::tables {
namespace {

/// Names repeat, and finding one here takes a fraction of the time that interning it would.
class ShortTexts {
 public:
  struct Entry {
    std::array<std::uint64_t, 2> bytes{};
    std::size_t size = 0;
    Term term;
  };

  explicit ShortTexts(std::size_t cells)
      : entries_(std::bit_ceil(std::clamp<std::size_t>(cells / 4, 2, most_entries))) {}

  /// `make` gives the term of a text that is not there. `readable` bytes may be read from the text's start.
  template <typename Make>
  Term find(std::string_view text, std::size_t readable, Make make) {
    Entry key{.size = text.size()};
    if (text.empty() || text.size() > sizeof key.bytes || readable < sizeof key.bytes) return make();
    static constexpr std::array<std::uint64_t, 4> ones_then_zeros{~std::uint64_t{0}, ~std::uint64_t{0}};
    std::array<std::uint64_t, 2> mask;
    std::memcpy(mask.data(),
                reinterpret_cast<const char*>(ones_then_zeros.data()) + sizeof mask - text.size(),
                sizeof mask);
    std::memcpy(key.bytes.data(), text.data(), sizeof key.bytes);
    key.bytes = {key.bytes[0] & mask[0], key.bytes[1] & mask[1]};
    // A text has two places, so that two common ones seldom push each other out.
    std::size_t place = Term::mix(Term::mix(key.bytes[0]) + key.bytes[1]) & (entries_.size() - 1);
    const auto differs = [&](const Entry& entry) {
      return entry.bytes[0] != key.bytes[0] || entry.bytes[1] != key.bytes[1] || entry.size != key.size;
    };
    if (differs(entries_[place]) && entries_[place].size != 0) place ^= 1;
    Entry& entry = entries_[place];
    if (differs(entry)) entry = {key.bytes, key.size, make()};
    return entry.term;
  }

 private:
  static constexpr std::size_t most_entries = 1 << 14;

  std::vector<Entry> entries_;
};

}  // namespace

void finish_cells(std::span<Term> cells, CellType type, const Source& source, char separator,
                  const Program& program, const Budget& budget) {
  TermStore& terms = program.terms;
  Cursor cursor{source.text, separator};
  std::string scratch;
  ShortTexts known(is_numeric(type) ? 0 : cells.size());
  const auto term_of = [&](Cell cell) {
    if (type == CellType::string) return terms.string(string_in(cell, scratch));
    if (type == CellType::term)
      return canonical(program, TermText(string_in(cell, scratch)).take_term(program), budget);
    if (type == CellType::integer) return integer_in(trim(cell.text), terms);
    const std::optional<double> x = parse_real(trim(cell.text));
    if (!x) refuse(place_in(source, cell.offset), "this number is out of a float's range");
    return terms.real(*x);
  };
  for (Term& word : polled(cells, budget)) {
    if (word.is_small() && type == CellType::real) word = terms.real(static_cast<double>(word.as_small()));
    if (!word.is_variable()) continue;
    const Cell cell = deferred_cell(word, cursor);
    // Quotes change the meaning of the quotes inside.
    const bool is_cacheable = !is_numeric(type) && (!cell.quoted || cell.text.find('"') == cell.text.npos);
    word = is_cacheable
               ? known.find(cell.text, cursor.text.end() - cell.text.begin(), [&] { return term_of(cell); })
               : term_of(cell);
  }
}

}  // namespace retort::tables
