// Work that a child process does for the study, with its findings as JSON and its errors as errors.
#pragma once

#include <functional>

#include <nlohmann/json.hpp>

#include "bench/study/trials/conditions.hpp"

namespace retort::measuring {

struct ChildResult {
  StopReason stopped = StopReason::none;  ///< If it was, nothing was found.
  nlohmann::json found;
};

/// `work` gets the channel for a `Watch`. An `Error` that it throws is thrown here, and so is one for a
/// crash. `Stopped` is thrown only if the study is interrupted.
ChildResult run_child_job(const std::function<nlohmann::json(int channel)>& work, const Limits& limits,
                          const Budget& interruption);

nlohmann::json pack_diagnostics(const std::vector<Diagnostic>& diagnostics);
std::vector<Diagnostic> unpack_diagnostics(const nlohmann::json& packed);

}  // namespace retort::measuring
