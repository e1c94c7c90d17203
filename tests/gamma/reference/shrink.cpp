#include "tests/gamma/reference/shrink.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace retort::gamma::reference {
namespace {

/// The variables that have a value.
class Scope {
 public:
  void bind(int variable) { bound_.insert(variable); }
  void bind(const Item& pattern) {
    for (const auto& [value, last] : pattern.fields)
      if (value && !last && value->is_variable()) bind(value->left.number);
  }

  bool covers(const std::optional<Formula>& formula) const {
    const auto has = [&](Operand operand) { return !operand.is_variable || bound_.contains(operand.number); };
    return !formula || (has(formula->left) && has(formula->right));
  }
  bool covers(const Field& field) const { return covers(field.value) && covers(field.last); }
  bool covers(const Item& item) const {
    return covers(item.count) && covers(item.fields) && covers(item.where);
  }
  template <typename Part>
  bool covers(const std::vector<Part>& parts) const {
    return std::ranges::all_of(parts, [&](const Part& part) { return covers(part); });
  }

 private:
  std::set<int> bound_;
};

bool is_well_formed(const Rule& rule) {
  Scope scope;
  const std::array patterns{&rule.replace, &rule.keep, &rule.given};
  for (const auto* items : patterns)
    for (const Item& pattern : *items) scope.bind(pattern);
  for (const auto& [variable, value] : rule.lets) {
    if (!scope.covers(value)) return false;
    scope.bind(variable);
  }
  for (const Item& pattern : rule.unless) {
    Scope local = scope;
    local.bind(pattern);
    if (!local.covers(pattern)) return false;
  }
  return std::ranges::all_of(patterns, [&](const auto* items) { return scope.covers(*items); }) &&
         scope.covers(rule.conditions) && scope.covers(rule.by) && scope.covers(rule.ensure) &&
         scope.covers(rule.priority) && !(rule.replace.empty() && rule.by.empty() && rule.ensure.empty());
}

bool is_well_formed(const std::vector<Block>& blocks) {
  return !blocks.empty() && std::ranges::all_of(blocks, [](const Block& block) {
    return block.rules.empty()
               ? is_well_formed(block.body)
               : std::ranges::all_of(block.rules, [](const Rule& rule) { return is_well_formed(rule); });
  });
}

class Shrinker {
 public:
  Shrinker(Sketch& sketch, const std::function<bool(const Sketch&)>& fails)
      : sketch_(sketch), fails_(fails) {}

  /// Says whether anything went.
  bool pass() {
    has_shrunk_ = false;
    shrink(sketch_.blocks);
    thin(sketch_.output);
    for (const auto& [element, count] : Multiset(sketch_.multiset)) {
      for (const long fewer : {0L, 1L, count / 2, count - 1}) {
        Multiset less = sketch_.multiset;
        if ((less[element] = fewer) == 0) less.erase(element);
        if (fewer < count && try_value(sketch_.multiset, less)) break;
      }
    }
    return has_shrunk_;
  }

 private:
  template <typename Part>
  bool try_value(Part& part, Part value) {
    std::swap(part, value);
    if (is_well_formed(sketch_.blocks) && fails_(sketch_)) return has_shrunk_ = true;
    std::swap(part, value);
    return false;
  }

  template <typename Part>
  void thin(std::vector<Part>& parts) {
    for (std::size_t i = parts.size(); i-- > 0;) {
      std::vector<Part> fewer = parts;
      fewer.erase(fewer.begin() + i);
      try_value(parts, fewer);
    }
  }

  void drop(std::optional<Formula>& formula) {
    if (formula) try_value(formula, {});
  }

  void shrink(std::vector<Block>& blocks) {
    thin(blocks);
    for (Block& block : blocks) {
      if (block.body.size() == 1) try_value(block, block.body.front());
      shrink(block.body);
      thin(block.rules);
      for (Rule& rule : block.rules) shrink(rule);
    }
  }

  void shrink(Rule& rule) {
    if (!sketch_.is_datalog) drop(rule.priority);
    thin(rule.conditions);
    for (auto* items : {&rule.by, &rule.ensure, &rule.unless, &rule.given, &rule.keep, &rule.replace}) {
      thin(*items);
      for (Item& item : *items) {
        thin(item.where);
        drop(item.count);
      }
    }
    thin(rule.lets);
  }

  Sketch& sketch_;
  const std::function<bool(const Sketch&)>& fails_;
  bool has_shrunk_ = false;
};

}  // namespace

Sketch shrunk(Sketch sketch, const std::function<bool(const Sketch&)>& fails) {
  for (Shrinker shrinker(sketch, fails); shrinker.pass();) {
  }
  return sketch;
}

}  // namespace retort::gamma::reference
