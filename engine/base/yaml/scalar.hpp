// Finds where each byte of a scalar stood. yaml-cpp gives only the place where its node began.
#pragma once

#include <string_view>

#include "engine/base/yaml/shield.hpp"

namespace retort::yaml {

/// Where the node marked at `mark` really starts: past its anchor and its tag.
std::size_t content_start(const Shielded& file, std::size_t mark);

struct PlacedScalar {
  Excerpt text;
  std::size_t end;  ///< In the file; past the closing quote, if there is one.
};

/// `value` is what yaml-cpp made of the scalar that starts at `start`.
PlacedScalar place_scalar(const Shielded& file, std::size_t start, std::string_view value);

}  // namespace retort::yaml
