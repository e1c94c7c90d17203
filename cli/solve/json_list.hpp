// A member of the JSON result that may grow to millions of items.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <string_view>

#include "cli/shell/invocation.hpp"

namespace retort::cli {

/// Its items are kept as text, so that writing and freeing them does not hold up the end of a stopped run.
/// The invocation writes them when it finishes, even if this object is gone by then.
class JsonList {
 public:
  JsonList(Invocation& invocation, std::string key);

  void add(std::string_view dumped_item);

 private:
  std::shared_ptr<std::deque<std::string>> pieces_ = std::make_shared<std::deque<std::string>>();
};

}  // namespace retort::cli
