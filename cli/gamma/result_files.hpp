// `--output-dir`: one file for each constructor of the result.
#pragma once

#include "cli/gamma/multiset_writer.hpp"

namespace retort::cli {

/// Makes the folder. This comes before the run, so that a bad path wastes no work.
void prepare_output_folder(const Arguments& arguments);

/// Each file is written whole or not at all, and none is if one would overwrite an input. Throws `Stopped`.
void write_result_files(const Program& program, Contents multiset, const ResultFormat& format,
                        Invocation& invocation, Budget* budget);

}  // namespace retort::cli
