// Writes the multisets of `retort gamma` as text, CSV or JSON, for as long as the limits allow.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cli/gamma/result_format.hpp"
#include "cli/shell/invocation.hpp"
#include "engine/language/program/program.hpp"
#include "engine/tables/contents.hpp"

namespace retort::cli {

struct WrittenMultisets {
  std::uint64_t omitted = 0;             ///< Elements that were left out, so as to stop at once.
  StopReason cut_by = StopReason::none;  ///< The limit that came as they were being written.
  std::optional<Error> failure;  ///< What ended a JSON array early, as an element too large to print does.
};

/// The member of the JSON that holds the multisets.
const char* result_key(const Arguments& arguments);

/// Every multiset that is begun is closed, also if a limit comes meanwhile.
WrittenMultisets write_multisets(const Program& program, std::vector<Contents> multisets,
                                 const ResultFormat& format, Invocation& invocation);

}  // namespace retort::cli
