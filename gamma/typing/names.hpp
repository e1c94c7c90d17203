// Names for what a translation adds, which differ from all that the user wrote.
#pragma once

#include <set>
#include <string>

#include "gamma/reading/description.hpp"

namespace retort::gamma {

class Names {
 public:
  explicit Names(const Description& description);

  /// `wanted`, or that with a number after it.
  std::string fresh(const std::string& wanted);
  /// A fresh function name that is as near to the text as the language allows.
  std::string fresh_function(std::string_view text);

 private:
  std::set<std::string> used_;
};

}  // namespace retort::gamma
