#include "gamma/translation/module_writer.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace retort::gamma {
namespace {

std::string wrapper_for(const Type& type) {
  if (!type.is_tuple()) return "Of" + type.name;
  return type.arguments.size() == 2 ? "OfPair" : type.arguments.size() == 3 ? "OfTriple" : "OfTuple";
}

Expression open_multiset(Expressions elements, const Expression& rest) {
  if (elements.empty()) return rest;
  elements.push_back(rest);
  return {Syntax::multiset, {}, std::move(elements), rest.span, true};
}

/// A left side is linear, so a repeat of a variable becomes a new one and an equation.
Expressions make_linear(Expressions& patterns, Names& names) {
  Expressions equations;
  std::set<std::string> seen;
  walk_each(patterns, [&](Expression& part) {
    if (part.kind != Syntax::name || seen.insert(part.text).second) return;
    const Expression first = std::exchange(part, named(names.fresh(part.text), part.span));
    equations.push_back(called("==", {part, first}, part.span));
  });
  return equations;
}

class ModuleWriter {
 public:
  ModuleWriter(Typing& typing, const Budget& budget)
      : vocabulary_(typing.vocabulary),
        typing_(typing),
        names_(typing.names),
        budget_(budget),
        written_{vocabulary_.module} {}

  WrittenModule write() && {
    declare_molecules();
    for (const SpelledReaction& reaction : typing_.reactions) declare_function(*reaction.written);
    for (std::size_t begin = 0, end = 0; begin < typing_.reactions.size(); begin = end) {
      for (; end < typing_.reactions.size() && stage_of(end) == stage_of(begin); ++end)
        for (const Signature& instance : typing_.instances[end]) add_rule(end, instance);
      add_stage(std::span(written_.functions).subspan(begin, end - begin));
    }
    return std::move(written_);
  }

 private:
  std::size_t stage_of(std::size_t reaction) const { return typing_.reactions[reaction].written->stage; }
  bool is_mixed() const { return typing_.types.size() > 1; }

  void declare_molecules() {
    if (vocabulary_.has_molecules) written_.module.data.pop_back();
    written_.wrappers.resize(typing_.types.size());
    std::vector<syntax::Constructor> constructors;
    for (std::size_t i = 0; is_mixed() && i < typing_.types.size(); ++i) {
      if (typing_.types[i] == vocabulary_.molecule) continue;
      written_.wrappers[i] = names_.fresh(wrapper_for(typing_.types[i]));
      constructors.push_back({written_.wrappers[i], {typing_.types[i]}});
    }
    constructors.insert(constructors.end(), typing_.molecules.begin(), typing_.molecules.end());
    if (!constructors.empty())
      written_.module.data.push_back({vocabulary_.molecule.name, {}, std::move(constructors)});
  }

  void declare_function(const WrittenReaction& reaction) {
    const Type multiset{"Mset", {is_mixed() ? vocabulary_.molecule : typing_.types.front()}};
    const std::string& name = written_.functions.emplace_back(names_.fresh_function(reaction.name));
    written_.module.declarations.push_back({name, {{multiset}, multiset}, reaction.span});
  }

  Expression wrap(Expression element, const Type& type) const {
    const std::string& wrapper =
        written_.wrappers[std::ranges::find(typing_.types, type) - typing_.types.begin()];
    const Span span = element.span;
    return wrapper.empty() ? element : constructed(wrapper, {std::move(element)}, span);
  }

  void add_rule(std::size_t index, const Signature& instance) {
    budget_.check();
    SpelledReaction reaction = typing_.reactions[index];
    auto type = instance.integers.begin();
    walk_integers(reaction, [&](Expression& literal) {
      if ((type++)->name == "Float") literal = {Syntax::real, literal.text + ".0", {}, literal.span};
    });
    Expressions guards;
    for (std::size_t i = 0; i < reaction.patterns.size(); ++i) {
      Expression& pattern = reaction.patterns[i];
      if (is_mixed() && instance.patterns[i] == vocabulary_.molecule && pattern.kind == Syntax::name)
        guards.push_back(called(molecule_test(), {pattern}, pattern.span));
      pattern = wrap(pattern, instance.patterns[i]);
    }
    for (std::size_t i = 0; i < reaction.products.size(); ++i)
      reaction.products[i] = wrap(reaction.products[i], instance.products[i]);

    Names local = names_.inner();
    Expressions conditions = make_linear(reaction.patterns, local);
    conditions.insert(conditions.end(), guards.begin(), guards.end());
    conditions.insert(conditions.end(), reaction.conditions.begin(), reaction.conditions.end());
    reaction.products.insert(reaction.products.end(), reaction.patterns.begin() + reaction.replaced,
                             reaction.patterns.end());
    const Expression rest = named(local.fresh("rest"), reaction.written->span);
    written_.module.rules.push_back({written_.functions[index],
                                     {open_multiset(reaction.patterns, rest)},
                                     open_multiset(reaction.products, rest),
                                     std::move(conditions),
                                     rest.span});
  }

  /// The function that tells the user's constructors from the wrappers, which share their type.
  const std::string& molecule_test() {
    if (!molecule_test_.empty()) return molecule_test_;
    molecule_test_ = names_.fresh("isMolecule");
    for (const syntax::Constructor& constructor : written_.module.data.back().constructors) {
      const bool is_wrapper = std::ranges::count(written_.wrappers, constructor.name) > 0;
      const Expression pattern =
          constructed(constructor.name, Expressions(constructor.fields.size(), named("_")));
      written_.module.rules.push_back(
          {molecule_test_, {pattern}, constructed(is_wrapper ? "False" : "True")});
    }
    return molecule_test_;
  }

  /// Rules have an order, which `once` keeps, and a stage's reactions have none. So one is picked from a
  /// multiset.
  void add_choice(const std::string& step, std::span<const std::string> reactions) {
    const Expression m = named("m");
    const std::string react = names_.fresh("react");
    Expression numbers{Syntax::multiset};
    for (const std::string& reaction : reactions) {
      numbers.arguments.push_back({Syntax::integer, std::to_string(numbers.arguments.size() + 1)});
      written_.module.rules.push_back({react, {numbers.arguments.back(), m}, called(reaction, {m})});
    }
    const Expression which = named(names_.inner().fresh("which"));
    written_.module.rules.push_back({step,
                                     {m},
                                     called(react, {which, m}),
                                     {called("==", {open_multiset({which}, named("_")), numbers})}});
  }

  void add_stage(std::span<const std::string> reactions) {
    const Expression m = named("m");
    const Expression step = called(names_.fresh("step"), {m});
    if (reactions.size() == 1) {
      written_.module.rules.push_back({step.text, {m}, called(reactions.front(), {m})});
    } else {
      add_choice(step.text, reactions);
    }
    const auto add_loop = [&](const std::string& wanted, const Expression& next) {
      std::string name = names_.fresh(wanted);
      written_.module.rules.push_back(
          {name, {m}, called("if", {called("fails", {step}), m, called(name, {next})})});
      return name;
    };
    written_.stages.push_back({add_loop("settle", called("once", {step})), add_loop("explore", step)});
  }

  const Vocabulary& vocabulary_;
  const Typing& typing_;
  Names& names_;
  const Budget& budget_;
  WrittenModule written_;
  std::string molecule_test_;
};

}  // namespace

WrittenModule write_module(Typing& typing, const Budget& budget) {
  return ModuleWriter(typing, budget).write();
}

}  // namespace retort::gamma
