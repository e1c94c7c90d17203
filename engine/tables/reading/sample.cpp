#include "engine/tables/reading/sample.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>

#include "engine/language/terms/symbol.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

constexpr std::size_t most_sampled_rows = 500;
constexpr std::size_t most_sampled_bytes = std::size_t{1} << 18;

Sample sample_with(char separator, std::string_view text, std::size_t start) {
  Sample sample{separator};
  Cursor cursor{text, separator, start};
  std::map<std::size_t, std::size_t> widths;
  std::size_t most_filled = 1;
  while (sample.rows.size() < most_sampled_rows && cursor.find_row(text.size(), sample.remarks)) {
    const SampleRow& row = sample.rows.emplace_back(sample_row(cursor));
    // A row with numbers is surely data, and outweighs the lines of a title.
    widths[row.cells.size()] += row.cells.empty() ? 0 : row.numbers() > 0 ? 4 : 1;
    for (std::size_t i = most_filled; i < row.cells.size(); ++i)
      if (!row.cells[i].is_blank()) most_filled = i + 1;
    if (cursor.at - sample.rows.front().offset > most_sampled_bytes) break;
  }
  for (std::size_t most = 0; const auto& [width, weight] : widths)
    if (weight >= most)
      std::tie(most, sample.width) = std::pair(weight, std::clamp<std::size_t>(width, 1, most_filled));
  return sample;
}

/// How well a separator explains the rows.
struct Fit {
  double regular = 0;  ///< The share of rows, from the first full one on, that have the usual width.
  double numeric = 0;  ///< The share of their cells that are numbers.
  double numbers = 0;
  double covered = 0;  ///< As `regular`, but of all rows.
};

Fit fit_of(const Sample& sample) {
  const auto has_stray_quote = [](Cell cell) {
    return !cell.quoted && cell.text.find('"') != cell.text.npos;
  };
  double rows = 0;
  double regular = 0;
  double numbers = 0;
  for (const SampleRow& row : sample.rows) {
    const bool is_full = row.has_width(sample.width);
    if (is_full || rows > 0 || row.cells.empty()) ++rows;
    if (!is_full || std::ranges::any_of(row.cells, has_stray_quote)) continue;
    ++regular;
    numbers += row.numbers();
  }
  return regular == 0
             ? Fit()
             : Fit{regular / rows, numbers / (regular * sample.width), numbers, regular / sample.rows.size()};
}

/// Commas also cut `Bonn;61,5` evenly, into a name and a number. But they leave the header whole, and find no
/// more numbers than semicolons do.
bool cuts_better(Fit one, Fit other) {
  return std::pair(one.regular + one.covered, one.numbers) >
         std::pair(other.regular + other.covered, other.numbers);
}

/// Spaces also stand inside names, so they separate only where the rows make that plain.
bool spaces_separate(const Sample& sample, const Source& source) {
  const Fit fit = fit_of(sample);
  const std::string extension = extension_of(source);
  if (sample.width < 2) return false;
  if (extension == ".csv" || extension == ".tsv") return fit.numeric > 0.5;
  return fit.numeric > 0.25 ||
         (fit.regular == 1 && (fit.numeric > 0 || sample.rows.front().has_width(sample.width)));
}

bool spaces_beat(Fit spaces, Fit other) {
  return std::tie(spaces.regular, spaces.numeric, spaces.numbers) >
             std::tie(other.regular, other.numeric, other.numbers) &&
         (spaces.numeric > 0.5 || (spaces.regular > other.regular && spaces.numbers > other.numbers));
}

}  // namespace

std::size_t SampleRow::filled() const {
  return cells.size() - std::ranges::count_if(cells, &Cell::is_blank);
}

std::size_t SampleRow::numbers() const {
  return std::ranges::count_if(cells, is_number);
}

bool SampleRow::has_width(std::size_t width) const {
  return cells.size() >= width &&
         std::all_of(cells.begin() + width, cells.end(), [](Cell cell) { return cell.is_blank(); });
}

SampleRow sample_row(Cursor& cursor) {
  SampleRow row{cursor.at};
  try {
    while (!cursor.row_ended && row.cells.size() <= 2 * builtin::widest_tuple)
      row.cells.push_back(cursor.next_cell());
  } catch (const Fault&) {
    row.cells.clear();
    cursor.row_ended = false;
  }
  if (!cursor.row_ended) cursor.at = std::min(cursor.text.find('\n', row.offset), cursor.text.size() - 1) + 1;
  row.end = cursor.at;
  return row;
}

Sample take_sample(const Source& source) {
  const std::string_view text = source.text;
  if (text.size() > 5 && text.starts_with("sep=") && text[5] == '\n' && text[4] != '\n')
    return sample_with(text[4], text, 6);
  Sample commas = sample_with(',', text, 0);
  std::optional<Sample> best;
  // Commas come last, since they may be decimal commas between the other separators.
  for (const Sample& sample : {sample_with('\t', text, 0), sample_with(';', text, 0), commas})
    if (sample.width > 1 && (!best || cuts_better(fit_of(sample), fit_of(*best)))) best = sample;
  Sample spaces = sample_with(' ', text, 0);
  if (spaces_separate(spaces, source) && (!best || spaces_beat(fit_of(spaces), fit_of(*best)))) return spaces;
  if (best) return std::move(*best);
  const auto ends_in_semicolon = [](const SampleRow& row) {
    return row.cells.size() == 1 && !row.cells[0].quoted && row.cells[0].text.ends_with(';');
  };
  return std::ranges::all_of(commas.rows, ends_in_semicolon) ? sample_with(';', text, 0) : commas;
}

std::string extension_of(const Source& source) {
  return in_small_letters(source.name.substr(std::min(source.name.rfind('.'), source.name.size())));
}

}  // namespace retort::tables
