// The elements are cut out here, since a general JSON parser would take longer than all the rest of reading.

#include "engine/tables/reading/json_result.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/layout.hpp"
#include "engine/tables/reading/printed_elements.hpp"
#include "engine/tables/reading/spelling.hpp"

namespace retort::tables {
namespace {

constexpr std::size_t longest_quoted_element = 60;

/// Each step passes the spaces after what it takes. The text ends in a zero, which stops it. Throws `Fault`.
struct JsonCursor {
  char next() const { return text.data()[at]; }
  void skip_spaces() {
    while (next() == ' ' || next() == '\n' || next() == '\t') ++at;
  }
  bool take(char mark) {
    if (next() != mark) return false;
    ++at;
    skip_spaces();
    return true;
  }
  [[noreturn]] void fail(std::string_view expected) const {
    throw Fault{at, at >= text.size() ? "this result is cut short"
                                      : fmt::format("this is not valid JSON: expected {}", expected)};
  }
  void expect(char mark) {
    if (!take(mark)) fail(fmt::format("'{}'", mark));
  }

  /// The result may lie in `scratch`.
  std::string_view take_string(std::string& scratch) {
    if (next() != '"') fail("a string");
    const std::size_t start = ++at;
    std::size_t end = start;
    bool has_escapes = false;
    for (; end < text.size() && text[end] != '"'; ++end) {
      if (text[end] != '\\') continue;
      has_escapes = true;
      ++end;
    }
    at = std::min(end, text.size());
    expect('"');
    return has_escapes ? unescaped(start, end, scratch) : text.substr(start, end - start);
  }

  std::string_view unescaped(std::size_t begin, std::size_t end, std::string& scratch) const {
    scratch.resize(end - begin);
    char* out = scratch.data();
    for (std::size_t i = begin; i < end; *out++ = text[i++]) {
      if (text[i] != '\\' || text[++i] == '"' || text[i] == '\\') continue;
      // Retort writes no other escape, but a program that saved the result again may have.
      const nlohmann::json value =
          nlohmann::json::parse(text.substr(begin - 1, end - begin + 2), nullptr, false);
      if (!value.is_string()) throw Fault{i, "this is not valid JSON: the string has a bad escape"};
      return scratch = value.get<std::string>();
    }
    return {scratch.data(), out};
  }

  /// Up to the comma or bracket after it. What is inside is not checked.
  void skip_value() {
    std::string scratch;
    for (std::size_t depth = 0; depth > 0 || (next() != ',' && next() != '}' && next() != ']');) {
      if (at >= text.size()) fail("more");
      if (next() == '"') {
        take_string(scratch);
        continue;
      }
      if (next() == '{' || next() == '[') ++depth;
      if (next() == '}' || next() == ']') --depth;
      ++at;
    }
  }

  /// Calls `read(key)` at each value of the object, for as long as that says true.
  template <typename Read>
  void read_members(Read read) {
    skip_spaces();
    expect('{');
    std::string scratch;
    do {
      const std::string_view key = take_string(scratch);
      expect(':');
      if (!read(key)) return;
    } while (take(','));
    expect('}');
  }

  std::string_view text;
  std::size_t at = 0;
};

bool starts_elements(std::string_view key, char opener) {
  return (key == "multiset" && opener == '[') || (key == "counts" && opener == '{');
}

/// The cursor is at the opening bracket.
std::vector<RowGroup> read_elements(const Source& source, JsonCursor& outer, Context& context) {
  const std::string_view text = source.text;
  const char closer = outer.next() == '[' ? ']' : '}';
  outer.take(outer.next());
  const auto next_start = [&](std::size_t at) {
    for (at = text.find(',', at); at != text.npos; at = text.find(',', at)) {
      JsonCursor cursor{text, at++};
      if (cursor.take(',') && cursor.next() == '"') return cursor.at;
    }
    return text.size();
  };
  const auto read = [&](std::size_t begin, std::size_t end, RowGroups& groups) {
    JsonCursor cursor{text, begin};
    ElementCutter cutter(groups);
    for (std::string scratch; cursor.at < end && cursor.next() != closer;) {
      const std::size_t start = cursor.at;
      const std::string_view element = cursor.take_string(scratch);
      std::uint64_t copies = 1;
      if (closer == '}') {
        cursor.expect(':');
        const std::size_t digits = cursor.at;
        cursor.skip_value();
        copies =
            count_in(text.substr(digits, text.find_last_not_of(" \t\n", cursor.at - 1) + 1 - digits), digits);
      }
      try {
        cutter.add(element, copies);
      } catch (const Fault& fault) {
        throw Fault{start, fmt::format("'{}' is no element: {}", shortened(element, longest_quoted_element),
                                       fault.cause)};
      }
      if (cursor.next() != closer) cursor.expect(',');
    }
    return cursor.at;
  };
  GroupedRows found = group_rows(source, outer.at, {next_start, read}, context);
  outer.at = found.end;
  outer.expect(closer);
  return std::move(found.groups);
}

}  // namespace

bool is_json_result(std::string_view text) {
  bool found = false;
  JsonCursor cursor{text};
  try {
    bool has_status = false;
    cursor.read_members([&](std::string_view key) {
      has_status = has_status || key == "status";
      found = starts_elements(key, cursor.next()) ||
              (has_status &&
               ((key == "stats" && cursor.next() == '{') || (key == "errors" && cursor.next() == '[')));
      if (!found) cursor.skip_value();
      return !found;
    });
  } catch (const Fault&) {
    return false;
  }
  return found;
}

std::vector<RowGroup> read_json_result(const Source& source, Context& context) {
  std::optional<std::vector<RowGroup>> groups;
  JsonCursor cursor{source.text};
  try {
    cursor.read_members([&](std::string_view key) {
      const Span here = place_in(source, cursor.at);
      const std::string_view value = cursor.text.substr(cursor.at);
      if (starts_elements(key, cursor.next())) {
        if (groups) refuse(here, "this result has a second multiset");
        groups = read_elements(source, cursor, context);
        return true;
      }
      if (key == "results") refuse(here, "these are the results of --all, and only one multiset can be read");
      if (key == "omitted")
        refuse(here, "this result lacks some of its elements, as a limit stopped their printing");
      if (key == "status" && value.starts_with("\"error\""))
        refuse(here, "the run that wrote this result failed");
      if (key == "status" && value.starts_with("\"limit\""))
        context.diagnostics.warn(here, "a limit stopped the run that wrote this result");
      cursor.skip_value();
      return true;
    });
  } catch (const Fault& fault) {
    refuse(place_in(source, fault.offset), fault.cause);
  }
  if (!groups)
    refuse(
        place_in(source, 0),
        R"(this result has no "multiset" and no "counts"; for rows of JSON Lines, pass --input-format jsonl)");
  if (cursor.at < source.text.size())
    refuse(place_in(source, cursor.at), "text follows the result; give each result an --input of its own");
  return std::move(*groups);
}

}  // namespace retort::tables
