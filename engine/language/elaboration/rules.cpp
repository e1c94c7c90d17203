// Types the rules (Definition 3.2), and infers the principal type of each function that declares none.

#include <algorithm>
#include <deque>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/elaboration/components.hpp"
#include "engine/language/elaboration/layer.hpp"
#include "engine/language/elaboration/lowering.hpp"
#include "engine/language/elaboration/slips.hpp"
#include "engine/language/syntax/binding.hpp"

namespace retort {
namespace {

/// By `Symbol::index`.
using Functions = std::vector<std::size_t>;

/// Finds the nodes from which a type's variables were read.
void match_variables(Unifier& unifier, const Type& type, Unifier::Id id, Unifier::Instance& instance) {
  if (type.is_variable()) instance[type.name] = id;
  for (std::size_t i = 0; i < type.arguments.size(); ++i)
    match_variables(unifier, type.arguments[i], unifier.arguments_of(id)[i], instance);
}

class RuleChecker {
 public:
  explicit RuleChecker(Layer& layer)
      : layer_(layer),
        program_(layer.program),
        rules_(program_.definitions.size()),
        declared_(rules_.size()),
        calls_(rules_.size()),
        mentions_(rules_.size()),
        slips_(program_, layer.context.diagnostics) {
    for (const syntax::Rule& rule : polled(layer.module.rules, layer.context.budget))
      rules_[program_.find(rule.name)->index()].push_back(&rule);
    for (const syntax::Declaration& declaration : layer.module.declarations)
      declared_[program_.find(declaration.name)->index()] = true;
  }

  void run() {
    for (std::size_t function = 0; function < rules_.size(); ++function)
      for (const syntax::Rule* rule : rules_[function]) note_callees(function, *rule);
    for (const Functions& component : strong_components(mentions_))
      if (!rules_[component.front()].empty()) check_component(component);
  }

 private:
  struct Checked {
    const syntax::Rule* rule;  ///< Null once it has proved faulty.
    Inference inference;
  };
  /// Functions that are monomorphic among themselves, since they need each other's types.
  struct Group {
    Functions functions;
    std::deque<Checked> checked;
    bool is_sound = true;
  };

  /// The functions whose types must be inferred before this rule's, or with it.
  void note_callees(std::size_t caller, const syntax::Rule& rule) {
    syntax::FreeWalk walk;
    for (const syntax::Expression& pattern : rule.patterns) walk.bind(pattern);
    const auto note = [&](const syntax::Expression& part) {
      layer_.context.budget.check();
      const bool is_call = part.kind == syntax::Expression::Kind::call;
      const auto callee =
          is_call || part.kind == syntax::Expression::Kind::name ? program_.find(part.text) : std::nullopt;
      if (!callee || declared_[callee->index()]) return;
      mentions_[caller].push_back(callee->index());
      if (is_call || program_[*callee].arity == 0) calls_[caller].push_back(callee->index());
    };
    walk(rule.body, note);
    for (const syntax::Expression& condition : rule.conditions) walk(condition, note);
  }

  /// The parts of the component that call each other, callees first.
  std::vector<Functions> split_by_calls(const Functions& component) const {
    const auto only_calls = [&](std::size_t function) { return calls_[function] == mentions_[function]; };
    if (component.size() == 1 || std::ranges::all_of(component, only_calls)) return {component};
    absl::flat_hash_map<std::size_t, std::size_t> places;
    for (const std::size_t function : component) places.emplace(function, places.size());
    std::vector<Functions> callees(component.size());
    for (const std::size_t function : component)
      for (const std::size_t callee : calls_[function])
        if (places.contains(callee)) callees[places[function]].push_back(places[callee]);
    std::vector<Functions> parts = strong_components(callees);
    for (Functions& part : parts)
      for (std::size_t& place : part) place = component[place];
    return parts;
  }

  /// A bare name that proves to be a variable ties no two functions together. So a part is generalised alone,
  /// unless it names a function that is still to be checked.
  void check_component(const Functions& component) {
    for (const std::size_t function : component)
      if (!declared_[function]) open_[function] = fresh_typing(program_.definitions[function].arity);
    absl::flat_hash_set<std::size_t> unchecked(component.begin(), component.end());
    const auto must_wait = [&](const Checked& checked) {
      return std::ranges::any_of(checked.inference.heads,
                                 [&](const auto& head) { return unchecked.contains(head.second.index()); });
    };
    std::optional<Group> group;
    for (const Functions& part : split_by_calls(component)) {
      if (!group) group.emplace();
      for (const std::size_t function : part) {
        check_function(function, *group);
        unchecked.erase(function);
      }
      find_named_functions(*group);
      if (!unchecked.empty() && std::ranges::any_of(group->checked, must_wait)) continue;
      finish(*group);
      group.reset();
    }
  }

  void check_function(std::size_t function, Group& group) {
    group.functions.push_back(function);
    for (const syntax::Rule* rule : rules_[function]) {
      Inference inference(program_, layer_.unifier, layer_.first_order, layer_.context.budget, &open_);
      if (layer_.context.attempt([&] { check_rule(*rule, program_.definitions[function], inference); })) {
        group.checked.push_back({rule, std::move(inference)});
      } else {
        group.is_sound = false;
      }
    }
  }

  /// A function that one rule names may tell another rule where a function is expected.
  void find_named_functions(Group& group) {
    for (bool found = true; std::exchange(found, false);) {
      for (Checked& checked : group.checked) {
        if (checked.rule == nullptr ||
            layer_.context.attempt([&] { found |= checked.inference.find_named_functions(); }))
          continue;
        checked.rule = nullptr;
        group.is_sound = false;
      }
    }
  }

  void finish(Group& group) {
    for (Checked& checked : group.checked)
      if (checked.rule != nullptr)
        layer_.context.attempt([&] { add_rule(*checked.rule, checked.inference); });
    for (const std::size_t function : group.functions) {
      if (declared_[function]) continue;
      Definition& definition = program_.definitions[function];
      // A function with a faulty rule fits anywhere, so that its callers are not blamed too.
      if (!group.is_sound || !layer_.context.attempt([&] { generalise(definition, open_.at(function)); }))
        generalise(definition, fresh_typing(definition.arity));
      open_.erase(function);
    }
  }

  void generalise(Definition& function, const Typing& typing) {
    function.type = read_typing(layer_.unifier, typing, function.span);
    Unifier::Instance instance;
    for (std::size_t i = 0; i < function.arity; ++i)
      match_variables(layer_.unifier, function.type.parameters[i], typing[i], instance);
    match_variables(layer_.unifier, function.type.result, typing.back(), instance);
    layer_.first_order.note_definition(function.symbol, instance);
  }

  Typing fresh_typing(std::size_t arity) {
    Typing typing(arity + 1);
    std::ranges::generate(typing, [&] { return layer_.unifier.fresh(); });
    return typing;
  }

  void check_rule(const syntax::Rule& rule, const Definition& function, Inference& inference) {
    if (rule.patterns.size() != function.arity) {
      const bool is_curried = rule.patterns.size() > function.arity && function.type.result.is_function();
      refuse(rule.span,
             fmt::format("'{}' takes {}, but this rule has {}{}", rule.name,
                         counted(function.arity, "argument"), rule.patterns.size(),
                         is_curried ? "; a function takes its arguments at once: (a, b) -> c" : ""));
    }
    const std::uint32_t index = function.symbol.index();
    Unifier::Instance instance;
    const Typing typing =
        declared_[index] ? instantiate(layer_.unifier, function.type, instance, Unifier::Variables::rigid)
                         : open_.at(index);
    layer_.first_order.note_definition(function.symbol, instance);
    if (function.is_tabled && &rule == rules_[index].front())
      layer_.first_order.note_table(typing.back(), function.symbol, rule.span);
    for (const syntax::Expression& pattern : rule.patterns) inference.scope.bind_pattern(pattern, true);
    for (std::size_t i = 0; i < rule.patterns.size(); ++i)
      inference.check_pattern(rule.patterns[i], typing[i]);
    inference.check(rule.body, typing.back());
    for (const syntax::Expression& condition : rule.conditions) inference.check_statement(condition);
  }

  void add_rule(const syntax::Rule& written, Inference& inference) {
    inference.settle();
    Lowering lowering(program_, inference, layer_.context.budget);
    const Symbol function = *program_.find(written.name);
    std::vector<Term> patterns;
    patterns.reserve(written.patterns.size());
    for (const syntax::Expression& pattern : written.patterns) patterns.push_back(lowering.lower(pattern));
    Rule rule{.head = program_.terms.make(function, patterns),
              .body = lowering.lower(written.body),
              .span = written.span};
    for (const syntax::Expression& condition : written.conditions)
      rule.conditions.push_back(lowering.lower_statement(condition));
    if (layer_.origin == Origin::user) slips_.check(rule, inference);
    rule.variables = lowering.close_gaps({&rule.head, &rule.body}, rule.conditions);
    program_.definitions[function.index()].rules.push_back(std::move(rule));
  }

  Layer& layer_;
  Program& program_;
  std::vector<std::vector<const syntax::Rule*>> rules_;  // These four by `Symbol::index`.
  std::vector<bool> declared_;
  std::vector<Functions> calls_;
  std::vector<Functions> mentions_;  // The calls, and the bare names that may stand for functions.
  OpenTypings open_;
  SlipFinder slips_;
};

}  // namespace

void Layer::add_rules() {
  RuleChecker(*this).run();
}

}  // namespace retort
