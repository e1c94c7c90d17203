// A YAML problem's objects and their types, and the facts by which a rule asks for an object of a type.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/base/yaml/yaml.hpp"
#include "planner/input/yaml/lexicon.hpp"

namespace retort::planner {

class ObjectTypes {
 public:
  /// In a domain that is read alone, a type may have no objects yet.
  ObjectTypes(Lexicon& lexicon, bool has_problem) : lexicon_(lexicon), has_problem_(has_problem) {}

  /// The value of `objects`, in the problem or its domain.
  void read(const yaml::Node& objects);
  /// Makes the variable range over the type. The initial situation and the goal must be read by now.
  void restrict(Schema& action, std::size_t variable, const Excerpt& type);
  /// Makes a variable that no stored fact binds range over all objects, and over what the action's needed
  /// derived facts may follow for.
  void range_over_all(Schema& action, std::size_t variable, std::span<const Formula> derived_needs,
                      Span where);

  /// The predicate that holds of the type's objects, for a quantifier. Those of `object` are all that are
  /// declared, or else all that the initial situation and the goal mention.
  PredicateId test_for(const std::string& type, Span where);

  const std::vector<NameId>& declared() const { return declared_; }

 private:
  /// An argument of a predicate.
  using Place = std::pair<PredicateId, std::size_t>;

  struct Extent {
    std::vector<NameId> members;
    std::optional<PredicateId> test;  // Made when first asked for.
  };
  /// What the initial situation and the goal mention.
  struct Mentioned {
    std::vector<NameId> names;
    std::map<Place, std::vector<NameId>> values;
    std::set<Place> with_integers;
  };

  std::vector<NameId> read_members(const yaml::Node& list);
  const Mentioned& mentioned();
  std::set<Place> integer_places(const Schema& action, std::size_t variable);
  void add_places(const Formula& formula, std::size_t variable, std::set<Place>& places) const;
  Extent& all_objects(std::set<Place> places);
  void require(Schema& action, std::size_t variable, const std::string& type, Extent& extent, Span where);
  PredicateId test_of(Extent& extent, const std::string& type, Span where);
  [[noreturn]] void refuse_unknown(const std::string& type, Span where) const;

  Lexicon& lexicon_;
  bool has_problem_;
  bool is_declared_ = false;
  std::vector<NameId> declared_;
  std::map<std::string, Extent> types_;
  std::map<std::string, Extent> ranges_;
  std::map<std::set<Place>, Extent> all_objects_;  // By the places whose values count as objects.
  std::optional<Mentioned> mentioned_;
};

}  // namespace retort::planner
