#include "cli/shell/json.hpp"

#include <utility>

namespace retort::cli {

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void add_member(Json& object, std::string key, Json value) {
  if (object.is_null()) object = Json::object();
  object.get_ref<Json::object_t&>().emplace_back(std::move(key), std::move(value));
}

Json errors_as_json(std::span<const Diagnostic> errors) {
  Json listed = Json::array();
  for (const Diagnostic& error : errors)
    listed.push_back(
        {{"file", error.file}, {"line", error.line}, {"column", error.column}, {"message", error.message}});
  return listed;
}

// An item goes in whole or not at all, so the array stays sound if memory runs out.
void JsonList::add(std::string_view dumped_item) {
  constexpr std::size_t full_piece = 1 << 16;
  std::string text = (pieces_.empty() ? "" : ",") + std::string(dumped_item);
  if (pieces_.empty() || pieces_.back().size() >= full_piece) {
    pieces_.push_back(std::move(text));
  } else {
    pieces_.back() += text;
  }
}

void JsonList::write_to(Output& output) const {
  output.write("[");
  for (const std::string& piece : pieces_) output.write(piece);
  output.write("]");
}

}  // namespace retort::cli
