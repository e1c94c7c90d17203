// Reactions in the few forms that the engines know, with their variables checked, ready to be typed.
#pragma once

#include <optional>
#include <vector>

#include "gamma/input/description.hpp"
#include "gamma/typing/names.hpp"

namespace retort::gamma {

/// The most patterns, and the most products, that one reaction may have.
constexpr std::size_t widest_reaction = 1000;

struct SpelledAbsence {
  void rename(const std::string& variable, const std::string& name);

  Expression pattern;
  Expressions conditions;
};

/// Copies of an element, for each value of some variables. None of its parts calls a function.
struct SpelledBatch {
  struct Range {
    Expression variable;
    Expression first;
    Expression last;
  };

  Expression element;
  std::optional<Expression> count;
  std::vector<Range> ranges;
};

/// Each `_` has a name of its own, and a parameter that is a literal is replaced by it. Short counts and
/// ranges are spelled out. A field that computes is a variable and an equation, and a `let` is an equation
/// before the first condition that needs it.
struct SpelledReaction {
  /// Whether a plain rule says all of it, so that it can be read back from that.
  bool is_plain() const {
    return held > 0 && held == patterns.size() && copies.empty() && !has_definitions && absences.empty() &&
           batches.empty() && derived.empty() && priority.empty() && rate.empty();
  }

  /// Whether the variable has its value before the absences are tested, and so is not local to one.
  bool binds(const std::string& variable) const;
  /// The copy's local variables are new, and so may have other types.
  void add_copy_of_absence(std::size_t absence, Names names);

  const WrittenReaction* written;
  std::vector<std::string> variables;
  Expressions patterns;  ///< Those replaced, then those kept, then those given.
  std::size_t replaced = 0;
  std::size_t held = 0;               ///< Replaced or kept.
  std::vector<std::uint64_t> copies;  ///< Empty, or for each that is held.
  Expressions conditions;
  bool has_definitions = false;
  std::size_t late_lets =
      0;  ///< So many conditions at the end are lets that no test needs, and follow the absences.
  std::vector<SpelledAbsence> absences;
  Expressions products;
  std::vector<SpelledBatch> batches;
  std::vector<SpelledBatch> derived;
  Expressions priority;  ///< These two are empty, or one expression that calls no function.
  Expressions rate;
};

/// What a part of a reaction is for, which says what its type must be.
enum class Use { pattern, condition, product, absence, integer, number };

/// Calls `visitor(expression, use)` for each part, always in the same order.
template <typename Spelled, typename Visitor>
void for_each_part(Spelled& reaction, const Visitor& visitor) {
  const auto each = [&](auto& expressions, Use use) {
    for (auto& expression : expressions) visitor(expression, use);
  };
  each(reaction.patterns, Use::pattern);
  each(reaction.conditions, Use::condition);
  for (auto& absence : reaction.absences) {
    visitor(absence.pattern, Use::absence);
    each(absence.conditions, Use::condition);
  }
  each(reaction.products, Use::product);
  for (auto* batches : {&reaction.batches, &reaction.derived}) {
    for (auto& batch : *batches) {
      for (auto& range : batch.ranges)
        for (auto* part : {&range.variable, &range.first, &range.last}) visitor(*part, Use::integer);
      if (batch.count) visitor(*batch.count, Use::integer);
      visitor(batch.element, Use::product);
    }
  }
  each(reaction.priority, Use::number);
  each(reaction.rate, Use::number);
}

/// Calls the visitor for each integer literal, always in the same order.
template <typename Visitor>
void walk_integers(SpelledReaction& reaction, const Visitor& visitor) {
  for_each_part(reaction, [&](Expression& whole, Use /*use*/) {
    walk(whole, [&](Expression& part) {
      if (part.kind == Syntax::integer) visitor(part);
    });
  });
}

}  // namespace retort::gamma
