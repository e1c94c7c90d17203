// `retort check FILE.cbpv`, and how any command reports what the kernel says.
#pragma once

#include <functional>
#include <string>

#include "cli/shell/invocation.hpp"

namespace retort::cli {

ExitCode check_proofs(Invocation& invocation, const std::string& path);

/// Runs work that asks the kernel, abandonably, and reports its verdict: ok, rejected, or one of the kernel's
/// limits.
ExitCode report_verdict(Invocation& invocation, const std::function<void()>& work);

}  // namespace retort::cli
