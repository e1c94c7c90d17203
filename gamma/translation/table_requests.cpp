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

TableRequest request_in_program(const Excerpt& constructor, const yaml::Node& node) {
  node.as_text("a table's file");
  return {.constructor = constructor.text(),
          .path = path_beside(*node.span.source, node.verbatim()),
          .span = node.span,
          .is_in_program = true};
}

std::vector<TableRequest> requests_in_program(const yaml::Node& root) {
  std::vector<TableRequest> requests;
  const yaml::Node* tables = root.find_optional("tables");
  if (tables == nullptr) return requests;
  for (const auto& [constructor, value] : tables->as_map("'tables'")) {
    check_constructor(constructor.text(), constructor.span());
    const bool is_list = value.kind == yaml::Node::Kind::list;
    if (value.kind == yaml::Node::Kind::empty || (is_list && value.items.empty()))
      refuse(constructor.span(), fmt::format("the table '{}' needs a file", constructor.text()));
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
  for (TableRequest& request : requests.tables) request.options.header = overrides.shared.header;
  bool reads_standard_input = false;
  for (std::size_t i = 0; i < overrides.inputs.size(); ++i) {
    TableRequest request = request_on_command_line(overrides.inputs[i], context);
    if (request.path == "-" && std::exchange(reads_standard_input, true))
      refuse(request.span, "standard input can be read only once");
    request.options = overrides.shared;
    request.shares_types = overrides.own.empty();
    if (!overrides.own.empty()) request.options.types = overrides.own[i].types;
    const auto is_replaced = [&](const TableRequest& own) {
      return own.is_in_program && own.constructor == request.constructor;
    };
    if (std::ranges::none_of(declared, is_replaced)) requests.replaces_multiset = true;
    std::erase_if(requests.tables, is_replaced);
    requests.tables.push_back(std::move(request));
  }
  return requests;
}

}  // namespace retort::gamma
