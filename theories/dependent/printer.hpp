// Writes terms in the grammar of .cbpv files, under the names that the user gave.
#pragma once

#include <limits>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "theories/dependent/workspace.hpp"

namespace retort::dependent {

/// Different variables get different names, across all the terms that one printer writes.
class Printer {
 public:
  /// A term's text is cut short with `...` once it is `longest` bytes long.
  explicit Printer(Workspace& workspace, std::size_t longest = std::numeric_limits<std::size_t>::max())
      : workspace_(workspace), longest_(longest) {}

  std::string print(const Term& term);

 private:
  void name_variables(const Term& given);
  std::string unused_name(const std::string& wanted);
  void write(const Term& given);
  void write_operand(const Term& term);
  void write_pattern(std::string_view pattern, const Term& term);
  std::vector<std::string> write_names(const Term& binder);
  void write_body(const Term& binder, const std::vector<std::string>& names);

  Workspace& workspace_;
  std::size_t longest_;
  std::string text_;
  std::unordered_map<const Variable*, std::string> names_;
  std::unordered_set<const Node*> visited_;
  std::unordered_set<std::string> taken_;
  std::vector<std::string> binders_;
};

}  // namespace retort::dependent
