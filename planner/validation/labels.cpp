#include "planner/validation/labels.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/terms/integer.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/pddl/sexpression.hpp"
#include "planner/input/yaml/phrase.hpp"
#include "theories/reactions/formulas/algebra.hpp"

namespace retort::planner {

namespace {

/// `2.5` or `1/3`.
std::optional<mpq_class> fraction_in(const std::string& word) {
  const std::size_t mark = word.find_first_of("./");
  if (mark == std::string::npos || !is_plain_integer(word.starts_with("-0.") ? "0" : word.substr(0, mark)) ||
      !is_digits(word.substr(mark + 1)))
    return std::nullopt;
  if (word[mark] == '.') return Decimal::parse(word).value().exactly({});
  const mpz_class below(word.substr(mark + 1), 10);
  return below == 0 ? std::nullopt : std::optional<mpq_class>(mpq_class(word.substr(0, mark)) / below);
}

}  // namespace

LabelReader::LabelReader(const Problem& problem) : problem_(problem) {
  for (const Action& action : problem.actions)
    actions_[key(problem.name_of(action))].push_back(action.labels[0].symbol());
  for (const Term object : problem.objects) objects_[key(problem.vocabulary.word(object.symbol()))] = object;
}

LabelReader::Reading LabelReader::read(const WrittenStep& step) const {
  const auto namesakes = actions_.find(key(step.name));
  if (namesakes == actions_.end()) {
    return {{}, fmt::format("there is no action '{}'{}", step.name, nearest_action(step.name))};
  }
  Reading reading;
  for (const Symbol action : namesakes->second) add_label(step, action, reading);
  return reading;
}

bool LabelReader::takes(const std::string& action, std::size_t arguments) const {
  const auto namesakes = actions_.find(key(action));
  return namesakes != actions_.end() && std::ranges::any_of(namesakes->second, [&](Symbol symbol) {
           return (*problem_.program)[symbol].type.parameters.size() == arguments;
         });
}

std::string LabelReader::nearest_action(const std::string& word) const {
  return nearest_key(key(word), actions_);
}

std::string LabelReader::key(const std::string& word) const {
  return problem_.vocabulary.notation() == Notation::pddl ? fold_case(word) : word;
}

void LabelReader::add_label(const WrittenStep& step, Symbol action, Reading& reading) const {
  const std::vector<Type>& parameters = (*problem_.program)[action].type.parameters;
  if (parameters.size() != step.arguments.size()) {
    reading.complaint = fmt::format("'{}' takes {}, but has {} here", step.name,
                                    counted(parameters.size(), "argument"), step.arguments.size());
    return;
  }
  std::vector<Term> arguments;
  for (const std::string& word : step.arguments) {
    const bool is_integer = parameters[arguments.size()].name == "Int";
    const std::optional<Term> value = argument(word, is_integer);
    if (!value) {
      reading.complaint =
          objects_.contains(key(word))
              ? fmt::format("'{}' cannot be argument {} of '{}'", word, arguments.size() + 1, step.name)
              : fmt::format("there is no object '{}'{}", word, nearest_key(key(word), objects_));
      return;
    }
    arguments.push_back(*value);
  }
  reading.labels.push_back(problem_.program->terms.make(action, arguments));
}

std::optional<Term> LabelReader::argument(const std::string& word, bool is_integer) const {
  auto object = objects_.find(key(word));
  const bool is_quoted = word.size() > 2 && word.starts_with('"') && word.ends_with('"');
  if (object == objects_.end() && !is_plain_integer(word))
    object = objects_.find(is_quoted ? word.substr(1, word.size() - 2) : in_quotes(word));
  if (object != objects_.end()) return is_integer ? std::nullopt : std::optional(object->second);
  if (const std::optional<mpq_class> fraction = fraction_in(word)) {
    if (fraction->get_den() == 1) return argument(fraction->get_num().get_str(), is_integer);
    return problem_.is_plain ? std::nullopt
                             : std::optional(formulas::Algebra(*problem_.background).fraction(*fraction));
  }
  TermStore& terms = problem_.program->terms;
  const std::optional<Term> integer = is_plain_integer(word) ? parse_integer(terms, word) : std::nullopt;
  if (!integer || is_integer) return integer;
  const std::optional<Symbol> number = problem_.vocabulary.number();
  return number ? std::optional(terms.make(*number, {*integer})) : std::nullopt;
}

}  // namespace retort::planner
