#include "cli/report/bench_page.hpp"

#include <utility>

#include <fmt/format.h>

namespace retort::cli {

void write_bench_page(Page& page, std::string_view summary, Json study) {
  constexpr std::size_t most_cells_shown = 1000;
  const Json runs = std::exchange(study["runs"], Json::array());
  for (const std::uint64_t position : sample_evenly(runs.size(), most_cells_shown))
    study["runs"].emplace_back(runs[position]).erase("samples");
  if (runs.size() > most_cells_shown)
    page.note(fmt::format("This is a sample of {} of the {} cells.", most_cells_shown, runs.size()));
  page.write(Page::Kind::bench, "", summary, std::move(study));
}

}  // namespace retort::cli
