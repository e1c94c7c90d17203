#include "cli/gamma/multiset_writer.hpp"

#include <utility>

#include "cli/gamma/result_files.hpp"
#include "engine/base/source/width.hpp"
#include "gamma/output/allowance.hpp"

namespace retort::cli {
namespace {

class MultisetWriter {
 public:
  /// With a budget that has already stopped, only what the allowance covers is written.
  MultisetWriter(const Program& program, const ResultFormat& format, Invocation& invocation, Budget& budget)
      : program_(program), format_(format), invocation_(invocation), budget_(budget) {
    if (budget.stopped()) allowance_.emplace(with_counts_);
  }

  WrittenMultisets write(std::vector<Contents> multisets) && {
    if (invocation_.arguments.has("--output-dir")) {
      for (Contents& multiset : multisets) write_files(std::move(multiset));
      return written_;
    }
    const bool is_object = with_counts_ && !is_all_;
    if (is_json_) {
      invocation_.stream_member(result_key(invocation_.arguments));
      invocation_.write(is_object ? "{" : "[");
    }
    for (Contents& multiset : multisets)
      is_all_ ? write_result(std::move(multiset)) : write_only(std::move(multiset));
    if (is_json_) invocation_.write(is_object ? "}," : "],");
    return written_;
  }

 private:
  bool is_cut() const { return written_.cut_by != StopReason::none || written_.failure; }

  void write_only(Contents multiset) {
    const std::uint64_t size = multiset.size();
    if (allowance_) multiset = allowance_->take(std::move(multiset));
    written_.omitted = size - multiset.size();
    write_elements(std::move(multiset), is_json_ ? gamma::Listing::json : gamma::Listing::lines);
  }

  /// A file with a part of its rows would pass for the whole, so none is written without time for all.
  void write_files(Contents multiset) {
    const std::uint64_t size = multiset.size();
    if (allowance_) multiset = allowance_->take(std::move(multiset));
    if (multiset.size() < size) {
      written_.omitted = size;
      return;
    }
    try {
      write_result_files(program_, std::move(multiset), format_, invocation_,
                         allowance_ ? nullptr : &budget_);
    } catch (const Stopped& stopped) {
      written_.cut_by = stopped.reason;
    }
  }

  /// One of `--all`. A part of a stable multiset is no result, so none is begun without time for the whole.
  void write_result(Contents multiset) {
    const std::uint64_t size = multiset.size();
    if (allowance_) {
      multiset = allowance_->take(std::move(multiset));
    } else if (results_ > 0 && !is_cut()) {
      written_.cut_by = budget_.reason();
    }
    if (is_cut() || multiset.size() < size) {
      written_.omitted += size;
      return;
    }
    if (is_json_ && results_ > 0) invocation_.write(",");
    invocation_.write(!is_json_ ? "{[" : with_counts_ ? "{" : "[");
    ++results_;
    write_elements(std::move(multiset), is_json_ ? gamma::Listing::json : gamma::Listing::commas);
    invocation_.write(is_json_ ? (with_counts_ ? "}" : "]") : is_cut() ? ", ...\n" : "]}\n");
  }

  void write_elements(Contents multiset, gamma::Listing listing) {
    Workers& workers = invocation_.context.workers;
    bool has_begun = false;
    const auto write = [&](std::string_view text) {
      if (std::exchange(has_begun, true) && !allowance_) budget_.check();
      is_csv_on_terminal_ ? invocation_.write(printable(text, U"\n\t")) : invocation_.write(text);
    };
    try {
      const Poller poller = allowance_ ? Poller() : Poller(budget_);
      format_.write(program_, std::move(multiset), listing, workers, poller, write);
    } catch (const Stopped& stopped) {
      written_.cut_by = stopped.reason;
    } catch (const std::bad_alloc&) {
      budget_.stop(written_.cut_by = StopReason::memory);
    } catch (const Error& error) {
      // A stream cannot be taken back, so the object that was begun there must be finished.
      if (!is_json_ || invocation_.output.is_draft() || error.kind() != Error::Kind::runtime) throw;
      written_.failure = error;
    }
  }

  const Program& program_;
  const ResultFormat& format_;
  Invocation& invocation_;
  Budget& budget_;
  const bool is_all_ = invocation_.arguments.has("--all");
  const bool with_counts_ = format_.with_counts;
  const bool is_json_ = invocation_.wants_json();
  const bool is_csv_on_terminal_ = format_.is_csv && invocation_.output.is_terminal();
  std::optional<gamma::Allowance> allowance_;
  std::size_t results_ = 0;
  WrittenMultisets written_;
};

}  // namespace

const char* result_key(const Arguments& arguments) {
  if (arguments.has("--output-dir")) return "files";
  return arguments.has("--all") ? "results" : arguments.has("--counts") ? "counts" : "multiset";
}

WrittenMultisets write_multisets(const Program& program, std::vector<Contents> multisets,
                                 const ResultFormat& format, Invocation& invocation) {
  Budget& budget = invocation.context.budget;
  budget.enter_phase("writing", "reactions");
  if (budget.reason() != StopReason::steps)
    return MultisetWriter(program, format, invocation, budget).write(std::move(multisets));
  // A budget stops only once, so after the step limit the other limits and Ctrl-C need one of their own.
  Limits limits = invocation.limits;
  if (limits.seconds) *limits.seconds -= budget.seconds();
  Budget writing(limits);
  const InterruptGuard interrupt(writing);
  return MultisetWriter(program, format, invocation, writing).write(std::move(multisets));
}

}  // namespace retort::cli
