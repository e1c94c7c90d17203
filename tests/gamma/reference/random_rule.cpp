#include "tests/gamma/reference/random_rule.hpp"

#include <algorithm>

namespace retort::gamma::reference {
namespace {

using enum Operation::Trait;

bool calls_function(const Operation& drawn) {
  return std::ranges::any_of(std::array{"gap", "parent", "digits", "half", "either"}, [&](const char* name) {
    return drawn.text.find(name) != std::string_view::npos;
  });
}

class RuleDrawer {
 public:
  RuleDrawer(Dice& dice, const Odds& odds) : dice_(dice), odds_(odds) {}

  Rule rewriting(const Kinds& kinds) {
    const int held = 1 + dice_.below(2) + (dice_.chance(20) ? 1 : 0);
    for (int i = 0; i < held; ++i) add_held(i == 0 || dice_.chance(50) ? rule_.replace : rule_.keep, kinds);
    for (int i = held; i < 3 && dice_.chance(odds_.given); ++i)
      rule_.given.push_back(pattern(dice_.pick(kinds)));
    add_tests(kinds);
    for (int i = dice_.below(rule_.replace.size() + 1) + (dice_.chance(15) ? 1 : 0); i > 0; --i)
      rule_.by.push_back(dice_.chance(35) ? changed(dice_.pick(rule_.replace))
                                          : product(dice_.pick(kinds), true));
    for (int i = 0; i < 2 && dice_.chance(odds_.ensure); ++i)
      rule_.ensure.push_back(dice_.chance(20) ? changed(dice_.pick(rule_.replace))
                                              : product(dice_.pick(kinds), false));
    return rule_;
  }

  Rule derivation(const Kinds& heads, const Kinds& present, const Kinds& absent, bool may_keep) {
    for (int i = dice_.pick(std::array{0, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3}); i > 0; --i)
      (may_keep && dice_.chance(20) ? rule_.keep : rule_.given).push_back(pattern(dice_.pick(present)));
    add_tests(absent);
    for (int i = dice_.chance(20) ? 2 : 1; i > 0; --i)
      rule_.ensure.push_back(product(dice_.pick(heads), false));
    return rule_;
  }

  Rule source(const Kinds& kinds) {
    for (int i = dice_.below(3); i > 0; --i)
      (dice_.chance(50) ? rule_.keep : rule_.given).push_back(pattern(dice_.pick(kinds)));
    add_tests(kinds);
    Item made{dice_.pick(kinds)};
    for (std::size_t i = 0; i < Element::arity(made.kind); ++i)
      made.fields.push_back({formula(Element::type(made.kind, i), total, 70)});
    rule_.by.push_back(made);
    if (made.fields.size() > 1 && dice_.chance(50)) made.fields.back() = {};
    rule_.unless.push_back(made);
    if (dice_.chance(odds_.ensure)) rule_.ensure.push_back(product(dice_.pick(kinds), false));
    return rule_;
  }

  std::optional<Formula> priority() {
    const Type type = dice_.chance(variables(Type::real).empty() ? 5 : 50) ? Type::real : Type::integer;
    if (dice_.chance(odds_.computed_priority)) {
      if (dice_.chance(70)) return formula(type, partial, 60);
      const Operation* sum = nullptr;
      while (sum == nullptr || sum->trait != large) sum = &draw_operation(type, type, large);
      return applied(*sum);
    }
    if (dice_.chance(odds_.fixed_priority)) return constant(dice_.below(4) - 1, type);
    return std::nullopt;
  }

  Item absence(Element::Kind kind) {
    const auto outer = variables_;
    Item item = pattern(kind, 50);
    compute_fields(item, true);
    for (int i = 0; i < 2 && dice_.chance(variables_ == outer ? 10 : 45); ++i) {
      Formula& test = item.where.emplace_back(condition());
      if (const std::vector<int>& all = variables(test.operation->operands); !all.empty() && dice_.chance(70))
        test.left = {true, all.back()};
    }
    // Another absence may use the same names.
    variables_ = outer;
    return item;
  }

 private:
  std::vector<int>& variables(Type type) { return variables_[static_cast<std::size_t>(type)]; }

  int variable_count() const {
    std::size_t count = 0;
    for (const std::vector<int>& of_type : variables_) count += of_type.size();
    return static_cast<int>(count);
  }

  /// `Int`, or with that chance another type that some variable has.
  Type draw_type(int percent) {
    for (const Type type : {Type::real, Type::string, Type::huge})
      if (!variables(type).empty() && dice_.chance(percent)) return type;
    return Type::integer;
  }

  int fresh(Type type) { return variables(type).emplace_back(variable_count()); }

  Operand operand(Type type) {
    if (variables(type).empty() || dice_.chance(12)) return {false, dice_.below(4)};
    return {true, dice_.pick(variables(type))};
  }

  Formula applied(const Operation& drawn) {
    Formula made{&drawn, operand(drawn.operands), operand(drawn.operands)};
    if (made.left.number == made.right.number) made.right = operand(drawn.operands);
    // A guard that uses a `let` would come after the fields that compute.
    if (drawn.guard == "R > 0" && (!made.right.is_variable || made.right.number >= first_let_))
      made.right = {false, 2};
    if (drawn.text.find('R') == std::string_view::npos && drawn.guard.find('R') == std::string_view::npos)
      made.right = {};
    return made;
  }

  const Operation& draw_operation(Type operands, Type result, Operation::Trait worst) {
    for (;;) {
      const Operation& drawn = operations()[dice_.below(operations().size())];
      if (drawn.operands == operands && drawn.result == result && drawn.trait <= worst &&
          (!calls_function(drawn) || dice_.chance(odds_.calls)))
        return drawn;
    }
  }

  Formula formula(Type type, Operation::Trait worst, int bare_percent) {
    return applied(dice_.chance(bare_percent) ? operation("L", type) : draw_operation(type, type, worst));
  }

  Formula condition() {
    const Type type = draw_type(50);
    if (type != Type::string && dice_.chance(odds_.closeness))
      return applied(operation(type == Type::real ? "abs(L - R) < 0.75" : "abs(L - R) < 2", type));
    return applied(draw_operation(type, Type::truth, total));
  }

  Item pattern(Element::Kind kind, int join_percent = 35) {
    Item item{kind};
    const auto earlier = variables_;
    for (std::size_t i = 0; i < Element::arity(kind); ++i) {
      const Type type = Element::type(kind, i);
      Formula field = constant(dice_.below(3), type);
      if (!variables(type).empty() && dice_.chance(earlier[0].empty() ? 8 : join_percent)) {
        field.left = {true, dice_.pick(earlier[static_cast<std::size_t>(type)].empty() || dice_.chance(20)
                                           ? variables(type)
                                           : earlier[static_cast<std::size_t>(type)])};
      } else if (kind != Element::integer && dice_.chance(10)) {
        item.fields.emplace_back();
        continue;
      } else if (dice_.chance(92)) {
        field.left = {true, fresh(type)};
      }
      item.fields.push_back({field});
    }
    return item;
  }

  void add_held(std::vector<Item>& items, const Kinds& kinds) {
    Item& item = items.emplace_back(pattern(dice_.pick(kinds)));
    if (dice_.chance(odds_.copies) &&
        std::ranges::all_of(item.fields, [](const Field& field) { return field.value.has_value(); }))
      item.count = constant(dice_.pick(std::array{2, 2, 3, crowd}));
  }

  /// Only fields that bind nothing are replaced.
  void compute_fields(Item& item, bool is_absence) {
    for (std::size_t i = 0; i < item.fields.size(); ++i) {
      Field& field = item.fields[i];
      const Type type = Element::type(item.kind, i);
      if ((field.value && field.value->is_variable()) || !dice_.chance(3 * odds_.computed_field)) continue;
      field.value = formula(type, is_absence ? total : partial, 10);
      if (is_absence && type == Type::integer && dice_.chance(30)) field.last = formula(type, total, 60);
      if (is_absence && !field.last && type == Type::integer && dice_.chance(odds_.calls / 5))
        field.value = applied(operation("half(L)"));
    }
  }

  void add_tests(const Kinds& absent) {
    first_let_ = variable_count();
    for (int i = 0; i < 3 && dice_.chance(odds_.let); ++i) {
      const Type type = draw_type(30);
      const Formula value = type == Type::integer && dice_.chance(odds_.calls / 4)
                                ? applied(operation(dice_.chance(50) ? "either(L, R)" : "half(L)"))
                                : formula(type, ambiguous, 5);
      rule_.lets.push_back({fresh(type), value});
    }
    for (auto* items : {&rule_.replace, &rule_.keep, &rule_.given})
      for (Item& item : *items) compute_fields(item, false);
    for (int i = dice_.pick(std::array{0, 0, 1, 1, 2}); i > 0; --i) rule_.conditions.push_back(condition());
    if (dice_.chance(odds_.closeness)) rule_.conditions.push_back(condition());
    for (int i = 0; i < 2 && !absent.empty() && dice_.chance(odds_.unless / (i + 1)); ++i)
      rule_.unless.push_back(dice_.chance(30) ? rival(absent) : absence(dice_.pick(absent)));
  }

  /// Where it can, an absence that asks for the least or the greatest of a pattern's elements.
  Item rival(const Kinds& absent) {
    std::vector<const Item*> patterns;
    for (const auto* items : {&rule_.replace, &rule_.keep, &rule_.given})
      for (const Item& item : *items)
        if (!item.fields.empty() && std::ranges::count(absent, item.kind) != 0) patterns.push_back(&item);
    if (patterns.empty()) return absence(dice_.pick(absent));
    Item item = *dice_.pick(patterns);
    const std::size_t ranked = dice_.below(item.fields.size());
    const std::optional<Formula> own = item.fields[ranked].value;
    if (!own || !own->is_variable()) return absence(item.kind);
    item.count.reset();
    for (Field& field : item.fields)
      if (!field.value || !field.value->is_variable() || dice_.chance(60)) field = {};
    const Type type = Element::type(item.kind, ranked);
    const Operand other{true, variable_count()};
    item.fields[ranked] = {Formula{&operation("L", type), other}};
    for (const Operand bound : {own->left, operand(type)}) {
      Formula& test = item.where.emplace_back(Formula{
          &operation(type == Type::integer && dice_.chance(25) ? "L <= R" : "L < R", type), other, bound});
      if (dice_.chance(50)) std::swap(test.left, test.right);
      if (dice_.chance(70)) break;
    }
    return item;
  }

  Item product(Element::Kind kind, bool may_count) {
    Item item{kind};
    const bool is_batch = dice_.chance(odds_.batch);
    for (std::size_t i = 0; i < Element::arity(kind); ++i) {
      const Type type = Element::type(kind, i);
      Field& field = item.fields.emplace_back(formula(type, is_batch ? guarded : partial, 60));
      if (!is_batch || type != Type::integer || i == 2 || dice_.chance(55)) continue;
      field.last = formula(type, guarded, 60);
      if (!field.value->left.is_variable) field.value = constant(0);
      if (!field.last->left.is_variable) field.last = constant(dice_.pick(std::array{0, 1, 2, 5}));
    }
    if (is_batch && may_count && dice_.chance(60)) {
      item.count = formula(Type::integer, guarded, 60);
      if (!item.count->left.is_variable) item.count = constant(dice_.pick(std::array{0, 2, 2, 40}));
    }
    return item;
  }

  /// Like a pattern, apart from one field, as in an update.
  Item changed(Item item) {
    item.count.reset();
    const std::size_t other = dice_.below(item.fields.size() + 1);
    for (std::size_t i = 0; i < item.fields.size(); ++i)
      if (i == other || !item.fields[i].value)
        item.fields[i] = {formula(Element::type(item.kind, i), guarded, 20)};
    return item;
  }

  Dice& dice_;
  const Odds& odds_;
  Rule rule_;
  std::array<std::vector<int>, 4> variables_;  // By type.
  int first_let_ = most_variables;
};

}  // namespace

Rule draw_rule(Dice& dice, const Odds& odds, const Kinds& kinds) {
  RuleDrawer drawer(dice, odds);
  Rule rule = dice.chance(odds.derivation) ? drawer.derivation(kinds, kinds, kinds, true)
              : dice.chance(odds.source)   ? drawer.source(kinds)
                                           : drawer.rewriting(kinds);
  rule.priority = drawer.priority();
  return rule;
}

Rule draw_derivation(Dice& dice, const Odds& odds, Element::Kind head, const Kinds& present,
                     const Kinds& absent) {
  return RuleDrawer(dice, odds).derivation({head}, present, absent, false);
}

Item draw_selection(Dice& dice, const Odds& odds, const Kinds& kinds) {
  return RuleDrawer(dice, odds).absence(dice.pick(kinds));
}

Formula constant(int number, Type type) {
  return {&operation("L", type), {false, number}};
}

}  // namespace retort::gamma::reference
