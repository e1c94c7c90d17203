#include "planner/input/yaml/misspellings.hpp"

#include <set>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "planner/input/yaml/habits.hpp"
#include "planner/input/yaml/phrase.hpp"
#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

/// Looking for the nearest name takes a pass over all of them.
constexpr std::size_t most_suspects = 20;

using Mentions = std::vector<const Formula*>;

void collect_names(const Formula& formula, Mentions& names) {
  walk_names(formula, [&](const Formula& name) { names.push_back(&name); });
}

Mentions names_in(PatternLists lists) {
  Mentions names;
  walk_arguments(lists,
                 [&](const Formula& argument, PredicateId, std::size_t) { collect_names(argument, names); });
  return names;
}

class Proofreader {
 public:
  Proofreader(const Description& description, std::span<const NameId> declared, Context& context)
      : description_(description),
        context_(context),
        is_given_(PredicateUses(description).is_given),
        is_known_(description.names.size()) {
    for (const NameId name : declared) is_known_[name] = true;
    for (const Fact& fact : description.initial) {
      for (const NameId name : fact.arguments) is_known_[name] = true;
    }
    for (const Schema& action : description.actions) note_what_is_given(action);
  }

  void read() {
    for (const Schema& action : description_.actions) {
      Mentions asked;
      for (const auto* patterns : {&action.takes, &action.needs, &action.forbids}) {
        for (const FactPattern& pattern : *patterns) {
          if (is_meant_as_logic(pattern.predicate)) continue;
          check_predicate(pattern.predicate, pattern.span);
          for (const Formula& argument : pattern.arguments) collect_names(argument, asked);
        }
      }
      for (const Formula& condition : action.conditions) collect_names(condition, asked);
      for (const Formula* name : asked) check_name(name->index, name->span, &action);
    }
    for (const Fact& fact : description_.goal) {
      if (is_meant_as_logic(fact.predicate)) continue;
      check_predicate(fact.predicate, fact.span);
      for (const NameId name : fact.arguments) check_name(name, fact.span, nullptr);
    }
  }

 private:
  /// `not(alive)` has a warning of its own.
  bool is_meant_as_logic(PredicateId id) const {
    return !is_given_[id] && is_connective(description_.predicates[id]);
  }

  /// An action that only hands back a name that it took is no source of that name.
  void note_what_is_given(const Schema& action) {
    std::set<NameId> taken;
    for (const Formula* name : names_in({&action.takes, &action.needs})) taken.insert(name->index);
    for (const Formula* name : names_in({&action.gives})) {
      if (!taken.contains(name->index)) is_known_[name->index] = true;
    }
  }

  void check_predicate(PredicateId id, Span where) {
    if (is_given_[id] || is_given_.size() > most_names_to_suggest_from || ++suspects_ > most_suspects) return;
    context_.budget.check();
    std::vector<std::string> given;
    for (PredicateId other = 0; other < is_given_.size(); ++other) {
      if (is_given_[other] && description_.predicates[other].role != Role::type) {
        given.push_back(description_.predicates[other].name);
      }
    }
    const std::string& name = description_.predicates[id].name;
    const std::string nearest = suggestion(name, given);
    if (nearest.empty()) return;
    context_.diagnostics.warn(where,
                              fmt::format("no action gives '{}', and 'initial' has none{}", name, nearest));
  }

  void check_name(NameId id, Span where, const Schema* action) {
    const Name& name = description_.names[id];
    if (is_known_[id] || name.is_number || !warned_.insert(id).second || ++suspects_ > most_suspects) return;
    context_.budget.check();
    if (looks_like_number(name.text)) {
      context_.diagnostics.warn(where, fmt::format("'{}' is a name, not a number, and no fact can hold it{}",
                                                   name.text, suggest_integer(name.text)));
      return;
    }
    std::vector<std::string> known = action != nullptr ? action->variables : std::vector<std::string>();
    for (NameId other = 0; other < is_known_.size(); ++other) {
      if (is_known_[other]) known.push_back(description_.names[other].text);
    }
    // Every letter is near every other, so a suggestion for a short name would be a guess.
    const bool may_suggest = name.text.size() > 2 && known.size() <= most_names_to_suggest_from;
    const std::string nearest = may_suggest ? suggestion(name.text, known) : "";
    if (nearest.empty() && action == nullptr) return;
    context_.diagnostics.warn(
        where, fmt::format("no fact can hold the name '{}'{}", name.text,
                           nearest.empty() ? "; if it is a variable, put it in the header or under 'with'"
                                           : nearest));
  }

  const Description& description_;
  Context& context_;
  std::vector<bool> is_given_;  // By predicate.
  std::vector<bool> is_known_;  // By name.
  std::set<NameId> warned_;
  std::size_t suspects_ = 0;
};

}  // namespace

void warn_of_misspellings(const Description& description, std::span<const NameId> declared,
                          Context& context) {
  Proofreader(description, declared, context).read();
}

}  // namespace retort::planner
