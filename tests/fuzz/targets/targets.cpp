#include "tests/fuzz/targets/targets.hpp"

#include <array>
#include <stdexcept>

#include "engine/language/program/printer.hpp"
#include "engine/tables/reading/input.hpp"
#include "gamma/input/description.hpp"
#include "gamma/load.hpp"
#include "gamma/output/csv.hpp"
#include "planner/load.hpp"
#include "planner/validation/plan_file.hpp"
#include "planner/validation/validation.hpp"
#include "theories/compile.hpp"
#include "theories/dependent/kernel.hpp"

namespace retort::fuzz {
namespace {

/// Runs a step that must not fail, as reading back what Retort itself wrote.
template <typename Step>
auto without_error(const std::string& text, Step step) {
  try {
    return step();
  } catch (const Error& error) {
    throw std::logic_error(error.diagnostics().front().render() + "in\n" + text);
  }
}

void expect_printed_program_compiles(const Program& program, const std::optional<Goal>& goal,
                                     Context& context) {
  const std::string text = print(program, goal);
  without_error(text, [&] { return compile(context.sources.add("printed", text), context); });
}

void read_acrwl(const std::string& bytes, Context& context) {
  const auto program = compile(context.sources.add_bytes("input", bytes), context);
  expect_printed_program_compiles(*program, program->goal, context);
}

std::string table_as_csv(const std::string& bytes, Context& context) {
  const Program program;
  std::vector<Table::Column> columns = tables::Input("input", bytes, {}, context).take(program, context);
  if (columns.empty()) return "";
  std::vector<Term> cells;
  while (cells.size() < columns.size()) cells.push_back(Term::variable(cells.size()));
  const Term shape = cells.size() == 1 ? cells[0] : program.terms.make(builtin::tuple(cells.size()), cells);
  std::string text;
  gamma::write_csv(program, SortedContents({.tables = {{shape, std::move(columns)}}}, context.workers),
                   context.workers, [&](std::string_view part) { text += part; });
  return text;
}

void read_table(const std::string& bytes, Context& context) {
  const std::string text = table_as_csv(bytes, context);
  // A cell may hold what no text file keeps: JSON can spell a carriage return or a zero.
  if (text.find_first_of(std::string_view("\r\0", 2)) != text.npos) return;
  if (without_error(text, [&] { return table_as_csv(text, context); }) != text)
    throw std::logic_error("this table reads back as another:\n" + text);
}

void read_yaml(const std::string& bytes, Context& context) {
  const Source& file = context.sources.add_bytes("input", bytes);
  const yaml::Node root = yaml::read(file, context);
  if (!gamma::is_gamma_program(root)) return planner::check_yaml(root, file, context);
  expect_printed_program_compiles(*gamma::load(root, {}, context).translation.program, std::nullopt, context);
}

void read_pddl(const std::string& bytes, Context& context) {
  planner::check_pddl(std::array{&context.sources.add_bytes("input", bytes)}, context);
}

void read_plan(const std::string& bytes, Context& context) {
  constexpr const char* towers =
      "{domain: blocksworld, initial: [[b1, b3], [b2], [4]], goal: [[b3, b2, b1]]}";
  const auto problem = planner::load_problem(std::array{&context.sources.add("towers", towers)}, context);
  const auto plans = planner::read_plans(context.sources.add_bytes("input", bytes), problem, context);
  planner::Validator validator(problem, context.budget);
  for (const planner::WrittenPlan& plan : plans) validator.check(plan);
}

void read_cbpv(const std::string& bytes, Context& context) {
  dependent::Workspace workspace(context.budget);
  try {
    for (const auto& declaration : dependent::parse(workspace, context.sources.add_bytes("input", bytes)))
      dependent::declare(workspace, declaration);
  } catch (const dependent::Rejection& rejection) {
    throw Error(Error::Kind::input, {rejection.diagnostic});
  } catch (const dependent::TooDeep& limit) {
    refuse(limit.where, limit.what());
  }
}

}  // namespace

std::vector<Target> all_targets() {
  return {
      {"acrwl", {".acrwl"}, read_acrwl}, {"table", {".csv", ".tsv", ".txt", ".json"}, read_table},
      {"yaml", {".yaml"}, read_yaml},    {"pddl", {".pddl"}, read_pddl},
      {"plan", {".plan"}, read_plan},    {"cbpv", {".cbpv"}, read_cbpv},
  };
}

bool try_input(const Target& target, const std::string& bytes) {
  Context context({.seconds = 1, .steps = 10'000, .memory = std::uint64_t{2} << 30}, 1);
  try {
    target.read(bytes, context);
    return true;
  } catch (const Error& error) {
    if (error.diagnostics().empty() || error.diagnostics().front().message.empty())
      throw std::logic_error("an error has no cause");
    return false;
  } catch (const Stopped&) {
    return false;
  }
}

}  // namespace retort::fuzz
