// From a table's text and the user's options to its layout, whichever format it is in.
#pragma once

#include "engine/base/context.hpp"
#include "engine/tables/reading/layout.hpp"

namespace retort::tables {

/// The text of JSON is replaced by the same rows in CSV.
Layout find_layout(Source& source, const InputOptions& options, Context& context);

}  // namespace retort::tables
