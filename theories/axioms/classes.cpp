#include "theories/axioms/classes.hpp"

#include <algorithm>
#include <limits>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

namespace retort {
namespace {

class ClassGraph {
 public:
  ClassGraph(const AxiomSet& axioms, TermStore& terms, const std::function<bool(Term)>& may_be_undefined,
             Poller& poller)
      : axioms_(axioms), terms_(terms), may_be_undefined_(may_be_undefined), poller_(poller) {}

  TermClass run(Term term, std::uint64_t effort) {
    const Id root = add_term(term);
    effort_ = effort + 8 * forms_.size();
    TermClass result;
    do {
      rebuild();
      result.is_complete = !mutate() && spent_ < effort_;
    } while (!result.is_complete && spent_ < effort_);
    rebuild();

    const std::vector<Term> least = least_terms();
    result.forms.push_back({least[find(root)]});
    for (const Id form : members_[find(root)])
      if (const Term written = write(forms_[form], least); written != result.forms.front().term)
        result.forms.push_back({written});
    absl::flat_hash_set<std::pair<Term, Term>> listed;
    for (const auto& [blocked, other, wanted] : obstacles_) {
      const Joinability obstacle{least[find(blocked)], other != no_class ? least[find(other)] : wanted};
      if (listed.emplace(obstacle.left, obstacle.right).second) result.obstacles.push_back(obstacle);
    }
    return result;
  }

 private:
  /// A form, and the class that it founded.
  using Id = std::uint32_t;
  using Bindings = absl::InlinedVector<Id, 6>;
  static constexpr Id no_class = std::numeric_limits<Id>::max();

  /// `head` is a constructor as a constant, or with no children any term that no axiom looks into.
  using Form = std::pair<Term, absl::InlinedVector<Id, 3>>;
  struct Obstacle {
    Id blocked;
    Id other;
    Term wanted;
  };
  /// What is still to be matched, as a list on the call stack.
  struct Goals {
    Term pattern;
    Id id;
    const Goals* next;
  };

  Id find(Id id) {
    while (parents_[id] != id) id = parents_[id] = parents_[parents_[id]];
    return id;
  }

  bool merge(Id a, Id b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

  Id add(Form form) {
    for (Id& child : form.second) child = find(child);
    const auto [entry, is_new] = known_.try_emplace(form, static_cast<Id>(forms_.size()));
    if (!is_new) return entry->second;
    std::uint8_t traits = form.first.is_ground() ? 0 : may_be_undefined_(form.first) ? open | partial : open;
    for (const Id child : form.second) traits |= traits_[child];
    traits_.push_back(traits);
    parents_.push_back(entry->second);
    forms_.push_back(std::move(form));
    return entry->second;
  }

  Id add_term(Term term) {
    absl::flat_hash_map<Term, Id> added;
    for (std::vector<Term> pending{term}; !pending.empty(); poller_.poll()) {
      const Term next = pending.back();
      const bool is_atom = next != term && (!axioms_.mentions(next) || axioms_.is_shallow);
      Form form{is_atom ? next : next.top(), {}};
      const std::size_t height = pending.size();
      for (const Term argument : is_atom ? std::span<const Term>() : next.arguments()) {
        if (const auto found = added.find(argument); found != added.end()) {
          form.second.push_back(found->second);
        } else {
          pending.push_back(argument);
        }
      }
      if (pending.size() != height) continue;
      added[next] = add(std::move(form));
      pending.pop_back();
    }
    return added.at(term);
  }

  Id instantiate(Term pattern, const Bindings& bindings) {
    if (pattern.is_variable()) return bindings[pattern.variable_index()];
    Form form{pattern.top(), {}};
    for (const Term argument : pattern.arguments()) form.second.push_back(instantiate(argument, bindings));
    return add(std::move(form));
  }

  /// Merges the classes of forms that have become equal, and lists each class's distinct forms.
  void rebuild() {
    for (bool merged = true; merged;) {
      merged = false;
      known_.clear();
      members_.assign(forms_.size(), {});
      for (const Id id : polled_below(forms_.size(), poller_)) {
        for (Id& child : forms_[id].second) child = find(child);
        const auto [entry, is_new] = known_.try_emplace(forms_[id], id);
        if (is_new) members_[find(id)].push_back(id);
        merged = merge(entry->second, id) || merged;
      }
      spent_ += forms_.size();
    }
  }

  /// One round of every axiom on every class. Says whether it added anything.
  bool mutate() {
    obstacles_.clear();
    std::vector<std::pair<Id, Id>> equal;
    const auto classes = static_cast<Id>(members_.size());
    for (Id id = 0; id < classes; ++id) {
      // An axiom is never applied to a lone variable: that would only write the variable another way.
      if (members_[id].empty() || forms_[id].first.is_variable()) continue;
      for (const AxiomSet::Mutation& mutation : axioms_.mutations) {
        Bindings bindings(mutation.variables, no_class);
        const Goals whole{mutation.from, id, nullptr};
        match(&whole, bindings, [&] { equal.emplace_back(id, instantiate(mutation.to, bindings)); });
      }
    }
    bool changed = false;
    for (const auto& [a, b] : equal) changed = merge(a, b) || changed;
    return changed;
  }

  void match(const Goals* goals, Bindings& bindings, const std::function<void()>& found) {
    if (++spent_ >= effort_) return;
    poller_.poll();
    if (goals == nullptr) return found();
    const auto [pattern, id, next] = *goals;
    if (pattern.is_variable()) {
      Id& bound = bindings[pattern.variable_index()];
      if (bound == no_class) {
        bound = id;
        match(next, bindings, found);
        bound = no_class;
      } else if (bound == id && (traits_[id] & partial) == 0) {
        match(next, bindings, found);
      } else if ((traits_[id] | traits_[bound]) != 0) {
        obstacles_.push_back({id, bound, {}});
      }
      return;
    }
    if (forms_[id].first.is_variable()) obstacles_.push_back({id, no_class, pattern.top()});
    for (const Id form : members_[id]) {
      if (forms_[form].first != pattern.top()) continue;
      const auto children = forms_[form].second;
      absl::InlinedVector<Goals, 3> parts(children.size());
      for (std::size_t i = 0; i < parts.size(); ++i)
        parts[i] = {pattern[i], children[i], i + 1 < parts.size() ? &parts[i + 1] : next};
      match(parts.empty() ? next : parts.data(), bindings, found);
    }
  }

  Term write(const Form& form, const std::vector<Term>& least) {
    poller_.poll();
    absl::InlinedVector<Term, 3> arguments;
    for (const Id child : form.second) arguments.push_back(least[child]);
    return arguments.empty() ? form.first : terms_.make(form.first.symbol(), arguments);
  }

  /// For each class, its term of least height, and among those the first in the order of terms.
  std::vector<Term> least_terms() {
    std::vector<std::vector<Id>> users(forms_.size());
    std::vector<std::size_t> missing(forms_.size());
    std::vector<Id> ready;
    for (const std::vector<Id>& members : members_) {
      for (const Id form : polled(members, poller_)) {
        missing[form] = forms_[form].second.size();
        for (const Id child : forms_[form].second) users[child].push_back(form);
        if (missing[form] == 0) ready.push_back(form);
      }
    }
    std::vector<Term> least(forms_.size());
    std::vector<std::size_t> heights(forms_.size());
    for (std::size_t height = 1; !ready.empty(); ++height) {
      for (const Id form : std::exchange(ready, {})) {
        const Id id = find(form);
        if (heights[id] != 0 && heights[id] < height) continue;
        const Term written = write(forms_[form], least);
        if (heights[id] == 0 || TermLess()(written, least[id])) least[id] = written;
        if (std::exchange(heights[id], height) != 0) continue;
        for (const Id user : users[id])
          if (--missing[user] == 0) ready.push_back(user);
      }
    }
    return least;
  }

  static constexpr std::uint8_t open = 1;     // Holds a variable.
  static constexpr std::uint8_t partial = 2;  // Holds one that may be undefined.

  const AxiomSet& axioms_;
  TermStore& terms_;
  const std::function<bool(Term)>& may_be_undefined_;
  Poller& poller_;
  std::vector<Form> forms_;
  std::vector<Id> parents_;
  std::vector<std::uint8_t> traits_;
  std::vector<std::vector<Id>> members_;
  absl::flat_hash_map<Form, Id> known_;
  std::vector<Obstacle> obstacles_;
  std::uint64_t effort_ = 0;
  std::uint64_t spent_ = 0;
};

}  // namespace

TermClass find_class(const AxiomSet& axioms, TermStore& terms, Term term, std::uint64_t effort,
                     const std::function<bool(Term)>& may_be_undefined, Poller& poller) {
  return ClassGraph(axioms, terms, may_be_undefined, poller).run(term, effort);
}

}  // namespace retort
