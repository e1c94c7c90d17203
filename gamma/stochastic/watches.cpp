#include "gamma/stochastic/watches.hpp"

#include <algorithm>
#include <set>

#include <absl/container/flat_hash_set.h>

#include "theories/reactions/dependencies.hpp"

namespace retort::gamma {
namespace {

/// Collects the user's constructors that may head the value of an expression, in the order in which they
/// come.
class Heads {
 public:
  explicit Heads(const Translation& translation) : translation_(translation) {}

  /// False if the expression does not show its head.
  bool add(Term expression) {
    const Term term = translation_.unwrap(expression);
    if (term.has_head(builtin::if_then_else)) return add_all(term.arguments().subspan(1));
    if (!term.is_application()) return term.is_literal();
    const Symbol head = term.symbol();
    if (head.is_primitive()) return true;
    if (!seen_.insert(head.bits()).second) return head.is_constructor();
    const Definition& definition = (*translation_.program)[head];
    if (head.is_constructor()) {
      if (definition.datatype && definition.origin != Origin::builtin) found_.push_back(head);
      return true;
    }
    bool is_shown = true;
    for (const Rule& rule : definition.rules) is_shown = add(rule.body) && is_shown;
    return is_shown;
  }

  bool add_all(std::span<const Term> expressions) {
    bool is_shown = true;
    for (const Term expression : expressions) is_shown = add(expression) && is_shown;
    return is_shown;
  }

  /// A variable may stand for what lay in a field, and so for any constructor of an element's type.
  void add_siblings() {
    const Program& program = *translation_.program;
    std::set<std::size_t> types;
    for (const Symbol head : found_) types.insert(*program[head].datatype);
    for (const std::size_t type : types)
      for (const Symbol sibling : program.datatypes[type].constructors)
        if (std::ranges::count(translation_.wrappers, sibling) == 0 && seen_.insert(sibling.bits()).second)
          found_.push_back(sibling);
  }

  const std::vector<Symbol>& found() const { return found_; }

 private:
  const Translation& translation_;
  absl::flat_hash_set<std::uint32_t> seen_;
  std::vector<Symbol> found_;
};

}  // namespace

WatchList::WatchList(const Translation& translation, std::span<const Counted> first_elements) {
  names.reserve(translation.watched.size());
  for (const Watched& watched : translation.watched) names.push_back(watched.name);
  if (!names.empty()) return;
  Heads heads(translation);
  for (const Counted& copies : first_elements) heads.add(copies.element);
  bool is_shown = true;
  for (const Stage& stage : translation.stages) {
    for (const Reaction& reaction : stage.reactions) {
      heads.add_all(reaction.patterns());
      // A wrapper holds another type than the constructors that the multiset has bare.
      for (const Term product : additions_of(reaction))
        is_shown = (heads.add(product) || translation.unwrap(product) != product) && is_shown;
    }
  }
  if (!is_shown) heads.add_siblings();
  for (const Symbol head : heads.found()) {
    by_constructor.emplace(head.bits(), names.size());
    names.push_back((*translation.program)[head].name);
  }
  if (names.empty()) names.emplace_back("elements");
}

Watches::Watches(const Translation& translation, const WatchList& list, Budget& budget)
    : translation_(translation), list_(list) {
  for (const Watched& watched : translation.watched)
    selections_.emplace_back(*translation.program, watched.patterns, budget);
}

std::uint32_t Watches::group_of(Term element) {
  fitting_.clear();
  for (std::size_t i = 0; i < selections_.size(); ++i)
    if (selections_[i].has(element)) fitting_.push_back(i);
  if (selections_.empty() && list_.by_constructor.empty()) fitting_.push_back(0);
  if (const Term bare = translation_.unwrap(element); bare.is_application())
    if (const auto found = list_.by_constructor.find(bare.symbol().bits());
        found != list_.by_constructor.end())
      fitting_.push_back(found->second);
  const auto [number, is_new] = numbers_.try_emplace(fitting_, static_cast<std::uint32_t>(groups_.size()));
  if (is_new) groups_.push_back(fitting_);
  return number->second;
}

void Watches::count(std::span<const Tally> tallies, std::span<long double> counts) const {
  std::ranges::fill(counts, 0);
  for (std::size_t group = 0; group < tallies.size(); ++group) {
    if (tallies[group] == 0) continue;
    const long double tally = tallies[group] <= INT64_MAX ? static_cast<std::int64_t>(tallies[group])
                                                          : static_cast<long double>(tallies[group]);
    for (const std::size_t watch : groups_[group]) counts[watch] += tally;
  }
}

}  // namespace retort::gamma
