#include "theories/reactions/formulas/outcome.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::formulas {
namespace {

class Firing {
 public:
  explicit Firing(Interpreter& interpreter) : interpreter_(interpreter) {}

  const std::vector<Change>& find_changes(const Reaction& reaction) {
    const auto holds = [&](Term guard) { return require(interpreter_.evaluate(guard)); };
    if (std::ranges::all_of(reaction.guards, holds))
      for (const Term effect : reaction.effects) collect(effect, yes);
    return outcome_.changes;
  }

  Outcome run(const Reaction& reaction) && {
    for (const Change& change : find_changes(reaction)) {
      if (change.kind != Op::increase && change.kind != Op::scale) continue;
      const Term old = interpreter_.value_of(change.target, change.target.arguments().size() - 1);
      require(algebra_.imply(change.condition, algebra_.is_number(old)));
    }
    for (const Demand& demand : demands_of(outcome_.changes)) require(is_met(demand));
    if (!has_failed_) add_costs();
    outcome_.applies = algebra_.connect(Op::conjunction, conditions_);
    return std::move(outcome_);
  }

 private:
  /// A cost, with what it was collected under. It is evaluated only once the reaction is known to apply.
  struct Charge {
    Term effect;
    Term condition;
    std::vector<Term> bindings;
  };

  bool require(Term condition) {
    if (condition != yes) conditions_.push_back(condition);
    has_failed_ |= condition == no;
    return !has_failed_;
  }

  void collect(Term effect, Term condition) {
    switch (const Op op = op_of(effect).value()) {
      case Op::conjunction:
        for (const Term part : effect.arguments()) collect(part, condition);
        break;
      case Op::when:
        if (const Term inner = algebra_.both(condition, interpreter_.evaluate(effect[0])); inner != no)
          collect(effect[1], inner);
        break;
      case Op::for_each: collect_each(Quantifier(effect), condition); break;
      case Op::charge:
      case Op::worsen:
        charges_.push_back(
            {effect, condition, {interpreter_.bindings().begin(), interpreter_.bindings().end()}});
        break;
      default: add_change(op, effect, condition);
    }
  }

  void collect_each(const Quantifier& quantifier, Term condition) {
    std::size_t values = 0;
    bool has_open_value = false;
    interpreter_.for_each_value(quantifier, [&](Term is_member) {
      // An open value may be equal to another, and each value counts once.
      has_open_value |= is_open(interpreter_.evaluate(quantifier.variable));
      if (++values > 1 && has_open_value) throw NeedsValue();
      collect(quantifier.body, algebra_.both(condition, is_member));
      return true;
    });
  }

  void add_change(Op kind, Term effect, Term condition) {
    const Term target = interpreter_.instantiate(effect[0]);
    const Term amount =
        effect.arguments().size() > 1 ? whole(interpreter_.evaluate(effect[1])) : Term::small(1);
    outcome_.changes.push_back({kind, condition, target, amount});
    if (is_update(kind)) {
      require(algebra_.imply(condition, algebra_.is_number(amount)));
    } else if (is_fraction(amount)) {
      fail_running({}, "a count must be a whole number, but this one is " + spell_number(to_mpq(amount)));
    } else {
      require(algebra_.imply(condition, algebra_.compare(Op::less_equal, Term::small(0), amount)));
    }
  }

  Term is_met(const Demand& demand) {
    const Term copies = interpreter_.view().copies(demand.element);
    const Change& first = *demand.changes.front();
    const bool is_one_case = std::ranges::all_of(
        demand.changes, [&](const Change* change) { return change->condition == first.condition; });
    std::vector<Term> amounts;
    amounts.reserve(demand.changes.size());
    for (const Change* change : demand.changes)
      amounts.push_back(
          algebra_.choose(is_one_case ? yes : change->condition, change->amount, Term::small(0)));
    const Term is_enough = algebra_.compare(Op::less_equal, algebra_.sum(amounts), copies);
    return is_one_case ? algebra_.imply(first.condition, is_enough) : is_enough;
  }

  void add_costs() {
    std::vector<Term> amounts;
    for (const Charge& charge : charges_) {
      if (has_failed_) return;
      interpreter_.bind(charge.bindings);
      const Term operand = charge.effect[0];
      const Term amount = is(Op::charge, charge.effect) ? interpreter_.evaluate(operand) : rise_of(operand);
      require(algebra_.imply(charge.condition, algebra_.is_number(amount)));
      const bool is_nothing =
          amount == undefined || (is(Op::multiply, amount) && amount[0] == Term::small(0));
      if (!is_nothing) amounts.push_back(algebra_.choose(charge.condition, amount, Term::small(0)));
    }
    outcome_.cost = whole(algebra_.sum(amounts));
  }

  Term rise_of(Term formula) {
    const absl::flat_hash_map<Term, Term> values = updated_values(outcome_.changes, interpreter_);
    const Term before = interpreter_.evaluate(formula);
    interpreter_.suppose(&values);
    const Term after = interpreter_.evaluate(formula);
    interpreter_.suppose(nullptr);
    return after == before ? Term::small(0) : algebra_.calculate(Op::subtract, after, before);
  }

  Interpreter& interpreter_;
  const Algebra& algebra_ = interpreter_.algebra();
  Outcome outcome_;
  std::vector<Term> conditions_;
  std::vector<Charge> charges_;
  bool has_failed_ = false;
};

}  // namespace

Outcome fire(const Reaction& reaction, Interpreter& interpreter) {
  return Firing(interpreter).run(reaction);
}

std::vector<Change> changes_of(const Reaction& reaction, Interpreter& interpreter) {
  return Firing(interpreter).find_changes(reaction);
}

std::vector<Difference> differences(std::span<const Change> changes, std::int64_t most_copies,
                                    Interpreter& interpreter) {
  const auto before = [&](Term element) { return interpreter.view().copies(element).as_small(); };
  std::vector<Difference> found;
  absl::flat_hash_map<Term, std::int64_t> after;
  const auto copies = [&](Term element) -> std::int64_t& {
    const auto [entry, is_new] = after.try_emplace(element, 0);
    if (is_new) entry->second = found.emplace_back(Difference{element, before(element)}).copies;
    return entry->second;
  };
  const absl::flat_hash_map<Term, Term> values = updated_values(changes, interpreter);
  for (const auto& [kind, condition, target, amount] : changes) {
    assert(condition == yes);
    if (kind == Op::take || kind == Op::give) {
      if (!amount.is_small() || amount.as_small() > most_copies)
        fail_running({}, fmt::format("a step may take or give at most {} copies of a fact", most_copies));
      copies(target) += kind == Op::take ? -amount.as_small() : amount.as_small();
    } else if (kind == Op::erase) {
      copies(target) = 0;
    } else if (is_update(kind)) {
      const std::size_t last = target.arguments().size() - 1;
      const Term old = interpreter.value_of(target, last);
      if (old != undefined) copies(interpreter.algebra().with_argument(target, last, old)) = 0;
      copies(interpreter.algebra().with_argument(target, last, values.at(target))) = 1;
    }
  }
  for (const Change& change : changes)
    if (change.kind == Op::ensure) copies(change.target) = 1;
  for (Difference& each : found) each.copies = after[each.element] - each.copies;
  std::erase_if(found, [](Difference each) { return each.copies == 0; });
  return found;
}

std::vector<Demand> demands_of(std::span<const Change> changes) {
  std::vector<Demand> demands;
  absl::flat_hash_map<Term, std::size_t> places;
  for (const Change& change : changes) {
    if (change.kind != Op::need && change.kind != Op::take) continue;
    const auto [place, is_new] = places.try_emplace(change.target, demands.size());
    if (is_new) demands.push_back({change.target});
    demands[place->second].changes.push_back(&change);
  }
  return demands;
}

absl::flat_hash_map<Term, Term> updated_values(std::span<const Change> changes, Interpreter& interpreter) {
  const Algebra& algebra = interpreter.algebra();
  absl::flat_hash_map<Term, Term> values;
  for (const auto& [kind, condition, target, amount] : changes) {
    if (!is_update(kind)) continue;
    const auto [entry, is_new] = values.try_emplace(target);
    Term& value = entry->second;
    if (is_new) value = interpreter.value_of(target, target.arguments().size() - 1);
    const Op op = kind == Op::increase ? Op::add : Op::multiply;
    value =
        algebra.choose(condition, kind == Op::assign ? amount : algebra.calculate(op, value, amount), value);
  }
  return values;
}

void for_each_leaf(Term effect, absl::FunctionRef<void(Op, Term)> visit) {
  switch (const Op op = op_of(effect).value()) {
    case Op::conjunction:
      for (const Term part : effect.arguments()) for_each_leaf(part, visit);
      break;
    case Op::when: for_each_leaf(effect[1], visit); break;
    case Op::for_each: for_each_leaf(Quantifier(effect).body, visit); break;
    default: visit(op, effect);
  }
}

}  // namespace retort::formulas
