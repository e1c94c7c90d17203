// A study as the JSON of `retort bench`, which its page draws from too.
#pragma once

#include "cli/shell/invocation.hpp"
#include "measuring/study/study.hpp"

namespace retort::cli {

/// `runs`, `growth`, `disagreements` and `notes`.
Json study_as_json(const measuring::Study& study);

}  // namespace retort::cli
