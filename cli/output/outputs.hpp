// The outputs of one run. It keeps them apart from each other, and from every file that the run reads. Files
// are compared by device and inode, so no link or other spelling hides one.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "cli/options/arguments.hpp"
#include "cli/options/command.hpp"
#include "cli/output/output.hpp"
#include "engine/base/limits/read_guard.hpp"

namespace retort::cli {

bool is_named_like_a_program(const std::filesystem::path& path);

class Outputs final : public ReadGuard {
 public:
  /// Refuses outputs that clash, and one that is standard input or an input on the command line. Inputs that
  /// other files name are refused as they are read, through `objection_to`.
  Outputs(const Command& command, const Arguments& arguments);

  /// `-o`, or standard output.
  Output& result() { return entries_.front().output; }
  /// Null unless the option is given and names an output.
  Output* named_by(std::string_view option);

  void open(const Budget& budget);
  std::optional<std::string> objection_to(const std::string& path) override;
  /// Whether the run has read this file, by any name.
  bool has_read(const std::string& path) const;
  /// For an output whose name is known only after the run: refuses an input, and another output.
  void check_further(std::string_view option, const std::string& path) const;
  /// Whether the result's file is an input. If the run ended while reading, also whether it may be an import
  /// or a domain that was not reached.
  bool result_may_be_input(bool has_read_all) const;
  /// A line for each file that was not committed.
  std::vector<std::string> describe_unwritten() const;
  /// Not 0, and the same, for as long as one write waits for a reader. Any thread may ask.
  std::uint64_t write_in_progress() const;

 private:
  struct Entry {
    Entry(std::string name, std::string path) : option(std::move(name)), output(std::move(path)) {}

    std::string option;  // Empty for standard output that no option names.
    Output output;
    std::atomic<bool> is_input = false;
  };

  void add(std::string option, std::string path);
  void refuse_input(const std::string& path);
  void refuse_clash(std::string_view option, const Output& output) const;

  std::deque<Entry> entries_;
  mutable std::mutex noting_;
  std::set<std::pair<dev_t, ino_t>> read_;
};

}  // namespace retort::cli
