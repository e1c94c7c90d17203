// The page of `retort bench`: charts and the table.
#pragma once

#include "cli/report/page.hpp"

namespace retort::cli {

/// `study` is the command's JSON.
void write_bench_page(Page& page, std::string_view summary, Json study);

}  // namespace retort::cli
