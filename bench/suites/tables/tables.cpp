// How fast tables are read from a file into terms, and written as CSV. The target is 100 MB a second.

#include <filesystem>
#include <fstream>
#include <random>

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <unistd.h>

#include "engine/base/source/reading.hpp"
#include "engine/tables/reading/input.hpp"
#include "gamma/output/csv.hpp"

namespace retort {
namespace {

constexpr std::size_t table_bytes = 50'000'000;

using RowMaker = std::string (*)(std::mt19937& random);

std::string integers(std::mt19937& random) {
  return fmt::format("{},{},{}\n", random() % 1'000'000, random() % 1'000'000, random() % 1000);
}

std::string floats(std::mt19937& random) {
  return fmt::format("{},{:.3f},{}\n", random() % 1'000'000, random() / 1e5, random() / 7e3);
}

std::string repeated_names(std::mt19937& random) {
  return fmt::format("town{},\"Lake {}, North\",{}\n", random() % 5000, random() % 5000, random() % 1000);
}

std::string unique_names(std::mt19937& random) {
  return fmt::format("user{}@example.org,{}\n", random(), random() % 1000);
}

class TableFile {
 public:
  explicit TableFile(RowMaker make_row) {
    std::mt19937 random(1);
    std::string text;
    while (text.size() < table_bytes) text += make_row(random);
    std::ofstream(path_) << text;
  }
  TableFile(const TableFile&) = delete;
  TableFile& operator=(const TableFile&) = delete;
  ~TableFile() { unlink(path_.c_str()); }

  std::vector<Table::Column> read(const Program& program, Context& context) const {
    return tables::Input(path_,
                         read_bytes(path_, tables::largest_table, context.budget, {}, &context.workers), {},
                         context)
        .take(program, context);
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / fmt::format("retort-table-{}.csv", getpid());
};

void read_table(benchmark::State& state, RowMaker make_row) {
  const TableFile file(make_row);
  Context context({}, state.range(0));
  for ([[maybe_unused]] auto iteration : state) {
    const Program program;
    benchmark::DoNotOptimize(file.read(program, context));
  }
  state.counters["bytes"] = {double(state.iterations() * table_bytes), benchmark::Counter::kIsRate};
}

void write_table(benchmark::State& state, RowMaker make_row) {
  Context context({}, state.range(0));
  const Program program;
  Table table{.columns = TableFile(make_row).read(program, context)};
  std::vector<Term> cells;
  while (cells.size() < table.columns.size()) cells.push_back(Term::variable(cells.size()));
  table.shape = program.terms.make(builtin::tuple(cells.size()), cells);
  const SortedContents elements({.tables = {std::move(table)}}, context.workers);
  double bytes = 0;
  for ([[maybe_unused]] auto iteration : state)
    gamma::write_csv(program, elements, context.workers,
                     [&](std::string_view text) { bytes += text.size(); });
  state.counters["bytes"] = {bytes, benchmark::Counter::kIsRate};
}

void on_one_thread_and_two(benchmark::internal::Benchmark* run) {
  run->ArgName("threads")->DenseRange(1, 2)->Iterations(3)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(read_table, integers, integers)->Apply(on_one_thread_and_two);
BENCHMARK_CAPTURE(read_table, floats, floats)->Apply(on_one_thread_and_two);
BENCHMARK_CAPTURE(read_table, repeated_names, repeated_names)->Apply(on_one_thread_and_two);
BENCHMARK_CAPTURE(read_table, unique_names, unique_names)->Apply(on_one_thread_and_two);
BENCHMARK_CAPTURE(write_table, integers, integers)->Apply(on_one_thread_and_two);
BENCHMARK_CAPTURE(write_table, floats, floats)->Apply(on_one_thread_and_two);
BENCHMARK_CAPTURE(write_table, repeated_names, repeated_names)->Apply(on_one_thread_and_two);
BENCHMARK_CAPTURE(write_table, unique_names, unique_names)->Apply(on_one_thread_and_two);

}  // namespace
}  // namespace retort
