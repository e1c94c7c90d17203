#include "gamma/translation/table_requests.hpp"

#include <algorithm>
#include <cassert>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/reading.hpp"

namespace retort::gamma {
namespace {

bool is_name(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(first_character(text).bytes))
    if (!continues_name(first_character(text).code)) return false;
  return true;
}

void check_constructor(const std::string& name, Span where) {
  if (name.empty() || !is_capital(first_character(name).code))
    refuse(where, fmt::format("'{}' cannot name a constructor, which starts with a capital", name));
  if (!is_name(name))
    refuse(where, fmt::format("'{}' cannot name a constructor, which has only letters, digits and _", name));
}

/// A list, or one line with commas.
std::vector<std::string> words_in(const yaml::Node* node, std::string_view what) {
  if (node == nullptr || node->kind == yaml::Node::Kind::empty) return {};
  if (node->kind != yaml::Node::Kind::list) {
    node->as_text(what);
    return tables::parse_list(node->verbatim(), what, node->span);
  }
  std::vector<std::string> words;
  words.reserve(node->items.size());
  for (const yaml::Node& item : node->items) {
    if (item.as_text(fmt::format("an item of {}", what)).text().empty())
      refuse(item.span, fmt::format("{} has an empty item", what));
    words.push_back(item.verbatim());
  }
  return words;
}

std::vector<tables::EmptyRule> empty_rules_in(const yaml::Node& node) {
  if (node.kind != yaml::Node::Kind::map) {
    node.as_text("'empty'");
    return tables::parse_empty_rules(node.verbatim(), "'empty'", node.span);
  }
  std::vector<tables::EmptyRule> rules;
  rules.reserve(node.entries.size());
  for (const auto& [column, meaning] : node.entries) {
    meaning.as_text("what an empty cell means");
    rules.push_back(tables::empty_rule(column.text(), meaning.verbatim()));
  }
  return rules;
}

tables::InputOptions options_in(const yaml::Node& table) {
  tables::InputOptions options{.picked = words_in(table.find_optional("select"), "'select'")};
  const yaml::Node* columns = table.find_optional("columns");
  for (const std::string& type : words_in(columns, "'columns'"))
    options.types.emplace_back(tables::parse_cell_type(type, "'columns'", columns->span));
  if (const yaml::Node* header = table.find_optional("header"))
    options.header = header->as_boolean("'header'") ? tables::Header::present : tables::Header::absent;
  if (const yaml::Node* empty = table.find_optional("empty")) options.empty = empty_rules_in(*empty);
  if (const yaml::Node* format = table.find_optional("format")) {
    const auto* found = std::ranges::find(tables::input_format_names, format->as_text("'format'").text());
    if (found == tables::input_format_names.end())
      refuse(format->span, "'format' is auto, jsonl or text; auto tells CSV, TSV and JSON apart");
    options.format = static_cast<tables::InputFormat>(found - tables::input_format_names.begin());
  }
  return options;
}

/// A file, or a map with one under `file`.
TableRequest request_in_program(const Excerpt& constructor, const yaml::Node& node) {
  const bool has_options = node.kind == yaml::Node::Kind::map;
  if (has_options)
    node.allow_keys({"file", "select", "columns", "empty", "header", "format"},
                    fmt::format("the table '{}'", constructor.text()));
  const yaml::Node* file = has_options ? node.find("file") : &node;
  if (file == nullptr || file->kind == yaml::Node::Kind::empty ||
      file->as_text("a table's file").text().empty())
    refuse(constructor.span(), fmt::format("the table '{}' needs a file", constructor.text()));
  TableRequest request{.constructor = constructor.text(),
                       .path = path_beside(*file->span.source, file->verbatim()),
                       .span = file->span,
                       .options = has_options ? options_in(node) : tables::InputOptions(),
                       .is_in_program = true};
  request.options.lone_row_is_header = true;
  return request;
}

/// Adds what `general` says where `options` says nothing.
void complete(tables::InputOptions& options, const tables::InputOptions& general) {
  if (options.header == tables::Header::detect) options.header = general.header;
  if (options.format == tables::InputFormat::detect) options.format = general.format;
  if (options.types.empty()) options.types = general.types;
  if (options.picked.empty()) options.picked = general.picked;
  if (options.empty.empty()) options.empty = general.empty;
  options.lone_row_is_header = options.lone_row_is_header || general.lone_row_is_header;
}

void refuse_idle_options(const tables::InputOptions& shared, bool has_tables) {
  const char* idle = !shared.types.empty()                          ? "--columns"
                     : !shared.picked.empty()                       ? "--select"
                     : shared.format != tables::InputFormat::detect ? "--input-format"
                     : has_tables                                   ? nullptr
                     : !shared.empty.empty()                        ? "--empty"
                     : shared.header == tables::Header::present     ? "--header"
                     : shared.header == tables::Header::absent      ? "--no-header"
                                                                    : nullptr;
  if (idle != nullptr)
    refuse({}, fmt::format("{} needs a table: give one with --input{}", idle,
                           has_tables ? ", or say it under 'tables'" : ""));
}

std::vector<TableRequest> requests_in_program(const yaml::Node& root) {
  std::vector<TableRequest> requests;
  const yaml::Node* tables = root.find_optional("tables");
  if (tables == nullptr) return requests;
  for (const auto& [constructor, value] : tables->as_map("'tables'")) {
    check_constructor(constructor.text(), constructor.span());
    const bool is_list = value.kind == yaml::Node::Kind::list;
    for (const yaml::Node& file : is_list ? std::span(value.items) : std::span(&value, 1))
      requests.push_back(request_in_program(constructor, file));
  }
  return requests;
}

/// `FILE` or `Name=FILE`. A path may hold `=` too.
TableRequest request_on_command_line(const std::string& text, Context& context) {
  const Source& source = context.sources.add("--input", text);
  const Span span = Excerpt(source).span();
  const std::size_t equals = text.find('=');
  std::error_code ignored;
  if (equals == std::string::npos || std::filesystem::exists(text, ignored) ||
      !is_name(text.substr(0, equals)))
    return {.path = text, .span = span};
  check_constructor(text.substr(0, equals), {&source, 0, 0});
  return {.constructor = text.substr(0, equals), .path = text.substr(equals + 1), .span = span};
}

}  // namespace

TableRequests table_requests(const yaml::Node& root, const TableOverrides& overrides, Context& context) {
  assert(overrides.own.empty() || overrides.own.size() == overrides.inputs.size());
  const std::vector<TableRequest> declared = requests_in_program(root);
  TableRequests requests{declared};
  for (TableRequest& request : requests.tables)
    complete(request.options, {.header = overrides.shared.header, .empty = overrides.shared.empty});
  if (overrides.inputs.empty()) refuse_idle_options(overrides.shared, !declared.empty());
  bool reads_standard_input = false;
  for (std::size_t i = 0; i < overrides.inputs.size(); ++i) {
    TableRequest request = request_on_command_line(overrides.inputs[i], context);
    if (request.path == "-" && std::exchange(reads_standard_input, true))
      refuse(request.span, "standard input can be read only once");
    if (!overrides.own.empty()) request.options = overrides.own[i];
    request.shares_types = request.options.types.empty();
    complete(request.options, overrides.shared);
    const auto is_replaced = [&](const TableRequest& own) {
      return own.is_in_program && own.constructor == request.constructor;
    };
    if (const auto old = std::ranges::find_if(declared, is_replaced); old != declared.end()) {
      // What the program needs of the columns still holds. What it says of its own file does not.
      complete(request.options, {.types = old->options.types,
                                 .picked = old->options.picked,
                                 .empty = old->options.empty,
                                 .lone_row_is_header = true});
    } else {
      requests.replaces_multiset = true;
    }
    std::erase_if(requests.tables, is_replaced);
    requests.tables.push_back(std::move(request));
  }
  return requests;
}

}  // namespace retort::gamma
