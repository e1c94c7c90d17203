// A YAML problem's objects and their types, and the facts by which a rule asks for an object of a type.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/yaml/yaml.hpp"
#include "planner/yaml/lexicon.hpp"

namespace retort::planner {

class ObjectTypes {
 public:
  /// In a domain that is read alone, a type may have no objects yet.
  ObjectTypes(Lexicon& lexicon, bool has_problem) : lexicon_(lexicon), has_problem_(has_problem) {}

  /// The value of `objects`, in the problem or its domain.
  void read(const yaml::Node& objects);
  /// Makes the variable range over the type. The initial situation and the goal must be read by now.
  void restrict(Schema& action, std::size_t variable, const Excerpt& type);
  /// Makes a variable that no fact binds range over all objects.
  void range_over_all(Schema& action, std::size_t variable, Span where);

  const std::vector<NameId>& declared() const { return declared_; }

 private:
  std::vector<NameId> read_members(const yaml::Node& list);
  std::vector<NameId> objects_for(const Schema& action, std::size_t variable) const;
  void require(Schema& action, std::size_t variable, const std::string& type, std::vector<NameId> members,
               Span where);

  Lexicon& lexicon_;
  bool has_problem_;
  bool is_declared_ = false;
  std::vector<NameId> declared_;
  std::map<std::string, std::vector<NameId>> types_;
  std::map<std::pair<std::string, std::vector<NameId>>, PredicateId> predicates_;
};

}  // namespace retort::planner
