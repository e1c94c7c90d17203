#include "bench/study/grid/run.hpp"

#include "bench/study/grid/cells.hpp"
#include "bench/study/results/agreement.hpp"
#include "bench/study/results/statistics.hpp"
#include "bench/study/trials/trial.hpp"
#include "engine/base/threads/idle_threads.hpp"

namespace retort::measuring {
namespace {

void measure_cells(const Grid& grid, const Conditions& conditions, Study& study) {
  const std::vector<Cell> cells =
      cells_of(grid, subjects_of(grid, conditions), conditions.strategies.names());
  for (std::size_t i = 0; i < cells.size(); ++i)
    if (i == 0 || cells[i].job != cells[i - 1].job) check_job(cells[i].job, grid, conditions);
  for (const Cell& cell : cells) {
    if (conditions.on_cell) conditions.on_cell(cell, study.measurements.size(), cells.size());
    Measurement& measured = study.measurements.emplace_back(measure(cell, grid, conditions));
    if (measured.status == Status::ok) measured.timing = timing_of(std::move(measured.timing.samples));
  }
}

}  // namespace

Study run_study(const Grid& grid, const Conditions& conditions) {
  check_grid(grid, conditions.strategies.names());
  end_idle_threads();
  Study study;
  try {
    measure_cells(grid, conditions, study);
  } catch (const Stopped&) {
    study.interrupted = true;
  }
  compare_results(study);
  study.growth = growth_of(study.measurements);
  return study;
}

}  // namespace retort::measuring
