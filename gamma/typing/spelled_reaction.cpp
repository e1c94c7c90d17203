#include "gamma/typing/spelled_reaction.hpp"

#include <map>
#include <memory>

#include <fmt/format.h>

#include "engine/language/syntax/binding.hpp"
#include "gamma/input/function_names.hpp"
#include "gamma/typing/constants.hpp"
#include "theories/compile.hpp"

namespace retort::gamma {
namespace {

class Speller {
 public:
  Speller(const Description& description, const Vocabulary& vocabulary, Names& names, Context& context)
      : description_(description),
        vocabulary_(vocabulary),
        names_(names),
        context_(context),
        constants_(constants_of(description)) {}

  SpelledReaction spell(const WrittenReaction& written) {
    SpelledReaction reaction{&written};
    variables_.clear();
    spell_out(written.replace, reaction.patterns);
    reaction.replaced = reaction.patterns.size();
    spell_out(written.keep, reaction.patterns);
    if (reaction.patterns.empty())
      refuse(written.span,
             fmt::format("the reaction '{}' has no pattern: give it 'replace' or 'keep'", written.name));
    walk_each(reaction.patterns, [&](Expression& part) { read_pattern(part, reaction); });
    reaction.conditions = written.conditions;
    spell_out(written.by, reaction.products);
    for (Expressions* expressions : {&reaction.conditions, &reaction.products})
      for (Expression& expression : *expressions) resolve(expression, reaction);
    check_quoted_words(reaction);
    return reaction;
  }

 private:
  void spell_out(const std::vector<Listed>& all, Expressions& spelled) {
    for (const Listed& listed : all) {
      const Constants::Extent extent = listed.count || listed.last ? extent_of(listed) : Constants::Extent();
      if (spelled.size() + extent.count * extent.length() > widest_reaction)
        refuse(listed.value.span,
               fmt::format("a reaction may have at most {0} patterns and {0} products", widest_reaction));
      for (std::int64_t n = extent.first; n <= extent.last && extent.count > 0; ++n) {
        const Expression number{Syntax::integer, std::to_string(n), {}, listed.value.span};
        spelled.insert(spelled.end(), extent.count, listed.last ? number : listed.value);
      }
    }
  }

  Constants::Extent extent_of(const Listed& listed) {
    constexpr std::string_view complaint =
        "is not a parameter, as it must be in a reaction's count or range; to make a varying number of "
        "elements, let a reaction count down";
    Diagnostics found;
    if (listed.count) check_names(*listed.count, constants_, {}, complaint, found);
    if (listed.last) {
      check_names(listed.value, constants_, {}, complaint, found);
      check_names(*listed.last, constants_, {}, complaint, found);
    }
    found.raise_errors();
    if (!program_) program_ = compile_quietly(vocabulary_.module, context_, Prelude::whole);
    return Constants(*program_, context_.budget).extent(listed);
  }

  void read_pattern(Expression& part, SpelledReaction& reaction) {
    if (part.kind == Syntax::call || syntax::is_function_form(part))
      refuse(part.span, "a pattern cannot compute: put a variable here, and test it in 'if'");
    if (part.kind != Syntax::name) return;
    if (part.text == "_") part.text = names_.fresh("any");
    if (!variables_.insert(part.text).second) return;
    reaction.variables.push_back(part.text);
    if (description_.parameter(part.text) != nullptr)
      context_.diagnostics.warn(
          part.span, fmt::format("in a pattern, '{0}' is a new variable and hides the parameter; to meet the "
                                 "parameter's value, write another variable here and 'if: ... == {0}'",
                                 part.text));
  }

  void resolve(Expression& expression, const SpelledReaction& reaction) {
    mark_function_names(expression, description_, variables_, context_);
    check_names(
        expression, constants_, variables_,
        fmt::format("is in no pattern of the reaction '{}', and is not a parameter", reaction.written->name),
        context_.diagnostics);
    syntax::walk_free(expression, [&](Expression& part) {
      if (part.kind != Syntax::name || variables_.contains(part.text)) return;
      const Parameter* meant = description_.parameter(part.text);
      if (meant != nullptr && is_literal(meant->value))
        part = {meant->value.kind, meant->value.text, {}, part.span};
    });
  }

  /// YAML takes the quotes off `replace: "the"`, which leaves a variable that fits anything.
  void check_quoted_words(const SpelledReaction& reaction) {
    std::map<std::string, int> uses;
    for (const Expressions* expressions : {&reaction.patterns, &reaction.conditions, &reaction.products})
      walk_each(*expressions,
                [&](const Expression& part) { uses[part.text] += part.kind == Syntax::name ? 1 : 0; });
    const WrittenReaction& written = *reaction.written;
    for (const auto* items : {&written.replace, &written.keep, &written.by}) {
      for (const Listed& item : *items) {
        const std::string& word = item.value.text;
        if (item.quoted && item.value.kind == Syntax::name && uses[word] == 1 && !constants_.contains(word))
          context_.diagnostics.warn(
              item.value.span,
              fmt::format(R"(these quotes are YAML's, so {0} is a variable; the string is written '"{0}"')",
                          word));
      }
    }
  }

  const Description& description_;
  const Vocabulary& vocabulary_;
  Names& names_;
  Context& context_;
  const NameSet constants_;
  NameSet variables_;                 // Of the reaction at hand.
  std::unique_ptr<Program> program_;  // Of the vocabulary alone, for counts and ranges.
};

}  // namespace

std::vector<SpelledReaction> spell_reactions(const Description& description, const Vocabulary& vocabulary,
                                             Names& names, Context& context) {
  Speller speller(description, vocabulary, names, context);
  std::vector<SpelledReaction> reactions;
  for (const WrittenReaction& written : description.reactions)
    context.attempt([&] { reactions.push_back(speller.spell(written)); });
  context.diagnostics.raise_errors();
  return reactions;
}

}  // namespace retort::gamma
