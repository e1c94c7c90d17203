#include "cli/gamma/multiset_writer.hpp"

#include <utility>

#include "engine/base/source/width.hpp"
#include "gamma/output/allowance.hpp"
#include "gamma/output/csv.hpp"
#include "gamma/output/listing.hpp"

namespace retort::cli {
namespace {

class MultisetWriter {
 public:
  /// With a budget that has already stopped, only what the allowance covers is written.
  MultisetWriter(const Program& program, Invocation& invocation, Budget& budget)
      : program_(program), invocation_(invocation), budget_(budget) {
    if (budget.stopped()) allowance_.emplace(with_counts_);
  }

  WrittenMultisets write(std::vector<Contents> multisets) && {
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
      const SortedContents sorted(
          std::move(multiset), workers, poller,
          with_counts_ ? SortedContents::Equals::merged : SortedContents::Equals::apart);
      is_csv_ ? gamma::write_csv(program_, sorted, workers, write)
              : gamma::list_elements(program_, sorted, listing, workers, write, poller);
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
  Invocation& invocation_;
  Budget& budget_;
  const bool is_all_ = invocation_.arguments.has("--all");
  const bool with_counts_ = invocation_.arguments.has("--counts");
  const bool is_json_ = invocation_.wants_json();
  const bool is_csv_ = invocation_.arguments.choice<Format>("--format", format_names) == Format::csv;
  const bool is_csv_on_terminal_ = is_csv_ && invocation_.output.is_terminal();
  std::optional<gamma::Allowance> allowance_;
  std::size_t results_ = 0;
  WrittenMultisets written_;
};

}  // namespace

const char* result_key(const Arguments& arguments) {
  return arguments.has("--all") ? "results" : arguments.has("--counts") ? "counts" : "multiset";
}

WrittenMultisets write_multisets(const Program& program, std::vector<Contents> multisets,
                                 Invocation& invocation) {
  Budget& budget = invocation.context.budget;
  budget.enter_phase("writing", "reactions");
  if (budget.reason() != StopReason::steps)
    return MultisetWriter(program, invocation, budget).write(std::move(multisets));
  // A budget stops only once, so after the step limit the other limits and Ctrl-C need one of their own.
  Limits limits = invocation.limits;
  if (limits.seconds) *limits.seconds -= budget.seconds();
  Budget writing(limits);
  const InterruptGuard interrupt(writing);
  return MultisetWriter(program, invocation, writing).write(std::move(multisets));
}

}  // namespace retort::cli
