#include "planner/input/yaml/reader.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/format.h>

#include "engine/base/source/reading.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/input/yaml/actions.hpp"
#include "planner/input/yaml/blocksworld.hpp"
#include "planner/input/yaml/constants.hpp"
#include "planner/input/yaml/extents.hpp"
#include "planner/input/yaml/facts.hpp"
#include "planner/input/yaml/habits.hpp"
#include "planner/input/yaml/misspellings.hpp"
#include "planner/input/yaml/numerals.hpp"
#include "planner/input/yaml/statements.hpp"
#include "planner/input/yaml/strays.hpp"
#include "planner/input/yaml/tables.hpp"
#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

using Parts = std::span<const yaml::Node* const>;

void allow_domain_keys(const yaml::Node& domain) {
  domain.allow_keys({"name", "description", "actions", "objects", "parameters", "derived", "always", "never"},
                    "a domain");
}

/// The values of a key in the domain and in the problem.
std::vector<const yaml::Node*> under(std::string_view key, Parts parts) {
  std::vector<const yaml::Node*> values;
  for (const yaml::Node* part : parts)
    if (const yaml::Node* value = part->find_optional(key)) values.push_back(value);
  return values;
}

void read_declarations(Parts parts, const Overrides& overrides, Lexicon& lexicon, ObjectTypes& types,
                       Context& context) {
  read_parameters(under("parameters", parts), overrides.settings, lexicon, context.sources);
  for (const yaml::Node* derived : under("derived", parts)) declare_derived(*derived, lexicon);
  for (const yaml::Node* part : parts)
    if (const yaml::Node* objects = part->find("objects")) types.read(*objects);
}

void read_rules(Parts parts, Lexicon& lexicon, ObjectTypes& types, Context& context) {
  for (const yaml::Node* derived : under("derived", parts)) read_derived(*derived, lexicon, types, context);
  read_actions(under("actions", parts), lexicon, types, context);
  for (const std::string_view key : {"always", "never"})
    for (const yaml::Node* list : under(key, parts)) read_constraints(*list, key, lexicon, types, context);
}

class ProblemReader {
 public:
  ProblemReader(const yaml::Node& problem, const Source& file, const Overrides& overrides, Context& context)
      : problem_(problem),
        file_(file),
        overrides_(overrides),
        context_(context),
        lexicon_(description_, context),
        types_(lexicon_, true) {}

  Description read() && {
    problem_.allow_keys({"name", "description", "domain", "parameters", "tables", "objects", "derived",
                         "actions", "always", "never", "initial", "goal", "exact"},
                        "a problem");
    read_settings();
    const yaml::Node domain = read_domain();
    const std::array parts{&domain, &problem_};
    read_declarations(parts, overrides_, lexicon_, types_, context_);
    if (under("actions", parts).empty())
      refuse(start(), "a problem needs 'actions', or a 'domain' such as blocksworld");
    description_.initial = read_situation("initial", true);
    const std::vector<TableUse> tables = read_tables();
    description_.goal = read_situation("goal", description_.exact);
    description_.goal_span = problem_.find("goal")->span;
    const auto has = [&](std::string_view key) { return !under(key, parts).empty(); };
    const bool has_blocks_only = has_towers_ && under("actions", parts).size() == 1 &&
                                 goal_conditions_.empty() && !has("derived") && !has("always") &&
                                 !has("never");
    if (has_blocks_only) check_blocks(description_, context_.diagnostics);
    read_rules(parts, lexicon_, types_, context_);
    for (const yaml::Item& item : goal_conditions_) read_goal_condition(item, lexicon_, types_, context_);
    context_.diagnostics.raise_errors();
    for (const TableUse& table : tables) check_width(table, description_);
    for (const std::string& input : overrides_.inputs) refuse_if_idle(input);
    make_plain_if_possible(description_);
    description_.is_blocksworld = has_blocks_only && description_.is_plain;
    warn_if_goal_is_blank();
    if (!has_blocks_only) warn_of_slips();
    bind_by_extents(description_, context_.budget);
    return std::move(description_);
  }

  std::vector<std::string> parameters() && {
    const yaml::Node domain = read_domain();
    std::vector<std::string> names;
    for (const yaml::Node* map : under("parameters", std::array{&domain, &problem_}))
      for (const yaml::Node::Entry& entry : map->entries) names.push_back(entry.key.text());
    return names;
  }

 private:
  Span start() const { return problem_.span.source != nullptr ? problem_.span : Span{&file_}; }

  /// `[]` and `{}` say that no facts are meant.
  void warn_if_goal_is_blank() {
    const yaml::Node& goal = *problem_.find("goal");
    const auto is_blank = [](const yaml::Node& node) {
      return node.kind == yaml::Node::Kind::empty ||
             (node.kind == yaml::Node::Kind::scalar &&
              node.scalar.text().find_first_not_of(" \t\n") == std::string::npos);
    };
    if (!is_blank(goal) && (goal.items.empty() || !std::ranges::all_of(goal.items, is_blank))) return;
    const auto entry =
        std::ranges::find(problem_.entries, &goal, [](const auto& each) { return &each.value; });
    context_.diagnostics.warn(
        entry->key.span(),
        fmt::format("the goal is empty, so {}; if that is meant, write 'goal: []'",
                    description_.exact ? "a plan must use up every fact" : "it is reached in no steps"));
  }

  void warn_of_slips() {
    warn_of_habits(description_, context_);
    const std::optional<Description> flat =
        description_.is_plain ? std::nullopt : std::optional(flattened(description_));
    const Description& lists = flat ? *flat : description_;
    warn_of_misspellings(lists, types_.declared(), context_);
    warn_of_strays(lists, types_.declared(), context_);
    warn_of_false_numerals(lists, types_.declared(), context_);
  }

  /// The table that it was meant to replace would serve in its place.
  void refuse_if_idle(const std::string& input) const {
    const std::string name = input.substr(0, input.find('='));
    const PredicateUses uses(description_);
    std::vector<std::string> asked;
    for (PredicateId id = 0; id < description_.predicates.size(); ++id)
      if (uses.is_asked[id]) asked.push_back(description_.predicates[id].name);
    const yaml::Node* tables = problem_.find_optional("tables");
    if (std::ranges::count(asked, name) != 0 || (tables != nullptr && tables->find(name) != nullptr)) return;
    refuse(Excerpt(context_.sources.add("--input", input)).span(),
           fmt::format("the problem has no table or fact '{}'{}", name, suggestion(name, asked)));
  }

  std::vector<TableUse> read_tables() {
    std::vector<TableSource> sources;
    if (const yaml::Node* tables = problem_.find_optional("tables")) {
      for (const auto& [predicate, file] : tables->as_map("'tables'"))
        sources.push_back({predicate, path_beside(file_, file.as_text("a table's file").text()), file.span});
    }
    std::vector<TableSource> given;
    for (const std::string& input : overrides_.inputs) {
      const Excerpt text(context_.sources.add("--input", input));
      const std::size_t equals = input.find('=');
      if (equals == std::string::npos)
        refuse(text.span(), "expected name=FILE, as in --input road=roads.csv");
      given.push_back({text.slice(0, equals), input.substr(equals + 1), text.span()});
      std::erase_if(sources,
                    [&](const TableSource& own) { return own.predicate.text() == input.substr(0, equals); });
    }
    std::ranges::move(given, std::back_inserter(sources));
    std::vector<TableUse> uses;
    for (const TableSource& source : sources)
      if (const auto use = read_table(source, overrides_.header, lexicon_, context_)) uses.push_back(*use);
    return uses;
  }

  void read_settings() {
    const yaml::Node* name = problem_.find("name");
    if (name != nullptr && name->kind != yaml::Node::Kind::empty)
      description_.title = name->as_text("'name'").text();
    if (const yaml::Node* exact = problem_.find_optional("exact"))
      description_.exact = exact->as_boolean("'exact'");
  }

  yaml::Node read_domain() {
    const yaml::Node* node = problem_.find_optional("domain");
    if (node == nullptr) return {};
    const Excerpt& name = node->as_text("'domain'");
    has_towers_ = same_word(name.text(), blocksworld_name);
    if (has_towers_) return yaml::read(context_.sources.add("<blocksworld>", blocksworld_domain), context_);

    const std::filesystem::path path = path_beside(file_, name.text());
    if (path.extension() == ".pddl") refuse(name.span(), "a PDDL domain needs a problem in PDDL too");
    if (std::error_code unknown; !path.has_extension() && !std::filesystem::exists(path, unknown)) {
      refuse(name.span(),
             fmt::format("'{}' is neither a file nor the built-in domain, blocksworld", name.text()));
    }
    yaml::Node domain = yaml::read(context_.sources.load(path, name.span()), context_);
    allow_domain_keys(domain);
    if (domain.find("actions") == nullptr)
      refuse(name.span(), fmt::format("'{}' has no 'actions'", name.text()));
    return domain;
  }

  /// Towers that make up a whole situation also say which blocks are clear, and that the hand is empty.
  std::vector<Fact> read_situation(std::string_view key, bool is_whole) {
    const yaml::Node* node = problem_.find(key);
    if (node == nullptr && key == "initial" && problem_.find_optional("tables") != nullptr) return {};
    if (node == nullptr)
      refuse(start(), fmt::format("a problem needs '{0}'; for no facts, write '{0}: []'", key));
    std::vector<Fact> facts;
    const auto is_list = [](const yaml::Node& item) { return item.kind == yaml::Node::Kind::list; };
    if (std::ranges::none_of(node->items, is_list)) {
      std::vector<yaml::Item> items = counted_items(*node, key);
      if (key == "goal") set_conditions_aside(items);
      for (const Phrase& phrase : polled(read_facts(items, key, context_.diagnostics), context_.budget))
        add_facts(phrase, lexicon_, facts);
      return facts;
    }
    for (const yaml::Node& tower : node->items) {
      if (is_list(tower) && !has_towers_)
        refuse(tower.span, "a list here is a tower, and needs 'domain: blocksworld'");
      if (!is_list(tower))
        refuse(tower.span, "a situation is either towers or facts; a tower is a list, as in [a]");
      add_tower(tower, is_whole, facts);
    }
    if (is_whole) facts.push_back(fact("empty", {}, node->span));
    return facts;
  }

  void set_conditions_aside(std::vector<yaml::Item>& items) {
    std::erase_if(items, [&](const yaml::Item& item) {
      context_.budget.check();
      const bool is_condition = is_goal_condition(item, lexicon_);
      if (is_condition) goal_conditions_.push_back(item);
      return is_condition;
    });
  }

  void add_tower(const yaml::Node& tower, bool is_whole, std::vector<Fact>& facts) {
    std::optional<NameId> below;
    for (const yaml::Item& item : polled(yaml::items_of(tower, "a tower", is_quoted_name), context_.budget)) {
      if (item.count) refuse(item.count->span(), "blocks are not counted: each has a name of its own");
      const Span span = item.text.span();
      for (const NameId block : constants_in(item.text, lexicon_)) {
        facts.push_back(below ? fact("on", {block, *below}, span) : fact("table", {block}, span));
        below = block;
      }
    }
    if (is_whole && below) facts.push_back(fact("clear", {*below}, facts.back().span));
  }

  Fact fact(const std::string& predicate, std::vector<NameId> arguments, Span span) {
    return {lexicon_.predicate(predicate, arguments.size(), span), std::move(arguments), 1, span};
  }

  const yaml::Node& problem_;
  const Source& file_;
  const Overrides& overrides_;
  Context& context_;
  Description description_;
  Lexicon lexicon_;
  ObjectTypes types_;
  bool has_towers_ = false;
  std::vector<yaml::Item> goal_conditions_;
};

}  // namespace

Description read_yaml_problem(const yaml::Node& problem, const Source& file, const Overrides& overrides,
                              Context& context) {
  return ProblemReader(problem, file, overrides, context).read();
}

std::vector<std::string> parameters_of(const yaml::Node& problem, const Source& file, Context& context) {
  return ProblemReader(problem, file, {}, context).parameters();
}

bool is_yaml_domain(const yaml::Node& root) {
  return root.find("actions") != nullptr && root.find("initial") == nullptr && root.find("goal") == nullptr;
}

Description read_yaml_domain(const yaml::Node& domain, Context& context) {
  allow_domain_keys(domain);
  Description description;
  Lexicon lexicon(description, context);
  ObjectTypes types(lexicon, false);
  read_declarations(std::array{&domain}, {}, lexicon, types, context);
  read_rules(std::array{&domain}, lexicon, types, context);
  context.diagnostics.raise_errors();
  make_plain_if_possible(description);
  return description;
}

}  // namespace retort::planner
