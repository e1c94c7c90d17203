// A study as the JSON of `retort bench`, which its page draws from too.
#pragma once

#include "bench/study/study.hpp"
#include "cli/shell/invocation.hpp"

namespace retort::cli {

/// `runs`, `growth`, `disagreements` and `notes`.
Json study_as_json(const measuring::Study& study);

}  // namespace retort::cli
