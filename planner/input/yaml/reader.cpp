#include "planner/input/yaml/reader.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/format.h>

#include "planner/input/yaml/actions.hpp"
#include "planner/input/yaml/blocksworld.hpp"
#include "planner/input/yaml/facts.hpp"
#include "planner/input/yaml/habits.hpp"
#include "planner/input/yaml/misspellings.hpp"
#include "planner/input/yaml/numerals.hpp"
#include "planner/input/yaml/strays.hpp"

namespace retort::planner {
namespace {

void allow_domain_keys(const yaml::Node& domain) {
  domain.allow_keys({"name", "actions", "objects"}, "a domain");
}

class ProblemReader {
 public:
  ProblemReader(const yaml::Node& problem, const Source& file, Context& context)
      : problem_(problem),
        file_(file),
        context_(context),
        lexicon_(description_, context.diagnostics),
        types_(lexicon_, true) {}

  Description read() && {
    problem_.allow_keys({"name", "domain", "objects", "actions", "initial", "goal", "exact"}, "a problem");
    read_settings();
    const yaml::Node domain = read_domain();
    std::vector<const yaml::Node*> actions;
    for (const yaml::Node* part : {&domain, &problem_}) {
      if (const yaml::Node* objects = part->find("objects")) types_.read(*objects);
      if (const yaml::Node* map = part->find_optional("actions")) actions.push_back(map);
    }
    if (actions.empty()) refuse(start(), "a problem needs 'actions', or a 'domain' such as blocksworld");
    description_.is_blocksworld = has_towers_ && actions.size() == 1;
    description_.initial = read_situation("initial", true);
    description_.goal = read_situation("goal", description_.exact);
    description_.goal_span = problem_.find("goal")->span;
    if (description_.is_blocksworld) check_blocks(description_, context_.diagnostics);
    read_actions(actions, lexicon_, types_, context_);
    context_.diagnostics.raise_errors();
    warn_if_goal_is_blank();
    if (!description_.is_blocksworld) warn_of_slips();
    return std::move(description_);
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
    warn_of_misspellings(description_, types_.declared(), context_);
    warn_of_strays(description_, types_.declared(), context_);
    warn_of_false_numerals(description_, types_.declared(), context_);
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

    std::filesystem::path path = std::filesystem::path(file_.name).parent_path() / name.text();
    if (path == "-") path = "./-";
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
    if (node == nullptr)
      refuse(start(), fmt::format("a problem needs '{0}'; for no facts, write '{0}: []'", key));
    std::vector<Fact> facts;
    const auto is_list = [](const yaml::Node& item) { return item.kind == yaml::Node::Kind::list; };
    if (std::ranges::none_of(node->items, is_list)) {
      for (const Phrase& phrase :
           polled(read_facts(*node, key, max_count, context_.diagnostics), context_.budget))
        facts.push_back(lexicon_.fact(phrase));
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

  void add_tower(const yaml::Node& tower, bool is_whole, std::vector<Fact>& facts) {
    std::optional<NameId> below;
    for (const yaml::Item& item : polled(yaml::items_of(tower, "a tower"), context_.budget)) {
      if (item.count) refuse(item.count->span(), "blocks are not counted: each has a name of its own");
      const NameId block = lexicon_.object(item.text);
      const Span span = item.text.span();
      facts.push_back(below ? fact("on", {block, *below}, span) : fact("table", {block}, span));
      below = block;
    }
    if (is_whole && below) facts.push_back(fact("clear", {*below}, facts.back().span));
  }

  Fact fact(const std::string& predicate, std::vector<NameId> arguments, Span span) {
    return {lexicon_.predicate(predicate, arguments.size(), span), std::move(arguments), 1, span};
  }

  const yaml::Node& problem_;
  const Source& file_;
  Context& context_;
  Description description_;
  Lexicon lexicon_;
  ObjectTypes types_;
  bool has_towers_ = false;
};

}  // namespace

Description read_yaml_problem(const yaml::Node& problem, const Source& file, Context& context) {
  return ProblemReader(problem, file, context).read();
}

bool is_yaml_domain(const yaml::Node& root) {
  return root.find("actions") != nullptr && root.find("initial") == nullptr && root.find("goal") == nullptr;
}

Description read_yaml_domain(const yaml::Node& domain, Context& context) {
  allow_domain_keys(domain);
  Description description;
  Lexicon lexicon(description, context.diagnostics);
  ObjectTypes types(lexicon, false);
  if (const yaml::Node* objects = domain.find("objects")) types.read(*objects);
  read_actions(std::array{domain.find("actions")}, lexicon, types, context);
  context.diagnostics.raise_errors();
  return description;
}

}  // namespace retort::planner
