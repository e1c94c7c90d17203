// What `--header` and `--no-header` say of a command's tables.
#pragma once

#include "cli/shell/invocation.hpp"
#include "engine/tables/reading/input.hpp"

namespace retort::cli {

inline tables::Header header_of(const Arguments& arguments) {
  arguments.exclude("--header", "--no-header");
  if (arguments.has("--header")) return tables::Header::present;
  return arguments.has("--no-header") ? tables::Header::absent : tables::Header::detect;
}

}  // namespace retort::cli
