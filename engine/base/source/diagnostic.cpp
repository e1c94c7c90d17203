#include "engine/base/source/diagnostic.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"

namespace retort {
namespace {

constexpr std::size_t most_diagnostics = 50;
constexpr std::size_t quoted_margin = 100;

std::size_t characters_in(std::string_view text) {
  return std::ranges::count_if(text, starts_character);
}

std::string quote_line(std::string_view line, std::size_t offset) {
  std::size_t begin = offset > quoted_margin ? offset - quoted_margin : 0;
  std::size_t end = std::min(line.size(), offset + quoted_margin);
  while (begin < offset && !starts_character(line[begin])) ++begin;
  while (end < line.size() && !starts_character(line[end])) ++end;
  std::string shown(line.substr(begin, end - begin));
  std::ranges::replace(shown, '\t', ' ');
  return fmt::format("  {}\n  {:>{}}", shown, "^", characters_in(line.substr(begin, offset - begin)) + 1);
}

/// Edits between two names, where letter case is free and swapping neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return small_letter(a[i]) == small_letter(b[j]); };
  std::vector<std::size_t> before(b.size() + 1), last(b.size() + 1), row(b.size() + 1);
  std::iota(last.begin(), last.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1))
        row[j] = std::min(row[j], before[j - 2] + 1);
    }
    std::swap(before, last);
    std::swap(last, row);
  }
  return last[b.size()];
}

}  // namespace

Diagnostic::Diagnostic(Span where, std::string cause, Severity level)
    : severity(level), message(std::move(cause)) {
  if (where.source == nullptr) return;
  const std::string_view text = where.source->text;
  const std::string_view before = text.substr(0, where.begin);
  const std::size_t start = before.rfind('\n') + 1;
  file = where.source->name;
  line = std::ranges::count(before, '\n') + 1;
  column = characters_in(before.substr(start)) + 1;
  quotation = quote_line(text.substr(start, text.find('\n', start) - start), before.size() - start);
}

std::string Diagnostic::render() const {
  const char* level = severity == Severity::error     ? "error"
                      : severity == Severity::warning ? "warning"
                                                      : "note";
  if (line == 0) return fmt::format("{}: {}: {}\n", file.empty() ? "retort" : file, level, message);
  return fmt::format("{}:{}:{}: {}: {}\n{}\n", file, line, column, level, message, quotation);
}

void refuse(Span where, std::string cause) {
  throw Error(Error::Kind::input, {Diagnostic(where, std::move(cause))});
}

void fail_running(Span where, std::string cause) {
  throw Error(Error::Kind::runtime, {Diagnostic(where, std::move(cause))});
}

void Diagnostics::warn(Span where, std::string cause) {
  if (warnings_.size() < most_diagnostics)
    warnings_.emplace_back(where, std::move(cause), Diagnostic::Severity::warning);
}

void Diagnostics::error(Span where, std::string cause) {
  errors_.emplace_back(where, std::move(cause));
  if (errors_.size() >= most_diagnostics) raise_errors();
}

void Diagnostics::absorb(const Error& error) {
  errors_.insert(errors_.end(), error.diagnostics().begin(), error.diagnostics().end());
  if (errors_.size() >= most_diagnostics) raise_errors();
}

void Diagnostics::raise_errors() {
  if (errors_.empty()) return;
  std::ranges::stable_sort(errors_, {},
                           [](const Diagnostic& d) { return std::tie(d.file, d.line, d.column); });
  throw Error(Error::Kind::input, std::exchange(errors_, {}));
}

std::vector<Diagnostic> Diagnostics::take_warnings() {
  return std::exchange(warnings_, {});
}

std::string suggestion(std::string_view name, std::span<const std::string> candidates) {
  constexpr std::size_t longest_name = 200;
  if (name.size() > longest_name) return {};
  const std::string* nearest = nullptr;
  std::size_t bound = (name.size() + 1) / 3 + 1;
  for (const std::string& candidate : candidates) {
    if (candidate == name || candidate.size() > name.size() + bound) continue;
    if (const std::size_t distance = edit_distance(name, candidate); distance < bound) {
      nearest = &candidate;
      bound = distance;
    }
  }
  return nearest != nullptr ? fmt::format("; did you mean '{}'?", *nearest) : std::string();
}

}  // namespace retort
