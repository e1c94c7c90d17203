// Compiles a function's patterns into a definitional tree (Antoy, 1992). Where all remaining rules have a
// constructor at one place, that argument is evaluated and picks among them; only where none has are the
// rules alternatives. No rule is lost, since each needs that argument's head, and each goes on under the case
// for its own. All algebraic constructors share one case, because an axiom may turn one into another.

#include <algorithm>
#include <limits>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/theory.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/narrowing/bytecode/compiler.hpp"
#include "engine/narrowing/bytecode/operand_patterns.hpp"

namespace retort::bytecode {
namespace {

/// In place of the register of a variable that no pattern has bound yet.
constexpr Slot unbound = std::numeric_limits<Slot>::max();

/// Building a hint takes time at each match, and the top few levels tell most elements apart.
constexpr int hint_depth = 3;

Term key_of(Term pattern) {
  return pattern.is_algebraic() ? wildcard : pattern.top();
}

/// The pairs that a rule's conditions require to be equal.
std::vector<Joinability> equalities_of(const Rule& rule) {
  std::vector<Joinability> equalities;
  for (const Joinability& condition : rule.conditions) {
    equalities.push_back(condition);
    if (condition.right != Term::boolean(true)) continue;
    visit(condition.left, [&](Term part) {
      if (part.has_head(builtin::primitive(Primitive::equal))) equalities.push_back({part[0], part[1]});
      return part.has_head(builtin::conjunction);
    });
  }
  return equalities;
}

}  // namespace

class Compiler::Matcher {
 public:
  explicit Matcher(Compiler& compiler) : compiler_(compiler), code_(compiler.code_) {}

  void run(const Definition& function, bool joins, Unshared unshared) {
    Node root;
    root.path.unshared = unshared;
    compiler_.take_registers(root.path, function.arity);
    if (joins) root.path.expected = compiler_.take_registers(root.path);
    for (const Rule& rule : polled(function.rules, compiler_.poller_)) {
      Row& row = root.rows.emplace_back(Row{&rule, {}, std::vector(rule.variables.size(), unbound)});
      row.open(rule.head.arguments(), 0);
    }
    for (pending_.push_back(std::move(root)); !pending_.empty();) {
      Node node = std::move(pending_.back());
      pending_.pop_back();
      if (node.link) node.link();
      compile(std::move(node));
    }
  }

 private:
  struct Place {
    Slot slot;
    Term pattern;
    bool selected = false;  ///< Known to be algebraic, so that a `select` has nothing more to tell.
  };

  /// A rule, part of the way through its patterns.
  struct Row {
    const Rule* rule;
    std::vector<Place> places;
    std::vector<Slot> variables;
    bool exposes = false;

    /// Adds the patterns for the registers from `first` on. They are matched before the older ones.
    void open(std::span<const Term> patterns, Slot first) {
      auto end = places.begin();
      for (const Term pattern : patterns) {
        if (pattern.is_variable()) {
          variables[pattern.variable_index()] = first++;
        } else {
          end = places.insert(end, {first++, pattern}) + 1;
        }
      }
    }
    auto place(Slot slot) { return std::ranges::find(places, slot, &Place::slot); }
    bool is_known(Term term) const {
      return term.is_value() || (term.is_variable() && variables[term.variable_index()] != unbound);
    }
  };

  struct Node {
    std::vector<Row> rows;
    Path path;
    std::function<void()> link;  ///< Points the jump that leads here at the next instruction.
  };

  void compile(Node node) {
    if (node.rows.empty()) {
      compiler_.emit({Op::fail}, node.path);
      return;
    }
    if (node.rows.size() > 1 && !compiler_.uses(MachineShortCut::definitional_trees))
      return choose(std::move(node));
    Row& first = node.rows.front();
    std::vector<Place> shared = first.places;
    for (Row& row : node.rows) keep_shared(shared, row);
    const auto plain = std::ranges::find_if_not(shared, &Term::is_algebraic, &Place::pattern);
    if (plain != shared.end()) return select(std::move(node), plain->slot, shared);
    if (node.rows.size() > 1)
      return shared.empty() ? choose(std::move(node)) : select(std::move(node), shared.front().slot, shared);
    if (!first.places.empty()) return expose(std::move(node));

    Path path{first.rule, {}, node.path.next, node.path.expected, node.path.unshared};
    for (std::size_t variable = 0; variable < first.variables.size(); ++variable)
      if (first.variables[variable] != unbound) path.variables[variable] = first.variables[variable];
    if (first.exposes) compiler_.emit({Op::count_match}, path);
    compiler_.compile_rule(*first.rule, std::move(path));
  }

  void keep_shared(std::vector<Place>& shared, Row& row) {
    compiler_.poller_.poll(1 + shared.size() * row.places.size());
    std::erase_if(shared, [&](const Place& place) {
      return place.selected || row.place(place.slot) == row.places.end();
    });
  }

  void select(Node node, Slot slot, const std::vector<Place>& shared) {
    Switch& cases = code_.switches.emplace_back();
    for (const Place& place : shared)
      if (place.slot != slot && compiler_.uses(MachineShortCut::early_demand))
        cases.also_demanded.push_back(place.slot);
    compiler_.emit({.op = Op::select, .target = node.path.next, .a = slot, .cases = &cases}, node.path);

    std::vector<Node> children;
    for (Row& row : polled(node.rows, compiler_.poller_)) {
      const auto place = row.place(slot);
      const Term pattern = place->pattern;
      const auto [entry, is_new] = cases.index.try_emplace(key_of(pattern), children.size());
      if (is_new) {
        const auto arity =
            static_cast<std::uint32_t>(pattern.is_algebraic() ? 0 : pattern.arguments().size());
        cases.cases.push_back({key_of(pattern), arity});
        children.push_back({{}, node.path, [this, &cases, which = children.size()] {
                              cases.cases[which].jump = compiler_.here();
                            }});
        compiler_.take_registers(children.back().path, arity);
      }
      if (pattern.is_algebraic()) {
        place->selected = true;
      } else {
        row.places.erase(place);
        row.open(pattern.arguments(), node.path.next);
      }
      children[entry->second].rows.push_back(std::move(row));
    }
    std::move(children.rbegin(), children.rend(), std::back_inserter(pending_));
  }

  /// Neighbouring rules that can share a `select` make one alternative.
  void choose(Node node) {
    if (compiler_.uses(MachineShortCut::early_demand))
      for (const Slot slot : demanded_by_all(node.rows))
        compiler_.emit({.op = Op::force, .a = slot}, node.path);
    std::vector<Node> alternatives;
    std::vector<Place> shared;
    for (Row& row : node.rows) {
      keep_shared(shared, row);
      if (shared.empty() || !compiler_.uses(MachineShortCut::definitional_trees)) {
        shared = row.places;
        alternatives.push_back({.path = node.path});
      }
      alternatives.back().rows.push_back(std::move(row));
    }
    const auto previous = std::make_shared<Address>();
    for (Node& alternative : polled(alternatives, compiler_.poller_)) {
      const auto table = static_cast<std::uint32_t>(code_.tests.size());
      code_.tests.push_back(alternative.rows.size() == 1 ? tests_of(alternative.rows.front()) : Tests());
      alternative.link = [this, previous, table] {
        if (*previous != 0) code_.instructions[*previous].jump = compiler_.here();
        *previous = compiler_.here();
        compiler_.emit({.op = Op::choose, .table = table}, {});
      };
    }
    std::move(alternatives.rbegin(), alternatives.rend(), std::back_inserter(pending_));
  }

  std::vector<Slot> demanded_by_all(const std::vector<Row>& rows) {
    std::vector<Slot> common;
    for (const Row& row : rows) {
      std::vector<Slot> demanded(row.places.size());
      std::ranges::transform(row.places, demanded.begin(), &Place::slot);
      if (row.places.empty())
        for (const std::size_t variable : compiler_.demand_.of_rule(*row.rule))
          demanded.push_back(row.variables[variable]);
      if (&row == rows.data()) common = demanded;
      std::erase_if(common,
                    [&](Slot slot) { return slot == unbound || std::ranges::count(demanded, slot) == 0; });
    }
    return common;
  }

  Tests tests_of(const Row& row) const {
    std::vector<Term> registers;
    registers.reserve(row.variables.size());
    for (const Slot slot : row.variables) registers.push_back(Term::variable(slot));
    const auto is_testable = [&](Term side) {
      const bool is_operation = side.is_application() && !side.symbol().is_constructor() &&
                                side.symbol().index() < builtin::first_tuple;
      return (is_operation || row.is_known(side)) &&
             std::ranges::all_of(variables_of(side),
                                 [&](std::size_t v) { return row.variables[v] != unbound; });
    };
    Tests tests;
    TermStore& terms = compiler_.program_.terms;
    for (const auto& [left, right] : row.rule->conditions)
      if (is_testable(left) && is_testable(right))
        tests.push_back({substitute(terms, left, registers), substitute(terms, right, registers)});
    return tests;
  }

  void expose(Node node) {
    Row& row = node.rows.front();
    Place place = row.places.front();
    row.places.erase(row.places.begin());
    const Symbol head = place.pattern.symbol();
    Slot hint = compiler_.constant(wildcard);
    bool is_look_up = false;
    Slots key;
    if (compiler_.program_.theory_of(head)->is_collection()) {
      const std::vector<Joinability> equalities = equalities_of(*row.rule);
      if (compiler_.options_.orders_patterns)
        place.pattern = most_selective_first(place.pattern, row, equalities);
      if (compiler_.uses(MachineShortCut::element_hints)) {
        const Term element = foreseen(place.pattern[0], row, equalities, compiler_.options_.orders_patterns);
        hint = build_hint(element, row, node.path);
        // The other strategies are there to be compared, and try every element anyway.
        is_look_up = compiler_.options_.orders_patterns && has_known_part(element, row);
        if (is_look_up && compiler_.uses(MachineShortCut::keys_first)) key = first_key(place.pattern, row);
      }
    } else if (compiler_.program_.theory_of(head)->is_associative_and_commutative(head) &&
               compiler_.uses(MachineShortCut::operand_multisets)) {
      const ArrangedPattern arranged =
          arrange_operands(compiler_.program_.terms, place.pattern, row.rule->conditions,
                           [&](Term term) { return row.is_known(term); });
      place.pattern = arranged.pattern;
      if (const std::optional<Term> part = arranged.hint) {
        const bool is_one_operand = !part->is_variable() && !part->has_head(head);
        hint = build_hint(is_one_operand ? foreseen(*part, row, equalities_of(*row.rule)) : *part, row,
                          node.path);
      }
    }
    const Slot first = compiler_.take_registers(node.path, place.pattern.arguments().size());
    compiler_.emit({.op = Op::expose,
                    .target = first,
                    .a = place.slot,
                    .b = hint,
                    .symbol = head,
                    .table = is_look_up ? 1U : 0U,
                    .operands = key},
                   node.path);
    row.open(place.pattern.arguments(), first);
    row.exposes = true;
    node.link = nullptr;
    pending_.push_back(std::move(node));
  }

  static bool has_known_part(Term element, const Row& row) {
    bool is_found = !element.is_data();
    visit(element, [&](Term part) { return !(is_found = is_found || row.is_known(part)); });
    return is_found;
  }

  /// The known variable that the rule evaluates next if the pattern's one element matches, and the pattern of
  /// that element. Empty if there is more to match, or the first condition is no such equation.
  Slots first_key(Term pattern, const Row& row) {
    if (!row.places.empty() || !pattern[1].is_variable() || row.rule->conditions.empty()) return {};
    auto [part, key] = row.rule->conditions.front();
    if (row.is_known(part)) std::swap(part, key);
    if (!part.is_variable() || !key.is_variable() || !row.is_known(key) ||
        std::ranges::count(variables_of(pattern[0]), part.variable_index()) == 0)
      return {};
    return code_.store({row.variables[key.variable_index()], compiler_.constant(pattern[0])});
  }

  /// A hint may hold a second copy of such an expression. The machine evaluates that only where it takes no
  /// choice, and then the condition's copy has the same one value.
  static bool is_computable(Term term, const Row& row) {
    return term.is_application() && !term.is_algebraic() &&
           std::ranges::all_of(variables_of(term),
                               [&](std::size_t v) { return row.variables[v] != unbound; });
  }

  /// The pattern, with what the conditions say that its variables must equal. An element that differs from
  /// this would fail the pattern or one of those conditions, all of which the rule needs.
  Term foreseen(Term pattern, const Row& row, const std::vector<Joinability>& equalities,
                bool computes = false) const {
    return rewrite(compiler_.program_.terms, pattern, [&](Term part) -> std::optional<Term> {
      if (!part.is_variable()) return std::nullopt;
      compiler_.poller_.poll(equalities.size());
      for (const auto& [left, right] : equalities) {
        if (left == part && row.is_known(right)) return right;
        if (right == part && row.is_known(left)) return left;
      }
      for (const auto& [left, right] : computes ? std::span(equalities) : std::span<const Joinability>()) {
        if (left == part && is_computable(right, row)) return right;
        if (right == part && is_computable(left, row)) return left;
      }
      return part;
    });
  }

  /// The axioms let a collection's elements be matched in any order.
  Term most_selective_first(Term pattern, const Row& row, const std::vector<Joinability>& equalities) const {
    Chain chain{{}, pattern};
    for (; chain.items.size() < tuning::most_ranked_patterns && chain.tail.has_head(pattern.symbol());
         chain.tail = chain.tail[1])
      chain.items.push_back(chain.tail[0]);
    const auto known_parts = [&](Term item) {
      std::size_t score = 0;
      visit(foreseen(item, row, equalities), [&](Term part) {
        score += row.is_known(part) ? tuning::selectivity_of_known_part : part.is_variable() ? 0 : 1;
        return !row.is_known(part);
      });
      return score;
    };
    const auto best = std::ranges::max_element(chain.items, {}, known_parts);
    std::rotate(chain.items.begin(), best, best + 1);
    return compiler_.program_.terms.chain(pattern.symbol(), chain.items, chain.tail);
  }

  Slot build_hint(Term pattern, const Row& row, Path& path, int depth = hint_depth) {
    if (pattern.is_value())
      return compiler_.constant(canonical(compiler_.program_, pattern, compiler_.poller_));
    if (row.is_known(pattern)) return row.variables[pattern.variable_index()];
    if (pattern.is_application() && !pattern.symbol().is_constructor()) {
      Path known{row.rule, {}, path.next};
      for (const std::size_t variable : variables_of(pattern))
        known.variables[variable] = row.variables[variable];
      const Slot value = compiler_.suspended(pattern, known);
      path.next = known.next;
      return value;
    }
    if (pattern.is_variable() || depth == 0 ||
        (pattern.is_algebraic() &&
         (depth < hint_depth || compiler_.program_.theory_of(pattern.symbol())->is_collection())))
      return compiler_.constant(wildcard);
    std::vector<Slot> operands;
    for (const Term argument : pattern.arguments())
      operands.push_back(build_hint(argument, row, path, depth - 1));
    return compiler_
        .emit({.op = Op::construct,
               .target = compiler_.take_registers(path),
               .symbol = pattern.symbol(),
               .operands = code_.store(operands)},
              path)
        .target;
  }

  Compiler& compiler_;
  Code& code_;
  std::vector<Node> pending_;
};

void Compiler::compile_function(Symbol function, bool joins, Unshared unshared) {
  Matcher(*this).run(program_[function], joins, unshared);
}

}  // namespace retort::bytecode
