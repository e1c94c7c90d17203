// The kernel's front door: checks the declarations of a file, one after another.
#pragma once

#include <optional>

#include "theories/dependent/parser.hpp"
#include "theories/dependent/rejection.hpp"
#include "theories/dependent/typing.hpp"

namespace retort::dependent {

/// Checks the declaration, and adds its name to the workspace. For an `eval`, gives the normal form and its
/// type. Throws `Rejection`, or `TooDeep` or `Stopped` at a limit.
std::optional<Typed> declare(Workspace& workspace, const Declaration& declaration);

}  // namespace retort::dependent
