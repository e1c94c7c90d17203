#include "cli/gamma/statistics_writer.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "cli/gamma/gamma_results.hpp"
#include "cli/report/gamma_page.hpp"
#include "engine/base/source/width.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::cli {
namespace {

using Estimate = gamma::Statistics::Estimate;
using Cells = std::vector<std::string>;

/// The first row is the header. Rows are made as they are written, since there may be millions.
struct Grid {
  std::size_t rows;
  std::function<Cells(std::size_t row)> cells;
  bool has_labels = false;  // In its first column.
};

std::string number_text(double number, bool is_exact) {
  constexpr double without_fraction = 1e5;
  if (number == std::floor(number) || (!is_exact && number >= without_fraction))
    return fmt::format("{:.0f}", number);
  return is_exact ? fmt::format("{}", number) : fmt::format("{:.6g}", number);
}

Grid grid_of_ends(const gamma::Statistics& statistics, bool is_exact) {
  const auto cells = [&statistics, is_exact](std::size_t row) -> Cells {
    if (row == 0) return {"name", "mean", "deviation"};
    const auto [mean, deviation] = statistics.at_end[row - 1];
    return {statistics.names[row - 1], number_text(mean, is_exact), number_text(deviation, is_exact)};
  };
  return {statistics.names.size() + 1, cells, true};
}

// The means come first, so that their columns are the same for one run and for many.
Grid grid_of_samples(const gamma::Statistics& statistics, bool has_deviations, bool is_exact) {
  const auto cells = [&statistics, has_deviations, is_exact](std::size_t row) {
    const std::size_t names = statistics.names.size();
    Cells made(1 + (has_deviations ? 2 : 1) * names);
    made[0] = row == 0 ? "time" : fmt::format("{}", statistics.times[row - 1]);
    for (std::size_t column = 0; column + 1 < made.size(); ++column) {
      const std::size_t name = column % names;
      if (row == 0) {
        made[column + 1] = statistics.names[name] + (column < names ? "" : "_deviation");
      } else {
        const auto [mean, deviation] = statistics.series[(row - 1) * names + name];
        made[column + 1] = number_text(column < names ? mean : deviation, is_exact);
      }
    }
    return made;
  };
  return {statistics.times.size() + 1, cells};
}

void write_csv(const Grid& grid, Invocation& invocation) {
  for (std::size_t row = 0; row < grid.rows; ++row) {
    std::string line;
    const Cells cells = grid.cells(row);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (column > 0) line += ',';
      const bool is_name = row == 0 || (grid.has_labels && column == 0);
      is_name ? tables::append_string(line, cells[column], false) : void(line += cells[column]);
    }
    invocation.write(line += '\n');
  }
}

void write_aligned(const Grid& grid, Invocation& invocation) {
  std::vector<std::size_t> widths(grid.cells(0).size());
  for (std::size_t row = 0; row < grid.rows; ++row)
    std::ranges::transform(
        grid.cells(row), widths, widths.begin(),
        [](const std::string& cell, std::size_t width) { return std::max(width, display_width(cell)); });
  for (std::size_t row = 0; row < grid.rows; ++row) {
    std::string line;
    const Cells cells = grid.cells(row);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string padding(widths[column] - display_width(cells[column]), ' ');
      line += column > 0 ? "  " : "";
      line += grid.has_labels && column == 0 ? cells[column] + padding : padding + cells[column];
    }
    invocation.write(line += '\n');
  }
}

}  // namespace

bool wants_only_statistics(const Arguments& arguments) {
  return arguments.has("--runs") || (arguments.has("--every") && !arguments.has("--json"));
}

void add_statistics_to_json(const gamma::Statistics& statistics, Invocation& invocation) {
  if (!invocation.wants_json()) return;
  const std::size_t names = statistics.names.size();
  invocation.json["runs"] = statistics.runs;
  invocation.json["time"] = statistics.end_time.mean;
  Json series{{"time", statistics.times}};
  for (const auto& [key, part] :
       {std::pair("mean", &Estimate::mean), std::pair("deviation", &Estimate::deviation)}) {
    invocation.json[key] = series[key] = Json::object();
    for (std::size_t name = 0; name < names; ++name) {
      add_member(invocation.json[key], statistics.names[name], statistics.at_end[name].*part);
      std::vector<double> samples(statistics.times.size());
      for (std::size_t row = 0; row < samples.size(); ++row)
        samples[row] = statistics.series[row * names + name].*part;
      add_member(series[key], statistics.names[name], samples);
    }
  }
  if (invocation.arguments.has("--every")) invocation.json["series"] = std::move(series);
}

ExitCode report_statistics(const gamma::Outcome& outcome, const ResultFormat& format,
                           Invocation& invocation) {
  const gamma::Statistics& statistics = outcome.statistics.value();
  const Arguments& arguments = invocation.arguments;
  invocation.json["status"] = status_of(outcome);
  if (!invocation.wants_json()) {
    const Grid grid = arguments.has("--every")
                          ? grid_of_samples(statistics, arguments.has("--runs"), format.is_csv)
                          : grid_of_ends(statistics, format.is_csv);
    format.is_csv ? write_csv(grid, invocation) : write_aligned(grid, invocation);
  }
  if (!statistics.names.empty()) invocation.keep_result();
  invocation.say(describe_runs(outcome, invocation.context.budget.steps()));
  return outcome.finished ? ExitCode::result : invocation.report_stop();
}

}  // namespace retort::cli
