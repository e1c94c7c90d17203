#include "cli/report/solve_page.hpp"

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/program/printer.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t most_answers_shown = 1000;
constexpr std::size_t most_nodes_kept = 100'000;
constexpr std::size_t most_nodes_shown = 3000;

}  // namespace

SolvePage::SolvePage(Invocation& invocation, const Program& program, const Goal& goal)
    : budget_(invocation.context.budget), program_(program), goal_(goal), page_(invocation) {}

void SolvePage::add(const Answer& answer) {
  if (!page_.is_wanted()) return;
  ++(answer.waiting.empty() ? answers_ : waiting_);
  if (rows_.size() == most_answers_shown) return;
  Json row{{"values", Json::array()}, {"waiting", Json::array()}};
  for (std::size_t i = 0; i < goal_.variables.size(); ++i)
    if (!goal_.variables[i].starts_with('_'))
      row["values"].push_back(abridged(print(program_, answer.values[i], {}, budget_)));
  for (const Term operation : answer.waiting)
    row["waiting"].push_back(abridged(print(program_, operation, {}, budget_)));
  rows_.push_back(std::move(row));
}

bool SolvePage::has_room_for_node() {
  return page_.is_wanted() && ++nodes_met_ <= most_nodes_kept;
}

void SolvePage::add(const DerivedGoal& derived) {
  if (has_room_for_node())
    nodes_.push_back({derived.parent, derived.rule, abridged(derived.text), derived.outcome});
}

void SolvePage::add(const Rule& rule, std::size_t open_choices) {
  if (!has_room_for_node()) return;
  while (!path_.empty() && path_.back().first >= open_choices) path_.pop_back();
  const auto parent = path_.empty() ? std::nullopt : std::optional(path_.back().second);
  path_.emplace_back(open_choices, nodes_.size());
  nodes_.push_back({parent, {}, abridged(print(program_, rule))});
}

/// The whole way to each answer while there is room, and then the earliest nodes. A node's parent is chosen
/// too.
std::vector<bool> SolvePage::choose_nodes() const {
  std::vector<bool> is_chosen(nodes_.size());
  std::size_t room = most_nodes_shown;
  for (std::size_t end = 0; end < nodes_.size(); ++end) {
    if (nodes_[end].outcome != DerivedGoal::Outcome::solved) continue;
    std::vector<std::size_t> way;
    for (std::optional at = end; at && !is_chosen[*at]; at = nodes_[*at].parent) way.push_back(*at);
    if (way.size() > room) break;
    room -= way.size();
    for (const std::size_t node : way) is_chosen[node] = true;
  }
  for (std::size_t node = 0; node < nodes_.size() && room > 0; ++node) {
    room -= is_chosen[node] ? 0 : 1;
    is_chosen[node] = true;
  }
  return is_chosen;
}

Json SolvePage::tree() {
  const std::vector<bool> is_chosen = choose_nodes();
  std::vector<std::size_t> places(nodes_.size());
  Json tree = Json::array();
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (!is_chosen[i]) continue;
    const Node& node = nodes_[i];
    places[i] = tree.size();
    tree.push_back({{"parent", node.parent ? Json(places[*node.parent]) : Json()},
                    {"rule", node.rule},
                    {"text", node.text},
                    {"outcome", describe(node.outcome)}});
  }
  if (tree.size() < nodes_met_)
    page_.note(fmt::format("The derivation is a sample of {} of its {} steps.", tree.size(), nodes_met_));
  return tree;
}

void SolvePage::write(const SolveResult& result) {
  if (!page_.is_wanted()) return;
  if (rows_.size() < answers_ + waiting_)
    page_.note(
        fmt::format("The answers are a sample: the first {} of {}.", rows_.size(), answers_ + waiting_));
  std::string summary = answers_ == 0 ? "no answer" : counted(answers_, "answer");
  if (result.status == SolveResult::Status::more) summary += "; there may be more";
  if (result.status == SolveResult::Status::limit)
    summary += fmt::format(" so far; stopped by {}", describe(budget_.reason()));
  if (waiting_ > 0) summary += fmt::format("; {} undecided", waiting_);

  Json data{{"goal", Json::array()}, {"variables", Json::array()}, {"answers", std::move(rows_)}};
  for (const Joinability& statement : goal_.statements)
    data["goal"].push_back(abridged(print(program_, statement, goal_.variables)));
  for (const std::string& variable : goal_.variables)
    if (!variable.starts_with('_')) data["variables"].push_back(variable);
  data["tree"] = tree();
  data["by_machine"] = !path_.empty();
  page_.write(Page::Kind::solve, "", summary, std::move(data));
}

}  // namespace retort::cli
