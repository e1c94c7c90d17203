#include "tests/gamma/reference/moves.hpp"

#include <algorithm>
#include <cstdint>

namespace retort::gamma::reference {
namespace {

class Bindings {
 public:
  /// Or tests it, if it is bound.
  bool bind(int variable, int value) {
    if ((bound_ >> variable & 1U) == 0) values_[variable] = static_cast<std::int8_t>(value);
    bound_ |= std::uint64_t{1} << variable;
    return values_[variable] == value;
  }

  std::optional<int> value(const Formula& formula, Operation::Function function = nullptr) const {
    const auto get = [&](Operand operand) {
      return operand.is_variable ? values_[operand.number] : operand.number;
    };
    return (function != nullptr ? function : formula.operation->value)(get(formula.left), get(formula.right));
  }

  bool all_hold(const std::vector<Formula>& conditions) const {
    return std::ranges::all_of(conditions, [&](const Formula& condition) { return value(condition) == 1; });
  }

  /// Looks only at the fields that are a variable or a constant.
  bool match(const Item& pattern, const Element& element) {
    if (pattern.kind != element.kind) return false;
    for (std::size_t i = 0; i < pattern.fields.size(); ++i) {
      const auto& [first, last] = pattern.fields[i];
      if (!first || last || !first->is_operand()) continue;
      if (first->is_variable() ? !bind(first->left.number, element.fields[i])
                               : value(*first) != element.fields[i])
        return false;
    }
    return true;
  }

  bool fields_agree(const Item& pattern, const Element& element) const {
    for (std::size_t i = 0; i < pattern.fields.size(); ++i) {
      const auto& [first, last] = pattern.fields[i];
      if (!first) continue;
      const std::optional<int> low = value(*first);
      const std::optional<int> high = last ? value(*last) : low;
      if (!low || !high || element.fields[i] < *low || element.fields[i] > *high) return false;
    }
    return true;
  }

  /// The pattern's new variables are its own.
  bool fits(const Item& pattern, const Element& element) const {
    Bindings local = *this;
    return local.match(pattern, element) && local.fields_agree(pattern, element) &&
           local.all_hold(pattern.where);
  }

  /// False if the product has no value.
  bool add(const Item& product, Multiset& multiset) const {
    const std::optional<int> count = product.count ? value(*product.count) : 1;
    if (!count || *count < 0) return false;
    std::array<int, 3> low{};
    std::array<int, 3> high{};
    for (std::size_t i = 0; i < product.fields.size(); ++i) {
      const std::optional<int> first = value(*product.fields[i].value);
      const std::optional<int> last = product.fields[i].last ? value(*product.fields[i].last) : first;
      if (!first || !last) return false;
      low[i] = *first;
      high[i] = *last;
    }
    for (int x = low[0]; x <= high[0] && *count > 0; ++x)
      for (int y = low[1]; y <= high[1]; ++y)
        for (int z = low[2]; z <= high[2]; ++z) multiset[{product.kind, {x, y, z}}] += *count;
    return true;
  }

 private:
  std::uint64_t bound_ = 0;
  std::array<std::int8_t, most_variables> values_{};
};

class Search {
 public:
  Search(const Rule& rule, const Multiset& multiset, std::vector<Move>& moves)
      : rule_(rule), multiset_(multiset), moves_(moves) {
    for (const auto* items : {&rule.replace, &rule.keep, &rule.given})
      for (const Item& item : *items) patterns_.push_back(&item);
  }

  void fill(const Bindings& bindings) {
    const std::size_t next = chosen_.size();
    if (next == patterns_.size()) return define(0, bindings);
    for (const auto& [element, count] : multiset_) {
      Bindings more = bindings;
      if (!more.match(*patterns_[next], element)) continue;
      chosen_.push_back(element);
      long needed = 0;
      for (std::size_t i = 0; i <= next && i < held(); ++i) needed += chosen_[i] == element ? copies(i) : 0;
      if (needed <= count) fill(more);
      chosen_.pop_back();
    }
  }

 private:
  std::size_t held() const { return rule_.replace.size() + rule_.keep.size(); }
  long copies(std::size_t pattern) const {
    return patterns_[pattern]->count ? patterns_[pattern]->count->left.number : 1;
  }

  void define(std::size_t let, const Bindings& bindings) {
    if (let == rule_.lets.size()) return finish(bindings);
    const auto& [variable, formula] = rule_.lets[let];
    for (const Operation::Function function : {formula.operation->value, formula.operation->second}) {
      const std::optional<int> value = function != nullptr ? bindings.value(formula, function) : std::nullopt;
      if (Bindings more = bindings; value && more.bind(variable, *value)) define(let + 1, more);
    }
  }

  bool applies(const Bindings& bindings) const {
    for (std::size_t i = 0; i < patterns_.size(); ++i)
      if (!bindings.fields_agree(*patterns_[i], chosen_[i])) return false;
    if (!bindings.all_hold(rule_.conditions)) return false;
    for (const Item& pattern : rule_.unless)
      for (const auto& [element, count] : multiset_)
        if (bindings.fits(pattern, element)) return false;
    return true;
  }

  void finish(const Bindings& bindings) {
    const std::optional<int> priority = rule_.priority ? bindings.value(*rule_.priority) : 0;
    if (!priority) return;
    const bool is_real = rule_.priority && rule_.priority->operation->result == Type::real;
    Move move{&rule_, is_real ? *priority : 4 * *priority};
    if ((!moves_.empty() && moves_.front().priority < move.priority) || !applies(bindings)) return;
    for (std::size_t i = 0; i < held(); ++i)
      (i < rule_.replace.size() ? move.replaced : move.kept)[chosen_[i]] += copies(i);
    for (const Item& product : rule_.by)
      if (!bindings.add(product, move.added)) return;
    Multiset ensured;
    for (const Item& product : rule_.ensure)
      if (!bindings.add(product, ensured)) return;
    for (const auto& [element, count] : ensured)
      if (count_in(multiset_, element) == count_in(move.replaced, element)) move.added.emplace(element, 1);
    if (!rule_.ensure.empty() && rule_.replace.empty() && rule_.by.empty() && move.added.empty()) return;
    move.given.assign(chosen_.begin() + held(), chosen_.end());
    if (!moves_.empty() && move.priority < moves_.front().priority) moves_.clear();
    moves_.push_back(std::move(move));
  }

  const Rule& rule_;
  const Multiset& multiset_;
  std::vector<Move>& moves_;
  std::vector<const Item*> patterns_;
  std::vector<Element> chosen_;
};

}  // namespace

std::vector<Move> moves_in(const std::vector<Rule>& stage, const Multiset& multiset) {
  std::vector<Move> moves;
  for (const Rule& rule : stage) Search(rule, multiset, moves).fill({});
  return moves;
}

Multiset after(Multiset multiset, const Move& move) {
  for (const auto& [element, count] : move.replaced)
    if ((multiset[element] -= count) == 0) multiset.erase(element);
  for (const auto& [element, count] : move.added) multiset[element] += count;
  return multiset;
}

Multiset printed(const Sketch& sketch, Multiset multiset) {
  std::erase_if(multiset, [&](const auto& copies) {
    return !sketch.output.empty() && std::ranges::none_of(sketch.output, [&](const Item& pattern) {
      return Bindings().fits(pattern, copies.first);
    });
  });
  return multiset;
}

}  // namespace retort::gamma::reference
