#include "gamma/input/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/language/syntax/parser.hpp"

namespace retort::gamma {
namespace {

std::size_t offset_of(const Diagnostic& diagnostic, std::string_view text) {
  std::size_t at = 0;
  for (std::size_t line = 1; line < diagnostic.line; ++line) at = text.find('\n', at) + 1;
  for (std::size_t column = 1; column < diagnostic.column && at < text.size(); ++column)
    at += first_character(text.substr(at)).bytes;
  return at;
}

std::string advised_message(const Diagnostic& diagnostic, const Description& description,
                            const Source& source) {
  const std::string& message = diagnostic.message;
  const std::size_t offset = offset_of(diagnostic, source.text);
  const auto is_here = [&](const Expression& part) {
    return part.span.source == &source && part.span.begin == offset;
  };
  const auto says = [&](std::string_view words) { return message.find(words) != std::string::npos; };
  const NameSet words_for_nothing{"nothing", "none", "nil", "null", "empty", "void"};
  for (const WrittenReaction& reaction : description.reactions) {
    if (says("but number is expected") && std::ranges::any_of(reaction.priority, is_here))
      return fmt::format("{}: {}", message.substr(0, message.rfind(':')), advice_on_priority);
    for (const Listed& product : reaction.by)
      if (says("is in no pattern") && is_here(product.value) &&
          words_for_nothing.contains(product.value.text))
        return message.substr(0, message.find(';')) + "; to add no element, leave 'by' out";
  }
  std::string advice;
  if (says("but String is expected"))
    walk_parts(description, [&](const Expression& part, bool /*in_pattern*/) {
      if (part.kind == Syntax::constructor && part.arguments.empty() && is_here(part))
        advice =
            fmt::format(R"(; {0} is a constructor, and the string is "{0}", in double quotes)", part.text);
    });
  return message + advice;
}

/// `2 of H2` for `2 H2`, `2H2` or `2 * H2`. Empty unless a constructor follows the count, if there is one.
std::optional<std::string> respelled_species(const Excerpt& term) {
  const std::string& text = term.text();
  const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  std::size_t start = digits > 0 ? std::min(text.find_first_not_of(" *", digits), text.size()) : 0;
  if (digits > 0 && text.compare(start, 3, "of ") == 0) start += 3;
  const Excerpt species = term.trimmed(start, text.size());
  try {
    if (species.text().empty() || syntax::parse_expression(species).kind != Syntax::constructor)
      return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
  return digits > 0 ? fmt::format("{} of {}", text.substr(0, digits), species.text()) : species.text();
}

}  // namespace

Error with_advice(const Error& error, const Description& description, const Source& source) {
  std::vector<Diagnostic> diagnostics = error.diagnostics();
  for (Diagnostic& diagnostic : diagnostics)
    if (diagnostic.file == source.name) diagnostic.message = advised_message(diagnostic, description, source);
  return {error.kind(), std::move(diagnostics)};
}

void refuse_if_chemical(const yaml::Item& item) {
  constexpr std::size_t longest_equation = 200;
  const std::string& text = item.text.text();
  if (text.size() > longest_equation) return;
  std::vector<std::string> terms;
  // A piece that is no term may end at a `+` inside brackets, and then goes on to the next.
  std::size_t begin = 0;
  for (std::size_t end = 0; end <= text.size(); ++end) {
    if (end < text.size() && text[end] != '+') continue;
    if (std::optional<std::string> term = respelled_species(item.text.trimmed(begin, end))) {
      terms.push_back(*std::move(term));
      begin = end + 1;
    }
  }
  if (begin <= text.size()) return;
  refuse(item.text.span(),
         fmt::format("commas separate elements, and 'of' follows a count: write {}{}",
                     item.count ? item.count->text() + " of " : "", fmt::join(terms, ", ")));
}

void warn_of_replaced_elements(std::span<const Listed> replaced, Context& context) {
  NameSet missed;
  for (const Diagnostic& warning : Diagnostics(context.diagnostics).take_warnings()) {
    const std::string& message = warning.message;
    const std::size_t opening = message.find('\'', message.rfind(": nothing gives "));
    if (opening != std::string::npos)
      missed.insert(message.substr(opening + 1, message.find('\'', opening + 1) - opening - 1));
  }
  for (const Listed& listed : polled(replaced, context.budget)) {
    if (missed.empty()) return;
    walk(listed.value, [&](const Expression& part) {
      if (part.kind == Syntax::constructor && missed.erase(part.text) > 0)
        context.diagnostics.warn(
            part.span,
            fmt::format("this '{}' is left out, as --input replaces the file's 'multiset'; to keep "
                        "both, name the input's constructor under 'tables'",
                        part.text));
    });
  }
}

}  // namespace retort::gamma
