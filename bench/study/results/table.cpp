// A study as aligned text.

#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "bench/study/results/wording.hpp"
#include "engine/base/source/width.hpp"

namespace retort::measuring {
namespace {

template <typename Row>
struct Column {
  std::string heading;
  bool is_figure;
  std::function<std::string(const Row&)> text;
};

template <typename Row>
std::string align(const std::vector<Row>& rows, const std::vector<Column<Row>>& columns) {
  std::vector<std::string> lines(rows.size() + 1);
  for (const Column<Row>& column : columns) {
    std::vector<std::string> cells{column.heading};
    for (const Row& row : rows) cells.push_back(printable(column.text(row)));
    const std::size_t width = display_width(std::ranges::max(cells, {}, display_width));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string padding(width - display_width(cells[i]), ' ');
      lines[i] += "  " + (column.is_figure ? padding + cells[i] : cells[i] + padding);
    }
  }
  std::string text;
  for (const std::string& line : lines) text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return text;
}

std::string grouped(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string duration(double seconds) {
  const auto [amount, unit] = seconds < 1 ? std::pair(seconds * 1e3, "ms") : std::pair(seconds, "s");
  return fmt::format("{:.{}f} {}", amount, amount < 1 ? 3 : amount < 10 ? 2 : amount < 100 ? 1 : 0, unit);
}

/// The parameters, the strategy, and each other axis along which the rows differ.
template <typename Row>
std::vector<Column<Row>> axes_of(const std::vector<Row>& rows, const std::vector<Setting>& settings) {
  std::vector<Column<Row>> columns;
  columns.reserve(settings.size() + 1);
  for (const Setting& setting : settings) {
    columns.push_back({setting.parameter, true, [name = setting.parameter](const Row& row) {
                         const std::vector<Setting>& own = row.cell.job.settings;
                         const auto found = std::ranges::find(own, name, &Setting::parameter);
                         return found == own.end() ? "*" : found->value;
                       }});
  }
  columns.push_back({"mutation", false, [](const Row& row) { return row.cell.mutation; }});
  const auto add_if_varied = [&](Column<Row> column, auto is_usual) {
    const auto differs = [&](const Row& row) { return column.text(row) != column.text(rows.front()); };
    if (std::ranges::any_of(rows, differs) && !std::ranges::all_of(rows, is_usual))
      columns.push_back(std::move(column));
  };
  const auto never = [](const Row&) { return false; };
  add_if_varied({"engine", false, [](const Row& row) { return row.cell.engine; }}, never);
  add_if_varied({"schedule", false, [](const Row& row) { return row.cell.schedule; }}, [](const Row& row) {
    return row.cell.schedule != "random" && row.cell.schedule != "maximal";
  });
  add_if_varied({"threads", true, [](const Row& row) { return std::to_string(row.cell.threads); }}, never);
  return columns;
}

std::string measurement_table(const std::vector<Measurement>& rows) {
  using Row = Measurement;
  std::vector<Column<Row>> columns = axes_of(rows, rows.front().cell.job.settings);
  const auto figure = [&](const char* heading, auto text) {
    columns.push_back({heading, true, [text](const Row& row) {
                         return row.status == Status::ok ? text(row) : std::string("-");
                       }});
  };
  const auto count_if_any = [&](const char* heading, std::optional<std::uint64_t> Work::* count) {
    if (std::ranges::none_of(rows, [&](const Row& row) { return (row.work.*count).has_value(); })) return;
    figure(heading, [count](const Row& row) { return row.work.*count ? grouped(*(row.work.*count)) : "-"; });
  };
  columns.push_back({"method", false, [](const Row& row) { return row.method; }});
  figure("median", [](const Row& row) { return duration(row.timing.median); });
  figure("spread", [](const Row& row) { return fmt::format("{:.0f}%", 100 * row.timing.spread()); });
  figure("memory", [](const Row& row) { return fmt::format("{:.1f} MB", row.peak_memory / 1e6); });
  figure("mutations", [](const Row& row) { return grouped(row.work.mutations); });
  figure("matches", [](const Row& row) { return grouped(row.work.matches); });
  figure("duplicates", [](const Row& row) { return grouped(row.work.duplicates); });
  count_if_any("states", &Work::states);
  count_if_any("reactions", &Work::reactions);
  const auto has_only_steps = [](const Row& row) {
    return row.status == Status::ok && !row.work.states && !row.work.reactions;
  };
  if (std::ranges::any_of(rows, has_only_steps))
    figure("steps", [](const Row& row) { return grouped(row.work.steps); });
  columns.push_back(
      {"result", false, [](const Row& row) { return (row.disagrees ? "DISAGREES: " : "") + row.result; }});
  return align(rows, columns);
}

std::string growth_table(const std::vector<Growth>& rows, const std::vector<Setting>& settings) {
  using Row = Growth;
  std::vector<Column<Row>> columns = axes_of(rows, settings.size() > 1 ? settings : std::vector<Setting>());
  columns.push_back({"time", false, [](const Row& row) { return describe(row.seconds, row.parameter); }});
  columns.push_back({"r²", true, [](const Row& row) {
                       return row.seconds.points > 2 ? fmt::format("{:.3f}", row.seconds.r_squared) : "-";
                     }});
  columns.push_back({"mutations", false, [](const Row& row) {
                       return row.mutations ? describe(*row.mutations, row.parameter) : "-";
                     }});
  columns.push_back({"sizes", true, [](const Row& row) { return std::to_string(row.seconds.points); }});
  return align(rows, columns);
}

template <typename Row>
std::vector<Row> rows_of_file(const std::vector<Row>& all, const Job& job) {
  std::vector<Row> rows;
  for (const Row& row : all)
    if (row.cell.job.file == job.file && row.cell.job.domain == job.domain) rows.push_back(row);
  return rows;
}

}  // namespace

std::string as_table(const Study& study) {
  std::string text;
  for (std::size_t first = 0; first < study.measurements.size();) {
    const Job& job = study.measurements[first].cell.job;
    const std::vector<Measurement> rows = rows_of_file(study.measurements, job);
    const std::vector<Growth> growth = rows_of_file(study.growth, job);
    text += fmt::format("{}{}\n{}", first > 0 ? "\n" : "", printable(job.file), measurement_table(rows));
    if (!growth.empty()) text += "growth\n" + growth_table(growth, job.settings);
    first += rows.size();
  }
  return text;
}

}  // namespace retort::measuring
