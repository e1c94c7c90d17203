#include "planner/input/yaml/actions.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <gmpxx.h>

#include "engine/base/source/wording.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/yaml/facts.hpp"
#include "planner/input/yaml/formulas.hpp"
#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

bool mentions(const Formula& formula, std::size_t variable) {
  return formula.is_variable(variable) ||
         std::ranges::any_of(formula.operands, [&](const Formula& part) { return mentions(part, variable); });
}

bool mentions(const std::vector<FactPattern>& patterns, std::size_t variable) {
  return std::ranges::any_of(patterns, [&](const FactPattern& pattern) {
    return std::ranges::any_of(pattern.arguments,
                               [&](const Formula& part) { return mentions(part, variable); });
  });
}

/// The text of a cost that is a plain number, else null.
const Excerpt* literal_cost(const yaml::Node& body) {
  const yaml::Node* cost = body.find("cost");
  return cost != nullptr && is_decimal(cost->scalar.text()) ? &cost->scalar : nullptr;
}

class ActionReader {
 public:
  ActionReader(const yaml::Node::Entry& entry, Lexicon& lexicon, ObjectTypes& types)
      : header_(entry.key), body_(entry.value), lexicon_(lexicon), types_(types) {}

  Schema read(bool has_costs) && {
    read_variables();
    FormulaReader formulas(lexicon_, action_.variables);
    action_.takes = read_patterns("takes", formulas);
    action_.needs = read_patterns("needs", formulas);
    action_.forbids = read_patterns("forbids", formulas);
    action_.gives = read_patterns("gives", formulas);
    read_conditions(formulas);
    refuse_marks_in_cost();
    if (has_costs) action_.cost = read_cost(formulas);
    name_computed_arguments();
    read_types();
    return std::move(action_);
  }

 private:
  std::vector<yaml::Item> items_under(std::string_view key) const {
    const yaml::Node* node = body_.find(key);
    if (node == nullptr) return {};
    std::vector<yaml::Item> items = yaml::items_of(*node, fmt::format("'{}'", key));
    for (const yaml::Item& item : items) {
      if (item.count) refuse(item.count->span(), fmt::format("nothing is counted under '{}'", key));
    }
    return items;
  }

  void read_variables() {
    const Phrase header = read_phrase(header_, "a header");
    action_.name = header.head.text();
    action_.span = header.span;
    body_.allow_keys({"takes", "gives", "needs", "forbids", "with", "types", "if", "cost"},
                     fmt::format("the action '{}'", action_.name));
    for (const Excerpt& parameter : header.arguments) add_variable(parameter);
    action_.shown = action_.variables.size();
    for (const yaml::Item& item : items_under("with")) add_variable(item.text);
  }

  void add_variable(const Excerpt& name) {
    if (!is_plain_name(name.text()) || is_plain_integer(name.text())) {
      refuse(name.span(), fmt::format("'{}' is no name for a variable", name.text()));
    }
    if (std::ranges::count(action_.variables, name.text()) != 0) {
      refuse(name.span(), fmt::format("the variable '{}' is declared twice", name.text()));
    }
    if (action_.variables.size() == most_facts_in_action) {
      refuse(name.span(), fmt::format("an action may have at most {} variables", most_facts_in_action));
    }
    action_.variables.push_back(name.text());
    declarations_.push_back(name.span());
  }

  std::vector<FactPattern> read_patterns(std::string_view key, FormulaReader& formulas) {
    const yaml::Node* node = body_.find(key);
    if (node == nullptr) return {};
    std::vector<FactPattern> patterns;
    for (const Phrase& fact : read_facts(*node, key, most_copies_in_action, lexicon_.diagnostics())) {
      if (key == "forbids" && fact.count != 1)
        refuse(fact.span, "a forbidden fact is absent, so it has no count");
      if (++facts_ > most_facts_in_action || (copies_ += fact.count) > most_copies_in_action) {
        refuse(fact.span, fmt::format("an action may list at most {} facts, with {} copies in all",
                                      most_facts_in_action, most_copies_in_action));
      }
      FactPattern pattern{lexicon_.predicate(fact), {}, fact.count, fact.span};
      for (const Excerpt& argument : fact.arguments) pattern.arguments.push_back(formulas.value(argument));
      patterns.push_back(std::move(pattern));
    }
    return patterns;
  }

  void read_conditions(FormulaReader& formulas) {
    const std::vector<yaml::Item> items = items_under("if");
    try {
      for (const yaml::Item& item : items) action_.conditions.push_back(formulas.condition(item.text));
    } catch (const Error&) {
      for (const yaml::Item& item : items) yaml::refuse_if_cut(item.text.span());
      throw;
    }
  }

  /// `1,500`, `2,5` and `1 500` are no expressions, and the parser would not say what to write.
  void refuse_marks_in_cost() const {
    const yaml::Node* cost = body_.find("cost");
    if (cost == nullptr || cost->kind != yaml::Node::Kind::scalar) return;
    const std::string& text = cost->scalar.text();
    if (const auto digits = yaml::without_thousands_marks(text); digits && !is_decimal(text))
      refuse(cost->scalar.span(), fmt::format("'{}' is not one number; write {}", text, *digits));
    if (text.find(',') == std::string::npos) return;
    for (const yaml::Item& part : yaml::items_of(*cost, "'cost'")) {
      if (const std::optional<yaml::CutNumber> number = yaml::cut_number_at(part.text.span()))
        refuse(number->span, fmt::format("'{}' is not one number; write {}", number->typed, number->meant));
    }
  }

  Formula read_cost(FormulaReader& formulas) {
    Description& description = lexicon_.description();
    const auto scaled = [&](std::string_view decimal, Span where) {
      return description.integer(scale_cost(decimal, description.cost_decimals, where), where);
    };
    const yaml::Node* node = body_.find_optional("cost");
    if (node == nullptr) return scaled("1", action_.span);
    if (const Excerpt* literal = literal_cost(body_)) return scaled(literal->text(), literal->span());
    Formula cost = formulas.value(node->as_code("'cost'"));
    walk_formula(cost, [&](const Formula& part) { warn_if_fraction(part); });
    if (description.cost_decimals == 0) return cost;
    return Formula::apply(Formula::Kind::arithmetic, "*", {cost, scaled("1", cost.span)}, cost.span);
  }

  /// `1/2` reads as a half, but is a division of integers.
  void warn_if_fraction(const Formula& formula) {
    const std::vector<Name>& names = lexicon_.description().names;
    const auto is_integer = [&](const Formula& operand) {
      return operand.kind == Formula::Kind::name && names[operand.index].is_integer;
    };
    if (formula.operation != "/" || !std::ranges::all_of(formula.operands, is_integer)) return;
    const mpz_class dividend(names[formula.operands[0].index].text);
    const mpz_class divisor(names[formula.operands[1].index].text);
    if (divisor == 0 || dividend % divisor == 0) return;
    mpz_class quotient;
    mpz_fdiv_q(quotient.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
    lexicon_.diagnostics().warn(
        formula.span,
        fmt::format(
            "division rounds down, so {}/{} is {}; a cost with a fraction is one decimal number, as in "
            "'cost: 0.5'",
            dividend.get_str(), divisor.get_str(), quotient.get_str()));
  }

  /// A pattern holds no arithmetic, so `needs: cell(x + 1)` becomes `cell(v)` with `v == x + 1`.
  void name_computed_arguments() {
    for (std::vector<FactPattern>* patterns : {&action_.takes, &action_.needs}) {
      for (FactPattern& pattern : *patterns) {
        for (Formula& argument : pattern.arguments) {
          if (argument.operands.empty()) continue;
          const Formula variable = Formula::variable(action_.variables.size(), argument.span);
          action_.variables.emplace_back("value");
          action_.conditions.push_back(
              Formula::apply(Formula::Kind::comparison, "==", {variable, argument}, argument.span));
          argument = variable;
        }
      }
    }
  }

  void read_types() {
    const std::span<const std::string> declared(action_.variables.data(), declarations_.size());
    if (const yaml::Node* types = body_.find("types")) {
      for (const auto& [name, type] : types->as_map("'types'")) {
        const auto variable = std::ranges::find(declared, name.text());
        if (variable == declared.end()) {
          refuse(name.span(), fmt::format("'{}' is not in the header or under 'with'{}", name.text(),
                                          suggestion(name.text(), declared)));
        }
        types_.restrict(action_, variable - declared.begin(), type.as_text("a type"));
      }
    }
    for (std::size_t variable = 0; variable < declared.size(); ++variable) {
      if (mentions(action_.takes, variable) || mentions(action_.needs, variable)) continue;
      warn_if_read_as_any(variable);
      if (!mentions(action_.present, variable))
        types_.range_over_all(action_, variable, declarations_[variable]);
    }
  }

  void warn_if_read_as_any(std::size_t variable) {
    if (variable < action_.shown || !mentions(action_.forbids, variable) || mentions(action_.gives, variable))
      return;
    lexicon_.diagnostics().warn(
        declarations_[variable],
        fmt::format(
            "no fact binds '{0}', so the action applies if the forbidden fact is absent for some '{0}', "
            "not for every one",
            action_.variables[variable]));
  }

  const Excerpt& header_;
  const yaml::Node& body_;
  Lexicon& lexicon_;
  ObjectTypes& types_;
  Schema action_;
  std::vector<Span> declarations_;  // Of the user's variables.
  std::size_t facts_ = 0;
  Count copies_ = 0;
};

}  // namespace

void read_actions(std::span<const yaml::Node* const> maps, Lexicon& lexicon, ObjectTypes& types,
                  Context& context) {
  Description& description = lexicon.description();
  std::vector<const yaml::Node::Entry*> entries;
  bool has_costs = false;
  for (const yaml::Node* map : maps) {
    for (const yaml::Node::Entry& entry : map->as_map("'actions'")) {
      entries.push_back(&entry);
      has_costs |= entry.value.find_optional("cost") != nullptr;
      if (const Excerpt* cost = literal_cost(entry.value)) {
        description.cost_decimals =
            std::max(description.cost_decimals, decimals_of_cost(cost->text(), cost->span()));
      }
    }
  }
  std::set<std::pair<std::string, std::size_t>> headers;
  for (const yaml::Node::Entry* entry : entries) {
    context.attempt([&] {
      Schema action = ActionReader(*entry, lexicon, types).read(has_costs);
      if (!headers.emplace(action.name, action.shown).second) {
        refuse(action.span, fmt::format("there is already an action '{}' with {}", action.name,
                                        counted(action.shown, "argument")));
      }
      description.actions.push_back(std::move(action));
    });
  }
}

}  // namespace retort::planner
