// Names for what a translation adds, which differ from all that the user wrote.
#pragma once

#include <map>
#include <string>

#include "gamma/input/description.hpp"

namespace retort::gamma {

class Names {
 public:
  explicit Names(const Description& description);

  /// For the variables of one rule, which other rules may use again. It refers to these names.
  Names inner() const { return Names(this); }

  void reserve(const std::string& name) { used_.insert(name); }
  /// `wanted`, or that with a number after it.
  std::string fresh(const std::string& wanted);
  /// A fresh function name that is as near to the text as the language allows.
  std::string fresh_function(std::string_view text);

 private:
  explicit Names(const Names* outer) : outer_(outer) {}
  bool is_used(const std::string& name) const {
    return used_.contains(name) || (outer_ != nullptr && outer_->is_used(name));
  }

  const Names* outer_ = nullptr;
  NameSet used_;
  std::map<std::string, std::size_t> last_numbers_;  // Of each name that was wanted and taken.
};

}  // namespace retort::gamma
