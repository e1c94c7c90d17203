#include "engine/tables/reading/data_file.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/json.hpp"
#include "engine/tables/reading/json_result.hpp"
#include "engine/tables/reading/named_rows.hpp"
#include "engine/tables/reading/printed_elements.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

/// The constructor of a group's elements, also where that has no fields.
std::string head_of(const RowGroup& group) {
  const std::string_view first_row = std::string_view(group.csv).substr(0, group.csv.find('\n'));
  const bool is_constant =
      group.constructor.empty() && group.types.front() == CellType::term && is_constructor_name(first_row);
  return is_constant ? std::string(first_row) : group.constructor;
}

class DataReader {
 public:
  DataReader(Source source, const DataRequest& request, Context& context)
      : source_(std::move(source)), request_(request), options_(request.options), context_(context) {}

  std::vector<NamedInput> read() {
    const StatedTypes& types = options_.types;
    if (options_.format == InputFormat::text) return tables_of(read_text_result(source_, context_), true);
    if (const auto named = std::ranges::find(types, CellType::constructor); named != types.end()) {
      const bool has_counts = types.front() == CellType::count;
      if (types.size() != (has_counts ? 2 : 1))
        refuse({}, "'constructor' is the only type of a table, or follows 'count'; the others are detected");
      return tables_of(read_named_rows(source_, has_counts, options_.header, context_), false);
    }
    if (options_.format == InputFormat::detect && is_json(source_) && is_json_result(source_.text))
      return tables_of(read_json_result(source_, context_), true);
    return read_table();
  }

 private:
  std::vector<NamedInput> read_table() {
    const Diagnostics before = context_.diagnostics;
    const bool may_be_result = options_.format == InputFormat::detect && options_.types.empty() &&
                               options_.picked.empty() && !is_json(source_);
    if (may_be_result) warn_of_likeness();
    const auto is_only_element = [](std::string_view line) {
      constexpr std::size_t longest_examined = 10'000;
      return line.size() <= longest_examined && is_printed_element(line) && !is_json_value(line);
    };
    const bool is_misnamed =
        is_json(source_) && (is_only_element(first_line()) || is_only_element(last_line()));
    try {
      return table_with(options_);
    } catch (const Error& error) {
      if (is_misnamed) {
        std::vector<Diagnostic> diagnostics = error.diagnostics();
        diagnostics.front().message += "; to read one element a line, pass --input-format text";
        throw Error(error.kind(), std::move(diagnostics));
      }
      if (!may_be_result || source_.text.empty()) throw;
      Diagnostics of_table = std::exchange(context_.diagnostics, before);
      if (std::optional<std::vector<RowGroup>> groups = try_named_rows())
        return tables_of(std::move(*groups), false);
      // Strings with escapes, one a line.
      if (source_.text.starts_with('"') && source_.text.find("\\\"") != std::string::npos &&
          is_json_value(first_line())) {
        InputOptions as_lines = options_;
        as_lines.format = InputFormat::json_lines;
        return table_with(as_lines);
      }
      context_.diagnostics = std::move(of_table);
      throw;
    }
  }

  std::vector<NamedInput> table_with(const InputOptions& options) {
    Input table(source_, options, context_);
    std::vector<NamedInput> tables;
    if (table.rows() > 0) tables.push_back({request_.constructor, std::move(table)});
    return tables;
  }

  std::string_view first_line() const {
    return std::string_view(source_.text).substr(0, source_.text.find('\n'));
  }

  std::string_view last_line() const {
    const std::string_view text =
        std::string_view(source_.text).substr(0, source_.text.find_last_not_of('\n') + 1);
    return text.substr(text.rfind('\n') + 1);
  }

  /// Such a file is also a table of strings, and must stay one.
  void warn_of_likeness() {
    const std::string_view text = source_.text;
    for (const std::string_view line : {first_line(), last_line()})
      if (looks_like_text_result(line))
        return context_.diagnostics.warn(place_in(source_, line.data() - text.data()),
                                         "this looks like an element, but was cut into the cells of a table; "
                                         "to read one element a line, pass --input-format text");
    if (!request_.constructor.empty() || text.empty()) return;
    for (const std::size_t line : {std::size_t{0}, text.rfind('\n', text.find_last_not_of('\n')) + 1}) {
      const std::string name(text.substr(line, text.find_first_of(",\n", line) - line));
      if (!request_.known_constructors.contains(name) || name == "True" || name == "False") continue;
      return context_.diagnostics.warn(
          place_in(source_, line),
          fmt::format(
              "'{}' was read as text; if each row starts with its constructor, pass --columns constructor",
              name));
    }
  }

  /// A table of towns with one faulty row has names first and differing widths too. So each name must keep
  /// its width, and the program must know one of them, or else one must come again.
  std::optional<std::vector<RowGroup>> try_named_rows() {
    std::vector<RowGroup> groups;
    try {
      groups = read_named_rows(source_, is_headed_by_counts(source_.text), options_.header, context_);
    } catch (const Error&) {
      return std::nullopt;
    }
    std::set<std::string> heads;
    bool is_known = false;
    bool has_unnamed = false;
    bool has_repeats = false;
    for (const RowGroup& group : groups) {
      const std::string head = head_of(group);
      has_unnamed = has_unnamed || head.empty();
      if (head.empty()) continue;
      if (!heads.insert(head).second) return std::nullopt;
      is_known = is_known || (request_.constructor.empty() ? request_.known_constructors.contains(head) &&
                                                                 head != "True" && head != "False"
                                                           : head == request_.constructor);
      has_repeats = has_repeats || group.rows > 1;
    }
    if (is_known && has_unnamed)
      context_.diagnostics.warn(
          {}, fmt::format("some rows of '{}' start with a constructor, and the others were read as tuples "
                          "and values; if that is meant, pass --columns constructor",
                          source_.name));
    if (is_known) return groups;
    const bool widths_differ = std::ranges::any_of(
        groups, [&](const RowGroup& group) { return group.types.size() != groups.front().types.size(); });
    if (!request_.constructor.empty() || has_unnamed || !has_repeats || !widths_differ) return std::nullopt;
    context_.diagnostics.warn(place_in(source_, 0),
                              "the rows differ in width, so the first cell of each was taken for its "
                              "constructor, though the program mentions none of these");
    return groups;
  }

  void keep_requested(std::vector<RowGroup>& groups) const {
    const std::string& wanted = request_.constructor;
    if (wanted.empty() || groups.empty()) return;
    if (std::ranges::count(groups, wanted, &RowGroup::constructor) > 0) {
      std::erase_if(groups, [&](const RowGroup& group) { return group.constructor != wanted; });
      return;
    }
    std::set<std::string> kinds;
    for (const RowGroup& group : groups)
      kinds.insert(!group.constructor.empty() ? group.constructor
                   : group.types.size() == 1  ? "values"
                                              : fmt::format("tuples of {}", group.types.size()));
    if (kinds.size() > 1)
      refuse(place_in(source_, 0),
             fmt::format("this result has no {}, but {}; which of them is meant is not clear", wanted,
                         listed(std::vector(kinds.begin(), kinds.end()))));
    for (RowGroup& group : groups) group.constructor = wanted;
  }

  /// The types are exact where the file is in the language's syntax.
  std::vector<NamedInput> tables_of(std::vector<RowGroup> groups, bool are_exact) {
    if (!options_.picked.empty() || (are_exact && !options_.types.empty()))
      context_.diagnostics.warn(
          {},
          fmt::format("'{}' is a result and no table, so its elements were read whole, with their own types",
                      source_.name));
    std::string().swap(source_.text);
    keep_requested(groups);
    if (groups.empty())
      context_.diagnostics.warn({}, fmt::format("the result '{}' has no elements", source_.name));
    std::vector<NamedInput> tables;
    tables.reserve(groups.size());
    for (RowGroup& group : polled(groups, context_.budget)) {
      tables.push_back({group.constructor, Input(source_.name, std::move(group), are_exact, context_)});
      if (!are_exact) prefer_terms(tables.back().table);
    }
    return tables;
  }

  /// Names such as `Paris` are far more often strings than constructors that the program does not mention.
  void prefer_terms(Input& table) {
    const auto is_surely_term = [&](const std::string& form) {
      return !is_constructor_name(form) || request_.known_constructors.contains(form);
    };
    for (std::size_t column = 0; column < table.columns().size(); ++column)
      if (table.may_hold_terms(column, context_) && std::ranges::any_of(table.forms(column), is_surely_term))
        table.read_as_terms(column);
  }

  Source source_;
  const DataRequest& request_;
  const InputOptions& options_;
  Context& context_;
};

}  // namespace

std::vector<NamedInput> read_data(std::string name, std::string bytes, const DataRequest& request,
                                  Context& context) {
  return DataReader(decode(std::move(name), std::move(bytes), context.budget, context.diagnostics), request,
                    context)
      .read();
}

}  // namespace retort::tables
