#include "theories/reactions/collections/held_fields.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "engine/language/program/canonical.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/collections/collections.hpp"
#include "theories/reactions/definitions.hpp"

namespace retort {
namespace {

/// Constructors, each with the number of one of its arguments.
using Field = std::vector<std::pair<Symbol, std::size_t>>;

/// What the term has in the field, or the variable or call above it. Nothing if it has other constructors.
struct Reached {
  Term part;
  bool is_above;
};
std::optional<Reached> reach(Term term, const Field& field) {
  for (const auto& [constructor, argument] : field) {
    if (!term.is_application() || !term.symbol().is_constructor()) return Reached{term, true};
    if (term.symbol() != constructor) return std::nullopt;
    term = term[argument];
  }
  return Reached{term, false};
}

/// How a reaction uses its variables.
struct Uses {
  explicit Uses(const Reaction& reaction)
      : patterns(reaction.patterns()),
        matched(patterns.size()),
        in_patterns(reaction.variables.size()),
        is_read(reaction.variables.size()),
        is_held(reaction.variables.size()),
        defines(definitions_of(reaction)) {
    const auto note_read = [&](std::span<const Term> expressions) {
      for (const Term expression : expressions)
        for (const std::size_t variable : variables_of(expression)) is_read[variable] = true;
    };
    for (const Term item : reaction.forbidden) {
      const Absence absence(item);
      patterns.push_back(absence.pattern);
      note_read(absence.conditions);
    }
    for (const auto* part : {&reaction.conditions, &reaction.products, &reaction.batches, &reaction.derived,
                             &reaction.priority, &reaction.rate})
      note_read(*part);
    for (const Term pattern : patterns) {
      visit(pattern, [&](Term part) {
        if (part.is_variable()) ++in_patterns[part.variable_index()];
        return !part.is_ground();
      });
    }
  }

  std::vector<Term> patterns;  // Those of absences last.
  std::size_t matched;         // How many are not.
  std::vector<std::size_t> in_patterns;
  std::vector<bool> is_read;
  std::vector<bool> is_held;
  std::vector<bool> defines;
};

class Holding {
 public:
  Holding(const Program& program, std::span<const Reaction> reactions)
      : program_(program),
        terms_(program.terms),
        reactions_(reactions),
        uses_(reactions.begin(), reactions.end()) {}

  std::optional<HeldFields> run() && {
    // Each pass may find fields to which the variables of the last are copied.
    HeldFields result;
    for (std::size_t known = SIZE_MAX; std::exchange(known, held_.size()) != held_.size();) {
      result.reactions.clear();
      for (std::size_t i = 0; i < reactions_.size(); ++i)
        result.reactions.push_back(rewritten(reactions_[i], uses_[i]));
    }
    for (const Field& field : held_) result.depth = std::max(result.depth, field.size());
    return held_.empty() ? std::nullopt : std::optional(std::move(result));
  }

 private:
  bool can_hold(const Field& field) const {
    bool is_matched = false;
    for (std::size_t i = 0; i < reactions_.size(); ++i) {
      const Uses& uses = uses_[i];
      for (std::size_t j = 0; j < uses.patterns.size(); ++j) {
        const std::optional<Reached> reached = reach(uses.patterns[j], field);
        if (!reached || is_empty_collection(reached->part)) continue;
        if (!reached->part.is_variable()) return false;
        const std::size_t variable = reached->part.variable_index();
        const bool needs_equals =
            uses.in_patterns[variable] > 1 || (j < uses.matched && reactions_[i].copies_for(j) > 1);
        if (needs_equals || (reached->is_above && uses.is_read[variable])) return false;
        is_matched = true;
      }
      for (const Term item : reactions_[i].derived)
        if (reach(Batch(item).element, field)) return false;
    }
    return is_matched;
  }

  bool hold(const Field& field) {
    const auto [verdict, is_new] = verdicts_.try_emplace(field);
    if (is_new) verdict->second = can_hold(field);
    if (verdict->second) held_.insert(field);
    return verdict->second;
  }

  /// Whether it builds a collection, or passes on one that may be a handle.
  bool is_worth_holding(Term expression, const Uses& uses) const {
    if (expression.is_variable()) return uses.is_held[expression.variable_index()];
    if (expression.is_value()) return false;
    if (const auto operation = collection_operation(program_, expression))
      return gives_collection(*operation);
    if (!expression.symbol().is_function()) return false;
    const FunctionType& type = program_[expression.symbol()].type;
    for (std::size_t i = 0; i < type.parameters.size(); ++i)
      if (type.parameters[i] == type.result && is_worth_holding(expression[i], uses)) return true;
    return is_collection_type(type.result);
  }

  Term read(Term expression, const Uses& uses) const {
    return rewrite(terms_, expression, [&](Term part) -> std::optional<Term> {
      if (part.is_variable())
        return uses.is_held[part.variable_index()] ? terms_.make(internal::term_of, {part}) : part;
      // An empty collection is always its term.
      const bool tests_emptiness =
          (is_call_of(part, Primitive::equal) || is_call_of(part, Primitive::unequal)) &&
          part[0].is_variable() && is_empty_collection(part[1]);
      return part.is_ground() || tests_emptiness ? std::optional(part) : std::nullopt;
    });
  }

  Term stored(Term collection, const Uses& uses) const {
    return collection.is_variable() ? collection : terms_.make(internal::handle_of, {read(collection, uses)});
  }

  Term product(Term expression, Field& field, const Uses& uses) {
    if (is_worth_holding(expression, uses))
      return hold(field) ? stored(expression, uses) : read(expression, uses);
    if (expression.has_head(builtin::if_then_else))
      return terms_.make(builtin::if_then_else,
                         {read(expression[0], uses), product(expression[1], field, uses),
                          product(expression[2], field, uses)});
    if (expression.is_value() || !expression.has_head(Symbol::Kind::free)) return read(expression, uses);
    std::vector<Term> arguments(expression.arguments().size());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      field.emplace_back(expression.symbol(), i);
      arguments[i] = product(expression[i], field, uses);
      field.pop_back();
    }
    return terms_.make(expression.symbol(), arguments);
  }

  Reaction rewritten(Reaction reaction, Uses& uses) {
    for (const Field& field : held_) {
      for (const Term pattern : uses.patterns)
        if (const auto reached = reach(pattern, field);
            reached && !reached->is_above && reached->part.is_variable())
          uses.is_held[reached->part.variable_index()] = true;
    }
    for (std::size_t i = 0; i < reaction.conditions.size(); ++i) {
      Term& condition = reaction.conditions[i];
      if (uses.defines[i] && uses.in_patterns[condition[0].variable_index()] == 0 &&
          is_worth_holding(condition[1], uses)) {
        uses.is_held[condition[0].variable_index()] = true;
        condition = terms_.make(condition.symbol(), {condition[0], stored(condition[1], uses)});
      } else {
        condition = read(condition, uses);
      }
    }
    for (Term& item : reaction.forbidden) {
      Absence absence(item);
      for (Term& condition : absence.conditions) condition = read(condition, uses);
      item = absence.term(terms_);
    }
    for (auto* part : {&reaction.batches, &reaction.derived, &reaction.priority, &reaction.rate})
      for (Term& term : *part) term = read(term, uses);
    Field top;
    for (Term& term : reaction.products) term = product(term, top, uses);
    return reaction;
  }

  const Program& program_;
  TermStore& terms_;
  std::span<const Reaction> reactions_;
  std::vector<Uses> uses_;
  std::map<Field, bool> verdicts_;
  std::set<Field> held_;
};

Term map_within(TermStore& terms, Term value, std::size_t depth, const std::function<Term(Term)>& image) {
  if (Collections::is_handle(value)) return image(value);
  if (depth == 0 || !value.is_node() || !value.has_head(Symbol::Kind::free)) return value;
  std::vector<Term> arguments;
  for (std::size_t i = 0; i < value.arguments().size(); ++i) {
    const Term mapped = map_within(terms, value[i], depth - 1, image);
    if (mapped == value[i]) continue;
    if (arguments.empty()) arguments.assign(value.arguments().begin(), value.arguments().end());
    arguments[i] = mapped;
  }
  return arguments.empty() ? value : terms.make(value.symbol(), arguments);
}

}  // namespace

Term HeldFields::map_handles(TermStore& terms, Term value, const std::function<Term(Term)>& image) const {
  return map_within(terms, value, depth, image);
}

void HeldFields::map_handles(TermStore& terms, Contents& contents,
                             const std::function<Term(Term)>& image) const {
  for (Table& table : contents.tables)
    for (Table::Column& column : table.columns)
      for (Term& cell : column)
        if (!cell.is_small()) cell = map_handles(terms, cell, image);
  for (Counted& copies : contents.counted) copies.element = map_handles(terms, copies.element, image);
}

std::optional<HeldFields> hold_fields(const Program& program, std::span<const Reaction> reactions) {
  return has_general_axioms(program) ? std::nullopt : Holding(program, reactions).run();
}

Term without_handles(TermStore& terms, Term expression) {
  return rewrite(terms, expression, [&](Term part) -> std::optional<Term> {
    if (part.has_head(internal::term_of) || part.has_head(internal::handle_of))
      return without_handles(terms, part[0]);
    return part.is_data() ? std::optional(part) : std::nullopt;
  });
}

}  // namespace retort
