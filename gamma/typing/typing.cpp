#include "gamma/typing/typing.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include <absl/container/flat_hash_map.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gamma/typing/speller.hpp"

namespace retort::gamma {
namespace {

/// Elements that differ only in their literals have one type, so inference need see just one of them.
struct Samples {
  Expressions elements;
  std::vector<std::size_t> of_listed;
};

std::string form_of(const Expression& element) {
  std::string form;
  walk(element, [&](const Expression& part) {
    form += static_cast<char>('a' + static_cast<int>(part.kind));
    if (!is_literal(part))
      form += part.text + (part.open ? '|' : '/') + std::to_string(part.arguments.size());
  });
  return form;
}

Samples samples_of(const Description& description, Budget& budget) {
  Samples samples;
  absl::flat_hash_map<std::string, std::size_t> places;
  for (const Listed& listed : polled(description.multiset, budget)) {
    Expression element = as_expression(listed);
    for (Expression* range : ranges_in(element)) *range = numeral(0, range->span);
    const auto [place, is_new] = places.try_emplace(form_of(element), samples.elements.size());
    if (is_new) samples.elements.push_back(element);
    samples.of_listed.push_back(place->second);
  }
  return samples;
}

void check_constant_names(const Description& description, Diagnostics& diagnostics) {
  constexpr std::string_view complaint =
      "is not a parameter (a constructor starts with a capital, and a string stands in double quotes)";
  const NameSet constants = constants_of(description);
  for (const Parameter& parameter : description.parameters)
    check_names(parameter.value, constants, {}, complaint, diagnostics);
  for (const Listed& listed : description.multiset) {
    check_names(listed.value, constants, {}, complaint, diagnostics);
    if (listed.last) check_names(*listed.last, constants, {}, complaint, diagnostics);
    if (listed.count) check_names(*listed.count, constants, {}, complaint, diagnostics);
  }
}

/// Inference makes a field an Int if nothing fixes its type, as in `replace: word, by: Count(word, 1)`, and
/// takes `x ++ y` for lists. Where that leaves a pattern with nothing to meet, each type of element that
/// there is gets a try.
class Inference {
 public:
  Inference(const Vocabulary& vocabulary, std::span<const SpelledReaction> reactions,
            const Expressions& samples, const Names& names, Context& context)
      : vocabulary_(vocabulary), reactions_(reactions), samples_(samples), names_(names), context_(context) {
    try {
      infer();
    } catch (const Error& error) {
      throw with_types_of_data(error);
    }
    for (bool changed = true; std::exchange(changed, false);)
      for (std::size_t reaction = 0; reaction < reactions.size(); ++reaction) changed |= find_hint(reaction);
  }

  Signatures signatures;
  ElementTypes types;

 private:
  void infer() {
    Signatures found = infer_signatures(vocabulary_, reactions_, samples_, hints_, names_.inner(), context_);
    types = find_element_types(found, samples_, reactions_, context_.budget);
    signatures = std::move(found);
  }

  /// The data decides the types of fields, so an error in a reaction may be a clash with it.
  Error with_types_of_data(const Error& error) const {
    constexpr std::size_t most_notes = 10;
    std::vector<Diagnostic> diagnostics = error.diagnostics();
    try {
      infer_signatures(vocabulary_, reactions_, {}, {}, names_.inner(), context_);
      for (const syntax::Constructor& molecule :
           infer_signatures(vocabulary_, {}, samples_, {}, names_.inner(), context_).molecules) {
        if (molecule.fields.empty() || diagnostics.size() >= error.diagnostics().size() + most_notes)
          continue;
        const auto sample = std::ranges::find(samples_, molecule.name, &Expression::text);
        if (sample != samples_.end() && !sample->arguments.empty())
          diagnostics.emplace_back(sample->span,
                                   "the data has the form " + print(Type{molecule.name, molecule.fields}),
                                   Diagnostic::Severity::note);
      }
    } catch (const Error&) {
      return error;
    }
    return {error.kind(), std::move(diagnostics)};
  }

  bool find_hint(std::size_t reaction) {
    Meeting meeting = types.reactions[reaction];
    // A reaction that wraps any molecule in another would go on for ever, so that is the last guess.
    if (std::erase(meeting.offered, vocabulary_.molecule) > 0)
      meeting.offered.push_back(vocabulary_.molecule);
    for (const std::size_t pattern : meeting.unmet_patterns) {
      if (reactions_[reaction].patterns[pattern].kind == Syntax::constructor) continue;
      if (!tried_.emplace(reaction, pattern, meeting.offered.size()).second) continue;
      for (const Type& type : meeting.offered)
        if (try_hint({reaction, pattern, type})) return true;
    }
    return false;
  }

  bool try_hint(TypeHint hint) {
    constexpr std::size_t few_reactions = 8;
    const TypeHint alone{0, hint.pattern, hint.type};
    const std::span<const SpelledReaction> reaction = reactions_.subspan(hint.reaction, 1);
    hints_.push_back(std::move(hint));
    try {
      // Most guesses clash with the reaction itself, which is quicker to find without all the others.
      if (reactions_.size() > few_reactions)
        infer_signatures(vocabulary_, reaction, {}, {&alone, 1}, names_.inner(), context_);
      infer();
      return true;
    } catch (const Error&) {
      hints_.pop_back();
      return false;
    }
  }

  const Vocabulary& vocabulary_;
  std::span<const SpelledReaction> reactions_;
  const Expressions& samples_;
  const Names& names_;
  Context& context_;
  std::vector<TypeHint> hints_;
  std::set<std::tuple<std::size_t, std::size_t, std::size_t>> tried_;
};

void warn_of_meeting(const SpelledReaction& reaction, const Signature& signature, const Meeting& meeting,
                     Diagnostics& diagnostics) {
  const WrittenReaction& written = *reaction.written;
  if (meeting.passes_over_floats)
    diagnostics.warn(written.span, fmt::format("{} meets Int but not Float, since its whole numbers are Int; "
                                               "to meet Float, write them as in 2.0",
                                               written.title()));
  if (!meeting.meets_nothing) return;
  std::vector<std::string> offered;
  offered.reserve(meeting.offered.size());
  for (const Type& type : meeting.offered) offered.push_back(print(type));
  const std::string problem = written.title() + " can meet no element";
  const std::string found = fmt::format("the elements have the type{} {}", offered.size() > 1 ? "s" : "",
                                        fmt::join(offered, " and "));
  if (meeting.unmet_patterns.empty())
    return diagnostics.warn(written.span, fmt::format("{}: its patterns have the types {}, and {}", problem,
                                                      print(Type{{}, signature.patterns}), found));
  const std::size_t pattern = meeting.unmet_patterns.front();
  const std::string wanted = print(signature.patterns[pattern]);
  const bool mixes_numbers =
      wanted.find("Float") != std::string::npos && found.find("Int") != std::string::npos;
  diagnostics.warn(reaction.patterns[pattern].span,
                   fmt::format("{}: this pattern has the type {}, and {}{}", problem, wanted, found,
                               mixes_numbers ? "; toFloat makes a Float of an Int" : ""));
}

/// A constructor that nothing gives has a warning of its own.
void warn_of_idle_absences(const SpelledReaction& reaction, const Meeting& meeting,
                           Diagnostics& diagnostics) {
  for (std::size_t i = 0; i < reaction.absences.size() && !meeting.meets_nothing; ++i) {
    const Expression& pattern = reaction.absences[i].pattern;
    const auto is_idle = [&](const Signature& instance) { return instance.excluded[i].empty(); };
    if (pattern.kind == Syntax::constructor || !std::ranges::all_of(meeting.instances, is_idle)) continue;
    const std::string type = print(meeting.instances.front().absences[i]);
    diagnostics.warn(pattern.span,
                     fmt::format("this 'unless' never holds {} back: no element has its type, {}{}",
                                 reaction.written->title(), type,
                                 type == "Bool" ? "; a condition belongs under 'if'" : ""));
  }
}

std::vector<Step> counted_steps(const std::vector<WrittenStep>& written, Speller& speller) {
  std::vector<Step> steps;
  steps.reserve(written.size());
  for (const auto& [stage, times, body] : written)
    steps.push_back(
        {stage, times ? std::optional(speller.passes(*times)) : std::nullopt, counted_steps(body, speller)});
  return steps;
}

std::size_t place_of(const Type& type, std::vector<Type>& types) {
  const std::size_t place = std::ranges::find(types, type) - types.begin();
  if (place == types.size()) types.push_back(type);
  return place;
}

}  // namespace

Typing type_program(const Description& description, Context& context) {
  Typing typing{Names(description)};
  typing.vocabulary = vocabulary_of(description, typing.names, context.diagnostics);
  check_constant_names(description, context.diagnostics);
  Speller speller(description, typing.vocabulary, typing.names, context);
  for (const WrittenReaction& written : description.reactions)
    context.attempt([&] { typing.reactions.push_back(speller.spell(written)); });
  context.diagnostics.raise_errors();
  typing.steps = counted_steps(description.steps, speller);
  // With no element given, the program waits for `--input`, and nothing can be said of what it meets.
  const std::vector<bool> needs_no_warning = description.multiset.empty()
                                                 ? std::vector(typing.reactions.size(), true)
                                                 : warn_of_unmade_constructors(description, context);
  const Samples samples = samples_of(description, context.budget);
  Inference inference(typing.vocabulary, typing.reactions, samples.elements, typing.names, context);

  typing.molecules = std::move(inference.signatures.molecules);
  for (const std::size_t sample : samples.of_listed)
    typing.listed_types.push_back(place_of(inference.types.samples[sample], typing.types));

  for (std::size_t i = 0; i < typing.reactions.size(); ++i) {
    Meeting& meeting = inference.types.reactions[i];
    typing.has_idle_reaction |= meeting.meets_nothing;
    if (!needs_no_warning[i]) {
      warn_of_meeting(typing.reactions[i], inference.signatures.reactions[i], meeting, context.diagnostics);
      warn_of_idle_absences(typing.reactions[i], meeting, context.diagnostics);
    }
    for (const Signature& instance : typing.instances.emplace_back(std::move(meeting.instances))) {
      for (const auto* types : {&instance.patterns, &instance.products, &instance.absences})
        for (const Type& type : *types)
          if (!type.is_variable()) place_of(type, typing.types);
    }
  }
  return typing;
}

}  // namespace retort::gamma
