#include "planner/input/pddl/definitions.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "planner/input/pddl/unsupported.hpp"

namespace retort::planner {
namespace {

const Sexpression& name_of(const Sexpression& definition) {
  return definition.items[1].items[1];
}

void check_sections(const Sexpression& definition, bool is_domain) {
  const std::vector<std::string> keywords =
      is_domain ? std::vector<std::string>{":requirements", ":types",    ":constants", ":predicates",
                                           ":functions",    ":timeless", ":action",    ":derived"}
                : std::vector<std::string>{":domain", ":requirements", ":objects", ":init",
                                           ":goal",   ":metric",       ":length"};
  for (const Sexpression& section : definition.operands().subspan(1)) {
    if (section.word.starts_with(':')) {
      refuse(section.span, fmt::format("'{}' stands outside any section; is there a ')' too many before it?",
                                       section.word));
    }
    const std::string head = section.expect_list("a section").head();
    if (std::ranges::count(keywords, head) != 0) continue;
    refuse_if_unsupported(section);
    refuse(section.span, fmt::format("a {} has no section '{}'{}", is_domain ? "domain" : "problem", head,
                                     suggestion(head, keywords)));
  }
}

}  // namespace

Definitions::Definitions(std::span<const Source* const> files, Context& context) {
  for (const Source* file : files) {
    std::vector<Sexpression> items = read_sexpressions(*file, context);
    std::erase_if(items, [](const Sexpression& item) { return item.head() == "in-package"; });
    if (items.empty()) refuse({file}, "this file holds no PDDL");
    for (Sexpression& item : items) add(std::move(item));
  }
  check_requirements(context.diagnostics);
  check_domain_name(context.diagnostics);
}

std::string_view Definitions::problem_name() const {
  return problem_ ? name_of(*problem_).word : "";
}

std::vector<const Sexpression*> Definitions::sections(std::string_view keyword) const {
  std::vector<const Sexpression*> found;
  for (const auto* definition : {&domain_, &problem_}) {
    if (!*definition) continue;
    for (const Sexpression& item : (*definition)->items) {
      if (item.head() == keyword) found.push_back(&item);
    }
  }
  return found;
}

const Sexpression* Definitions::section(std::string_view keyword) const {
  const std::vector<const Sexpression*> found = sections(keyword);
  if (found.size() > 1) refuse(found[1]->span, fmt::format("this is a second '{}'", keyword));
  return found.empty() ? nullptr : found.front();
}

void Definitions::add(Sexpression definition) {
  if (definition.head().starts_with(':')) {
    refuse(definition.span, "this section stands outside the 'define'; is there a ')' too many before it?");
  }
  const std::string kind = definition.operands().empty() ? "" : definition.items[1].head();
  if (definition.head() != "define" || (kind != "domain" && kind != "problem")) {
    refuse(definition.span, "expected (define (domain NAME) ...) or (define (problem NAME) ...)");
  }
  definition.items[1].expect_operands(1);
  name_of(definition).expect_word("a name");
  std::optional<Sexpression>& place = kind == "domain" ? domain_ : problem_;
  if (place)
    refuse(definition.span, fmt::format("this is a second {}; a task is one domain and one problem", kind));
  check_sections(definition, kind == "domain");
  place = std::move(definition);
}

/// What is used decides what is read, so a requirement is never a reason to refuse.
void Definitions::check_requirements(Diagnostics& diagnostics) const {
  const std::vector<std::string> known = {":strips",
                                          ":typing",
                                          ":negative-preconditions",
                                          ":equality",
                                          ":action-costs",
                                          ":disjunctive-preconditions",
                                          ":existential-preconditions",
                                          ":universal-preconditions",
                                          ":quantified-preconditions",
                                          ":conditional-effects",
                                          ":adl",
                                          ":derived-predicates",
                                          ":fluents",
                                          ":numeric-fluents"};
  const std::vector<const Sexpression*> lists = sections(":requirements");
  // A domain with no requirements is plain STRIPS, and other planners may hold it to that.
  if (lists.empty() && !(sections(":types").empty() && sections(":functions").empty()))
    diagnostics.warn(domain_->items[1].span, "the domain declares no :requirements, but is not plain STRIPS");
  for (const Sexpression* list : lists) {
    for (const Sexpression& requirement : list->operands()) {
      const std::string key = requirement.expect_word("a requirement").key();
      if (std::ranges::count(known, key) != 0) continue;
      if (const std::string nearest = suggestion(key, known); !nearest.empty()) {
        diagnostics.warn(requirement.span,
                         fmt::format("there is no requirement '{}'{}", requirement.word, nearest));
      }
    }
  }
}

void Definitions::check_domain_name(Diagnostics& diagnostics) const {
  const Sexpression* named = section(":domain");
  if (named == nullptr || !domain_) return;
  named->expect_operands(1);
  if (named->items[1].expect_word("a name").key() == name_of(*domain_).key()) return;
  diagnostics.warn(named->items[1].span,
                   fmt::format("the problem is for the domain '{}', but this domain is '{}'",
                               named->items[1].word, name_of(*domain_).word));
}

}  // namespace retort::planner
