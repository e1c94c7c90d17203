// Warnings about variables that are legal, but probably not what the user meant.
#pragma once

#include <set>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/elaboration/inference.hpp"

namespace retort {

class SlipFinder {
 public:
  SlipFinder(const Program& program, Diagnostics& diagnostics)
      : program_(program), diagnostics_(diagnostics) {}

  /// `inference` is the one that made the rule, whose variables still have its numbers.
  void check(const Rule& rule, Inference& inference);
  void check_names(const Inference& inference);

 private:
  void warn_of_irregular(const std::vector<std::string>& names, std::size_t variable, Span where);
  bool looks_like_constant(const std::string& name, std::size_t variable, bool is_lone, Inference& inference);

  const Program& program_;
  Diagnostics& diagnostics_;
  /// A front end may make several rules of one text.
  std::set<std::pair<const Source*, std::uint32_t>> warned_;
};

}  // namespace retort
