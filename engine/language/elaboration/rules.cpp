// Types the rules (Definition 3.2), and infers the principal type of each function that declares none.

#include <algorithm>
#include <deque>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/elaboration/components.hpp"
#include "engine/language/elaboration/inference.hpp"
#include "engine/language/elaboration/layer.hpp"
#include "engine/language/elaboration/slips.hpp"

namespace retort {
namespace {

class RuleChecker {
 public:
  explicit RuleChecker(Layer& layer)
      : layer_(layer),
        program_(layer.program),
        rules_(program_.definitions.size()),
        declared_(rules_.size()),
        slips_(program_, layer.context.diagnostics) {
    for (const syntax::Rule& rule : polled(layer.module.rules, layer.context.budget))
      rules_[program_.find(rule.name)->index()].push_back(&rule);
    for (const syntax::Declaration& declaration : layer.module.declarations)
      declared_[program_.find(declaration.name)->index()] = true;
  }

  void run() {
    std::vector<std::vector<std::size_t>> callees(rules_.size());
    for (std::size_t function = 0; function < rules_.size(); ++function)
      for (const syntax::Rule* rule : rules_[function]) callees_of(*rule, callees[function]);
    for (const std::vector<std::size_t>& group : strong_components(callees))
      if (!rules_[group.front()].empty()) check_group(group);
  }

 private:
  /// The functions whose types must be inferred before this rule's, or with it.
  void callees_of(const syntax::Rule& rule, std::vector<std::size_t>& found) const {
    Scope scope(program_);
    try {
      for (const syntax::Expression& pattern : rule.patterns) scope.bind_pattern(pattern, false);
    } catch (const Error&) {
      return;  // Checking the rule meets this again, and reports it.
    }
    callees_of(rule.body, scope, found);
    for (const syntax::Expression& condition : rule.conditions) callees_of(condition, scope, found);
  }

  void callees_of(const syntax::Expression& expression, Scope& scope, std::vector<std::size_t>& found) const {
    layer_.context.budget.check();
    const bool is_call = expression.kind == syntax::Expression::Kind::call ||
                         (expression.kind == syntax::Expression::Kind::name && !scope.variable(expression));
    if (const auto callee = is_call ? program_.find(expression.text) : std::nullopt)
      if (!declared_[callee->index()]) found.push_back(callee->index());
    for (const syntax::Expression& argument : expression.arguments) callees_of(argument, scope, found);
  }

  /// Functions that call each other are monomorphic among themselves.
  void check_group(const std::vector<std::size_t>& group) {
    OpenTypings open;
    for (const std::size_t function : group)
      if (!declared_[function]) open[function] = fresh_typing(program_.definitions[function].arity);

    std::deque<std::pair<const syntax::Rule*, Inference>> checked;
    bool sound = true;
    for (const std::size_t function : group) {
      for (const syntax::Rule* rule : rules_[function]) {
        Inference inference(program_, layer_.unifier, layer_.context.budget, &open);
        if (layer_.context.attempt(
                [&] { check_rule(*rule, program_.definitions[function], open, inference); })) {
          checked.emplace_back(rule, std::move(inference));
        } else {
          sound = false;
        }
      }
    }
    for (auto& entry : checked) layer_.context.attempt([&] { add_rule(*entry.first, entry.second); });

    for (const std::size_t function : group) {
      if (declared_[function]) continue;
      Definition& definition = program_.definitions[function];
      const auto generalise = [&](const Typing& typing) {
        definition.type = read_typing(layer_.unifier, typing, definition.span);
      };
      // A function with a faulty rule fits anywhere, so that its callers are not blamed too.
      if (!sound || !layer_.context.attempt([&] { generalise(open.at(function)); }))
        generalise(fresh_typing(definition.arity));
    }
  }

  Typing fresh_typing(std::size_t arity) {
    Typing typing(arity + 1);
    std::ranges::generate(typing, [&] { return layer_.unifier.fresh(); });
    return typing;
  }

  void check_rule(const syntax::Rule& rule, const Definition& function, const OpenTypings& open,
                  Inference& inference) {
    if (rule.patterns.size() != function.arity)
      refuse(rule.span, fmt::format("'{}' takes {}, but this rule has {}", rule.name,
                                    counted(function.arity, "argument"), rule.patterns.size()));
    const std::uint32_t index = function.symbol.index();
    const Typing typing = declared_[index]
                              ? instantiate(layer_.unifier, function.type, Unifier::Variables::rigid)
                              : open.at(index);
    for (const syntax::Expression& pattern : rule.patterns) inference.scope.bind_pattern(pattern, true);
    for (std::size_t i = 0; i < rule.patterns.size(); ++i) inference.check(rule.patterns[i], typing[i]);
    inference.check(rule.body, typing.back());
    for (const syntax::Expression& condition : rule.conditions) inference.check_statement(condition);
  }

  void add_rule(const syntax::Rule& written, Inference& inference) {
    inference.settle_appends();
    const Symbol function = *program_.find(written.name);
    std::vector<Term> patterns;
    patterns.reserve(written.patterns.size());
    for (const syntax::Expression& pattern : written.patterns) patterns.push_back(inference.lower(pattern));
    Rule rule{program_.terms.make(function, patterns),
              inference.lower(written.body),
              {},
              inference.scope.names(),
              written.span};
    for (const syntax::Expression& condition : written.conditions)
      rule.conditions.push_back(inference.lower_statement(condition));
    if (layer_.origin == Origin::user) slips_.check(rule, inference);
    program_.definitions[function.index()].rules.push_back(std::move(rule));
  }

  Layer& layer_;
  Program& program_;
  std::vector<std::vector<const syntax::Rule*>> rules_;  // These two by `Symbol::index`.
  std::vector<bool> declared_;
  SlipFinder slips_;
};

}  // namespace

void Layer::add_rules() {
  RuleChecker(*this).run();
}

}  // namespace retort
