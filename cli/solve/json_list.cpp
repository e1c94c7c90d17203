#include "cli/solve/json_list.hpp"

#include <utility>

namespace retort::cli {

JsonList::JsonList(Invocation& invocation, std::string key) {
  invocation.stream_json = [earlier = std::move(invocation.stream_json), key = std::move(key),
                            pieces = pieces_](Output& output) {
    if (earlier) earlier(output);
    output.write(dump(key) + ":[");
    for (const std::string& piece : *pieces) output.write(piece);
    output.write("],");
  };
}

void JsonList::add(std::string_view dumped_item) {
  constexpr std::size_t full_piece = 1 << 16;
  const bool is_first = pieces_->empty();
  if (is_first || pieces_->back().size() >= full_piece) pieces_->emplace_back();
  pieces_->back().append(is_first ? "" : ",").append(dumped_item);
}

}  // namespace retort::cli
