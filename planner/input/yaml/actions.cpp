#include "planner/input/yaml/actions.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <gmpxx.h>

#include "engine/base/source/wording.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/plain.hpp"
#include "planner/input/yaml/patterns.hpp"
#include "planner/input/yaml/walks.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::planner {
namespace {

bool mentions(const std::vector<FactPattern>& patterns, std::size_t variable) {
  bool is_found = false;
  walk_arguments({&patterns}, [&](const Formula& argument, PredicateId, std::size_t) {
    walk_formula(argument, [&](const Formula& part) { is_found |= part.is_variable(variable); });
  });
  return is_found;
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
    FormulaReader formulas(lexicon_, &types_, action_.variables);
    PatternReader patterns(action_, formulas, lexicon_);
    patterns.read_lists(body_);
    read_conditions(formulas);
    if (const yaml::Node* also = body_.find_optional("also")) patterns.read_further_effects(*also);
    refuse_marks_in_cost();
    if (has_costs) action_.cost = read_cost(formulas);
    patterns.finish();
    read_types();
    patterns.bind_by_counted_facts();
    range_the_unbound(patterns.derived_needs());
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
    body_.allow_keys(
        {"takes", "gives", "needs", "forbids", "with", "types", "if", "cost", "also", "description"},
        fmt::format("the action '{}'", action_.name));
    for (const Excerpt& parameter : header.arguments) add_variable(parameter);
    action_.shown = action_.variables.size();
    for (const yaml::Item& item : items_under("with")) add_variable(item.text);
    action_.declared = action_.variables.size();
  }

  void add_variable(const Excerpt& name) {
    declare_variable(name, action_.variables);
    declarations_.push_back(name.span());
  }

  void read_conditions(FormulaReader& formulas) {
    const yaml::Node* node = body_.find("if");
    if (node == nullptr) return;
    const std::vector<Excerpt> texts = conditions_in(*node, "if");
    try {
      for (const Excerpt& text : texts) action_.conditions.push_back(formulas.condition(text));
    } catch (const Error&) {
      for (const Excerpt& text : texts) yaml::refuse_if_cut(text.span());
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
    const yaml::Node* node = body_.find_optional("cost");
    if (node == nullptr) return lexicon_.description().number("1", action_.span);
    if (const Excerpt* literal = literal_cost(body_)) {
      scale_cost(literal->text(), decimals_of_cost(literal->text(), literal->span()), literal->span());
      const mpq_class value = Decimal::parse(literal->text()).value().exactly(literal->span());
      return lexicon_.description().number(formulas::spell_number(value), literal->span());
    }
    Formula cost = formulas.value(node->as_code("'cost'"));
    walk_formula(cost, [&](const Formula& part) { warn_if_fraction(part); });
    return cost;
  }

  /// `1/2` reads as a half, but is a division of integers.
  void warn_if_fraction(const Formula& formula) {
    const std::vector<Name>& names = lexicon_.description().names;
    const auto is_number = [&](const Formula& operand) {
      return operand.kind == Formula::Kind::name && names[operand.index].is_number &&
             !names[operand.index].is_fraction();
    };
    if (formula.operation != "/" || !std::ranges::all_of(formula.operands, is_number)) return;
    const mpz_class dividend(names[formula.operands[0].index].text);
    const mpz_class divisor(names[formula.operands[1].index].text);
    if (divisor == 0 || dividend % divisor == 0) return;
    mpz_class quotient;
    mpz_fdiv_q(quotient.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
    lexicon_.diagnostics().warn(
        formula.span, fmt::format("division rounds down, so {0}/{1} is {2}; for a fraction, write {0}.0/{1}",
                                  dividend.get_str(), divisor.get_str(), quotient.get_str()));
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
  }

  void range_the_unbound(std::span<const Formula> derived_needs) {
    for (std::size_t variable = 0; variable < action_.declared; ++variable) {
      if (binds(action_.takes, variable) || binds(action_.needs, variable)) continue;
      warn_if_read_as_any(variable);
      if (!binds(action_.present, variable))
        types_.range_over_all(action_, variable, derived_needs, declarations_[variable]);
    }
  }

  void warn_if_read_as_any(std::size_t variable) {
    if (variable < action_.shown || !mentions(action_.forbids, variable) || mentions(action_.gives, variable))
      return;
    lexicon_.diagnostics().warn(
        declarations_[variable],
        fmt::format(
            "no fact binds '{0}', so the action applies if the forbidden fact is absent for some '{0}', "
            "not for every one; for that, write '_'",
            action_.variables[variable]));
  }

  const Excerpt& header_;
  const yaml::Node& body_;
  Lexicon& lexicon_;
  ObjectTypes& types_;
  Schema action_;
  std::vector<Span> declarations_;  // Of the user's variables.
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

void make_plain_if_possible(Description& description) {
  const auto literal = [&](const Formula& cost) -> std::optional<std::string> {
    if (cost.kind != Formula::Kind::name) return std::nullopt;
    const Name& name = description.names[cost.index];
    const bool is_cost = name.is_number && is_decimal(name.text) && !name.text.starts_with('-');
    return is_cost ? std::optional(name.text) : std::nullopt;
  };
  int decimals = 0;
  for (const Schema& action : description.actions) {
    if (!action.effects.empty()) return;
    if (!action.cost || is_plain(*action.cost, description)) continue;
    if (!literal(*action.cost)) return;
    decimals = std::max(decimals, decimals_of_cost(*literal(*action.cost), action.cost->span));
  }
  if (!has_plain_conditions(description)) return;
  description.cost_decimals = decimals;
  for (Schema& action : description.actions) {
    if (!action.cost || decimals == 0) continue;
    const Span span = action.cost->span;
    const std::optional<std::string> text = literal(*action.cost);
    Formula scaled = description.number(scale_cost(text.value_or("1"), decimals, span), span);
    action.cost =
        text ? std::move(scaled)
             : operation(Formula::Kind::arithmetic, "*", span, *std::move(action.cost), std::move(scaled));
  }
  make_plain(description);
}

}  // namespace retort::planner
