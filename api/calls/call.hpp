// One call of the public interface: its options as a `Context`, and the engine's errors as public ones.
#pragma once

#include "api/include/retort/retort.hpp"
#include "engine/base/context.hpp"
#include "engine/base/threads/call_stack.hpp"
#include "engine/language/solving/strategy.hpp"

namespace retort::api {

class Call {
 public:
  explicit Call(const Options& options);

  /// Runs work that has nothing to show if it is stopped.
  template <typename Work>
  auto load(Work work) {
    std::optional<decltype(work())> loaded;
    run([&] { loaded.emplace(work()); });
    if (!loaded)
      throw Error(Error::Kind::stopped, std::string("stopped by ") + describe(context.budget.reason()), {});
    return std::move(*loaded);
  }

  /// Runs work that may be stopped, which `report` then tells.
  void run(const std::function<void()>& work);
  /// Work may run on another thread, for its stack. From there, this runs a callback on the caller's.
  void call_back(const std::function<void()>& callback) const;
  void report(Outcome& outcome, bool finished, const MutationCounters& counters) const;

  const Source& source(const File& file);
  /// Null if the options name none.
  const MutationStrategy* strategy() const;

  Context context;

 private:
  void pass_warnings();

  const Options& options_;
  const OnCaller* on_caller_ = nullptr;  // Set while work runs.
  std::stop_callback<std::function<void()>> on_cancel_;
};

/// Freeing what was loaded recurses as loading it did, and its last owner may be on any thread.
template <typename Loaded>
std::shared_ptr<const Loaded> share(Loaded loaded) {
  return {new Loaded(std::move(loaded)), [](const Loaded* unowned) {
            try {
              with_full_stack([&](const OnCaller& /*on_caller*/) { delete unowned; });
            } catch (const std::exception&) {  // No thread was to be had.
              delete unowned;
            }
          }};
}

}  // namespace retort::api
