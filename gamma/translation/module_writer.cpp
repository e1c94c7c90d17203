#include "gamma/translation/module_writer.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/limits/polling.hpp"
#include "gamma/translation/parts_rule.hpp"
#include "gamma/translation/rule_writer.hpp"

namespace retort::gamma {
namespace {

std::string wrapper_for(const Type& type) {
  if (!type.is_tuple()) return "Of" + type.name;
  return type.arguments.size() == 2 ? "OfPair" : type.arguments.size() == 3 ? "OfTriple" : "OfTuple";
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
    written_.functions.resize(typing_.reactions.size());
    find_priority_types();
    for (std::size_t i = 0; i < typing_.reactions.size(); ++i)
      if (role_of(i) == Role::reaction) declare_function(i);
    std::size_t begin = 0;
    for (std::size_t end = 0; begin < typing_.reactions.size() && role_of(begin) == Role::reaction;
         begin = end) {
      std::vector<std::string> functions;
      for (; end < typing_.reactions.size() && stage_of(end) == stage_of(begin); ++end) {
        add_rules(end);
        functions.push_back(written_.functions[end].name);
      }
      stages_.push_back(stage_writer_.add_stage(functions, priority_types_.contains(stage_of(begin))));
    }
    for (const Step& step : typing_.steps) written_.steps.push_back(runners_of(step));
    for (; begin < typing_.reactions.size(); ++begin) add_selection(begin);
    if (!shown_.empty()) written_.output = stage_writer_.add_filter(shown_);
    return std::move(written_);
  }

 private:
  using Role = WrittenReaction::Role;

  std::size_t stage_of(std::size_t reaction) const { return typing_.reactions[reaction].written->stage; }
  Role role_of(std::size_t reaction) const { return typing_.reactions[reaction].written->role; }
  bool is_mixed() const { return typing_.types.size() > 1; }
  const Type& element_type() const { return is_mixed() ? vocabulary_.molecule : typing_.types.front(); }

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

  /// The priorities of a stage are compared, so all are Floats if one is.
  void find_priority_types() {
    for (std::size_t i = 0; i < typing_.reactions.size(); ++i) {
      if (typing_.reactions[i].priority.empty()) continue;
      Type& type = priority_types_.try_emplace(stage_of(i), Type{"Int"}).first->second;
      for (const Signature& instance : typing_.instances[i])
        if (instance.numbers.front().name == "Float") type = {"Float"};
    }
  }

  void declare_function(std::size_t index) {
    const WrittenReaction& reaction = *typing_.reactions[index].written;
    const Type multiset{"Mset", {element_type()}};
    const auto priority = priority_types_.find(reaction.stage);
    const Type result = priority == priority_types_.end() ? multiset : Type{{}, {priority->second, multiset}};
    const std::string& name = written_.functions[index].name = names_.fresh_function(reaction.name);
    written_.module.declarations.push_back({name, {{multiset}, result}, reaction.span});
  }

  /// A pattern that leaves its type open fits any element, wrapped or not.
  void wrap(Expression& element, const Type& type) const {
    if (type.is_variable()) return;
    const std::string& wrapper =
        written_.wrappers[std::ranges::find(typing_.types, type) - typing_.types.begin()];
    if (!wrapper.empty()) element = constructed(wrapper, {element}, element.span);
  }

  /// An absence that meets several types becomes one for each, with local variables of its own.
  void split_absences(SpelledReaction& reaction, Signature& signature) const {
    for (std::size_t i = 0; i < signature.excluded.size(); ++i) {
      for (std::size_t type = 1; type < signature.excluded[i].size(); ++type) {
        signature.absences.push_back(signature.excluded[i][type]);
        reaction.add_copy_of_absence(i, names_.inner());
      }
    }
  }

  SpelledReaction instance_of(std::size_t index, Signature signature) {
    SpelledReaction reaction = typing_.reactions[index];
    auto integer = signature.integers.begin();
    walk_integers(reaction, [&](Expression& literal) {
      if ((integer++)->name == "Float") literal = {Syntax::real, literal.text + ".0", {}, literal.span};
    });
    split_absences(reaction, signature);
    const auto guard = [&](const Expression& pattern, const Type& type, Expressions& conditions) {
      if (is_mixed() && type == vocabulary_.molecule && pattern.kind == Syntax::name)
        conditions.insert(conditions.begin(), called(molecule_test(), {pattern}, pattern.span));
    };
    for (std::size_t i = reaction.patterns.size(); i-- > 0;)
      guard(reaction.patterns[i], signature.patterns[i], reaction.conditions);
    for (std::size_t i = 0; i < reaction.absences.size(); ++i)
      guard(reaction.absences[i].pattern, signature.absences[i], reaction.absences[i].conditions);
    auto pattern = signature.patterns.begin();
    auto product = signature.products.begin();
    auto absence = signature.absences.begin();
    for_each_part(reaction, [&](Expression& part, Use use) {
      if (use == Use::pattern) wrap(part, *pattern++);
      if (use == Use::product) wrap(part, *product++);
      if (use == Use::absence) wrap(part, *absence++);
    });

    if (const auto type = priority_types_.find(stage_of(index)); type != priority_types_.end()) {
      const bool is_whole = reaction.priority.empty() || signature.numbers.front().name != "Float";
      if (reaction.priority.empty()) reaction.priority = {numeral(0, reaction.written->span)};
      Expression& priority = reaction.priority.front();
      if (is_whole && type->second.name == "Float") priority = called("toFloat", {priority}, priority.span);
    }
    return reaction;
  }

  void add_rules(std::size_t index) {
    for (const Signature& signature : polled(typing_.instances[index], budget_)) {
      SpelledReaction reaction = instance_of(index, signature);
      rule_writer_.add_rule(written_.functions[index].name, reaction);
      if (!reaction.is_plain()) add_parts(index, std::move(reaction));
    }
  }

  void add_selection(std::size_t index) {
    for (const Signature& signature : polled(typing_.instances[index], budget_)) {
      SpelledReaction selection = instance_of(index, signature);
      if (role_of(index) == Role::output) {
        if (shown_.empty()) {
          shown_ = names_.fresh("shown");
          written_.module.declarations.push_back({shown_, {{element_type()}, {"Bool"}}});
        }
        rule_writer_.add_test(shown_, selection);
      }
      add_parts(index, std::move(selection));
    }
  }

  void add_parts(std::size_t index, SpelledReaction reaction) {
    std::vector<std::string>& hidden = written_.hidden;
    if (hidden.empty()) {
      hidden = {names_.fresh("element"), names_.fresh("part")};
      written_.module.declarations.push_back({hidden.front(), {{element_type()}, {"Bool"}}});
      for (const std::string& name : hidden)
        written_.module.rules.push_back({name, {named("_")}, constructed("True")});
    }
    hidden.push_back(names_.fresh("parts"));
    written_.module.rules.push_back(parts_rule(reaction, hidden.back(), hidden[0], hidden[1]));
    written_.functions[index].instances.push_back({std::move(reaction), hidden.back()});
  }

  Runners runners_of(const Step& step) {
    if (step.stage) return stages_[*step.stage];
    std::vector<Runners> body;
    body.reserve(step.body.size());
    for (const Step& inner : step.body) body.push_back(runners_of(inner));
    return stage_writer_.add_repeat(body, step.times);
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

  const Vocabulary& vocabulary_;
  const Typing& typing_;
  Names& names_;
  const Budget& budget_;
  WrittenModule written_;
  RuleWriter rule_writer_{written_.module, names_};
  StageWriter stage_writer_{written_.module, names_};
  std::map<std::size_t, Type> priority_types_;  // Of the stages that have priorities.
  std::vector<Runners> stages_;
  std::string molecule_test_;
  std::string shown_;
};

}  // namespace

WrittenModule write_module(Typing& typing, const Budget& budget) {
  return ModuleWriter(typing, budget).write();
}

}  // namespace retort::gamma
