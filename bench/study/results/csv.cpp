// A study as CSV. The columns are named as the JSON's keys are, and each parameter has one.

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/study/results/wording.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::measuring {
namespace {

constexpr std::array figure_headings = {"seconds", "seconds_min", "seconds_max", "peak_memory", "mutations",
                                        "matches", "duplicates",  "steps",       "states",      "reactions"};

std::string text_cell(std::string_view text) {
  if (text.empty() || tables::spelling_of(text) == tables::Spelling::integer ||
      tables::spelling_of(text) == tables::Spelling::point)
    return std::string(text);
  std::string cell;
  tables::append_string(cell, text, false);
  return cell;
}

std::string figure_cells(const Measurement& measured) {
  if (measured.status != Status::ok) return std::string(figure_headings.size() - 1, ',');
  const auto known = [](std::optional<std::uint64_t> count) { return count ? std::to_string(*count) : ""; };
  const Timing& timing = measured.timing;
  const Work& work = measured.work;
  return fmt::format("{:.9f},{:.9f},{:.9f},{},{},{},{},{},{},{}", timing.median, timing.least, timing.most,
                     measured.peak_memory, work.mutations, work.matches, work.duplicates, work.steps,
                     known(work.states), known(work.reactions));
}

std::vector<std::string> parameters_in(const Study& study) {
  std::vector<std::string> names;
  for (const Measurement& measured : study.measurements)
    for (const Setting& setting : measured.cell.job.settings)
      if (std::ranges::count(names, setting.parameter) == 0) names.push_back(setting.parameter);
  return names;
}

}  // namespace

std::string as_csv(const Study& study) {
  const std::vector<std::string> parameters = parameters_in(study);
  std::string text = "file,";
  for (const std::string& name : parameters) text += text_cell(name) + ',';
  text += fmt::format("mutation,engine,schedule,threads,method,status,{},result,disagrees\n",
                      fmt::join(figure_headings, ","));
  for (const Measurement& measured : study.measurements) {
    const Cell& cell = measured.cell;
    text += text_cell(cell.job.file) + ',';
    for (const std::string& name : parameters) {
      const auto setting = std::ranges::find(cell.job.settings, name, &Setting::parameter);
      text += (setting == cell.job.settings.end() ? "" : text_cell(setting->value)) + ',';
    }
    text += fmt::format("{},{},{},{},{},{},{},{},{}\n", text_cell(cell.mutation), cell.engine, cell.schedule,
                        cell.threads, measured.method, describe(measured.status), figure_cells(measured),
                        text_cell(measured.result), measured.disagrees);
  }
  return text;
}

}  // namespace retort::measuring
