// The pieces of a command's JSON.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

#include "cli/output/output.hpp"
#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {

using Json = nlohmann::ordered_json;

/// The JSON as one line. Bytes that are not UTF-8 become U+FFFD.
std::string dump(const Json& json);

/// For a key that is known to be new. `object[key]` would search through all the earlier ones.
void add_member(Json& object, std::string key, Json value);

/// The value of `"errors"`.
Json errors_as_json(std::span<const Diagnostic> errors);

/// An array that may grow to millions of items. They are kept as text, so that writing and freeing them does
/// not hold up the end of a stopped run.
class JsonList {
 public:
  void add(std::string_view dumped_item);
  void write_to(Output& output) const;

 private:
  std::deque<std::string> pieces_;
};

}  // namespace retort::cli
