#include "gamma/input/quoted.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/base/yaml/brackets.hpp"
#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/lexer.hpp"
#include "gamma/input/listed.hpp"
#include "gamma/input/literals.hpp"

namespace retort::gamma {
namespace {

/// What a piece of the text, between commas, looks like.
enum class Form {
  prose,         ///< `to be`, `Tom and Jerry`
  near_code,     ///< Code but for an unknown word: `3 of us`, `(a, b)`, `Paris (France)`
  code,          ///< `P(1)`, `1..n`, `n + 1`
  counted_word,  ///< `10 of Diamonds`, where the program has no `Diamonds`
  label,         ///< `02134`, `2024-12-31`
  arithmetic,    ///< `1/2`
  word,          ///< `Paris`, which is no constructor of the program
  numeral,
};

/// YAML cuts `[P(1, 2)]` at the comma, and a program that rewrites the file then quotes each piece. The first
/// is judged as the term that it starts.
std::string with_brackets_closed(const std::string& text) {
  std::string closers;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      at = yaml::scan_string(text, at).end - 1;
    } else if (yaml::closer_of(text[at]) != 0) {
      closers += yaml::closer_of(text[at]);
    } else if (!closers.empty() && text[at] == closers.back()) {
      closers.pop_back();
    }
  }
  return closers.empty() ? text : text + ", 0" + std::string(closers.rbegin(), closers.rend());
}

/// Between quotes, `let x = 1 in x` and `(1)(2)` are text.
bool has_function_form(const Listed& listed) {
  return has_part(listed.value, syntax::is_function_form) ||
         (listed.count && has_part(*listed.count, syntax::is_function_form)) ||
         (listed.last && has_part(*listed.last, syntax::is_function_form));
}

class Judge {
 public:
  // The copy has no source, so that a syntax error costs no search for its line.
  Judge(const std::string& text, const NameSet& words) : words_(words) {
    node_.scalar.append(with_brackets_closed(text), nullptr, 0);
  }

  Verdict run() const {
    std::multiset<Form> forms;
    try {
      for (const yaml::Item& item : yaml::items_of(node_, "")) {
        const Listed listed = parse_listed(item);
        if (has_function_form(listed) || has_part(listed.value, is_range)) return judge_malformed();
        forms.insert(form_of(listed));
      }
    } catch (const Error&) {
      return judge_malformed();
    }
    const bool has_code = forms.contains(Form::code) || forms.contains(Form::counted_word);
    if (forms.contains(Form::near_code)) return {Reading::string, !forms.contains(Form::prose)};
    if (forms.contains(Form::prose) || forms.empty()) return {Reading::string, has_code};
    if (has_code) return {Reading::code, forms.contains(Form::word) || forms.contains(Form::counted_word)};
    // What follows `--` was skipped as a comment.
    if (forms.contains(Form::label) || text().find("--") != std::string::npos) return {Reading::string};
    if (forms.contains(Form::arithmetic)) return {Reading::string, true};
    if (forms.contains(Form::word)) return {Reading::string, forms.size() > 1};
    return {Reading::code, true};
  }

 private:
  const std::string& text() const { return node_.scalar.text(); }

  bool has_unknown_name(const Expression& expression) const {
    return has_part(expression, [&](const Expression& part) {
      return part.kind == Syntax::name && !words_.contains(part.text) &&
             (&part == &expression || !truth_value(part.text, {}));
    });
  }

  static bool is_bare_constructor(const Expression& expression) {
    return expression.kind == Syntax::constructor && expression.arguments.empty();
  }

  bool is_unknown_word(const Expression& expression) const {
    return is_bare_constructor(expression) && !words_.contains(expression.text);
  }

  /// As in `Tom and Jerry`, `N/A` and `true or false`.
  bool joins_words(const Expression& expression) const {
    const bool wants_numbers = expression.text.find_first_of("+-*/%") != std::string::npos;
    return is_operation(expression) &&
           std::ranges::any_of(expression.arguments, [&](const Expression& operand) {
             if (operand.kind == Syntax::name) return !words_.contains(operand.text);
             return is_unknown_word(operand) || (wants_numbers && is_bare_constructor(operand)) ||
                    joins_words(operand);
           });
  }

  Form form_of(const Expression& value) const {
    if (is_numeral(value) || is_arithmetic_on_numerals(value)) {
      if (is_spelled_as_date(value) || has_part(value, has_leading_zero)) return Form::label;
      return is_numeral(value) ? Form::numeral : Form::arithmetic;
    }
    if (value.kind == Syntax::constructor) {
      if (words_.contains(value.text)) return Form::code;
      if (value.arguments.empty()) return Form::word;
      return text()[value.span.begin + value.text.size()] == '(' ? Form::code : Form::near_code;
    }
    if (joins_words(value)) return Form::prose;
    if (!has_unknown_name(value)) return Form::code;
    return value.kind == Syntax::name ? Form::prose : Form::near_code;
  }

  Form form_of(const Listed& listed) const {
    const Form value = form_of(listed.value);
    if (!listed.count && !listed.last) return value;
    const auto may_be_number = [&](const Expression& part) {
      return part.kind != Syntax::constructor && !joins_words(part) && !has_unknown_name(part);
    };
    if (listed.count && !may_be_number(*listed.count))
      return value == Form::code ? Form::near_code : Form::prose;
    if (listed.last)
      return may_be_number(listed.value) || may_be_number(*listed.last) ? Form::code : Form::prose;
    if (value == Form::prose || value == Form::near_code) return Form::near_code;
    // `H2O` and `B` are no words of prose.
    const bool is_word =
        value == Form::word && std::islower(static_cast<unsigned char>(listed.value.text.back())) != 0;
    return is_word ? Form::counted_word : Form::code;
  }

  /// A slip in a term of the program's is left for the parser to report. One in any other term is doubtful.
  Verdict judge_malformed() const {
    const std::vector<syntax::Token> tokens = syntax::tokenize(node_.scalar, syntax::Names::acrwl);
    bool has_application = false;
    for (std::size_t i = 1; i < tokens.size(); ++i) {
      const syntax::Token& head = tokens[i - 1];
      if (head.kind != syntax::Token::Kind::capitalised || !tokens[i].is("(") ||
          head.span.end != tokens[i].span.begin)
        continue;
      if (words_.contains(head.text)) return {Reading::code};
      has_application = true;
    }
    const bool is_bracketed = text().back() == yaml::closer_of(text().front()) &&
                              text().find(',') != std::string::npos &&
                              text().find_first_of(decimal_digits) < text().rfind(',');
    return {Reading::string, has_application || is_bracketed};
  }

  const NameSet& words_;
  yaml::Node node_{yaml::Node::Kind::scalar};
};

}  // namespace

Verdict judge_quoted(const yaml::Node& scalar, const NameSet& words) {
  const std::string& text = scalar.scalar.text();
  // Curly quotes inside straight ones are a part of the string.
  if (text.starts_with('"') && !scalar.verbatim().starts_with('"')) return {Reading::string};
  return Judge(text, words).run();
}

std::string say_which(std::string_view text, Reading taken) {
  constexpr std::size_t longest_shown = 40;
  return fmt::format(R"("{}" was read as {}; write '"..."' for a string, and no quotes for code)",
                     shortened(text, longest_shown),
                     taken == Reading::string ? "a string, not as code" : "code, not as a string");
}

}  // namespace retort::gamma
