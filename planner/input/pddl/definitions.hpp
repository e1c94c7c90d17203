// Finds the `(define (domain ...))` and the `(define (problem ...))` in some files, and sorts their sections.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/base/context.hpp"
#include "planner/input/pddl/sexpression.hpp"

namespace retort::planner {

class Definitions {
 public:
  /// The files may come in either order, and one may hold both. Warns of missing or unknown requirements.
  Definitions(std::span<const Source* const> files, Context& context);

  const std::optional<Sexpression>& domain() const { return domain_; }
  const std::optional<Sexpression>& problem() const { return problem_; }
  std::string_view problem_name() const;

  /// The sections that start with the keyword, those of the domain first.
  std::vector<const Sexpression*> sections(std::string_view keyword) const;
  /// Null if there is none. Refuses a second.
  const Sexpression* section(std::string_view keyword) const;

 private:
  void add(Sexpression definition);
  void check_requirements(Diagnostics& diagnostics) const;
  void check_domain_name(Diagnostics& diagnostics) const;

  std::optional<Sexpression> domain_;
  std::optional<Sexpression> problem_;
};

}  // namespace retort::planner
