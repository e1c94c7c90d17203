#include "api/calls/call.hpp"

#include <cassert>
#include <new>

#include "theories/multiset/strategies.hpp"

namespace retort::api {
namespace {

Message message_of(const Diagnostic& diagnostic) {
  return {diagnostic.file, diagnostic.line, diagnostic.column, diagnostic.message};
}

Error public_error(const retort::Error& error) {
  std::string report;
  std::vector<Message> messages;
  for (const Diagnostic& diagnostic : error.diagnostics()) {
    report += diagnostic.render();
    messages.push_back(message_of(diagnostic));
  }
  const bool is_input = error.kind() == retort::Error::Kind::input;
  return {is_input ? Error::Kind::input : Error::Kind::runtime, report, std::move(messages)};
}

Stop public_stop(StopReason reason) {
  switch (reason) {
    case StopReason::time: return Stop::time;
    case StopReason::steps: return Stop::steps;
    case StopReason::memory: return Stop::memory;
    case StopReason::interrupt: return Stop::cancelled;
    case StopReason::none: break;
  }
  return Stop::none;
}

}  // namespace

Call::Call(const Options& options)
    : context({options.seconds, options.steps, options.memory}, options.threads, options.seed),
      options_(options),
      on_cancel_(options.cancel, [this] { context.budget.stop(StopReason::interrupt); }) {}

void Call::run(const std::function<void()>& work) {
  try {
    with_full_stack([&](const OnCaller& on_caller) {
      on_caller_ = &on_caller;
      work();
    });
  } catch (const Stopped& stopped) {
    context.budget.stop(stopped.reason);
  } catch (const std::bad_alloc&) {
    context.budget.stop(StopReason::memory);
  } catch (const retort::Error& error) {
    pass_warnings();
    throw public_error(error);
  }
  pass_warnings();
}

void Call::call_back(const std::function<void()>& callback) const {
  assert(on_caller_ != nullptr);
  (*on_caller_)(callback);
}

void Call::report(Outcome& outcome, bool finished, const MutationCounters& counters) const {
  outcome = {finished ? Stop::none : public_stop(context.budget.reason()), context.budget.steps(),
             counters.mutations};
}

const Source& Call::source(const File& file) {
  return file.text ? context.sources.add_bytes(file.path, *file.text) : context.sources.load(file.path);
}

const MutationStrategy* Call::strategy() const {
  if (options_.mutation.empty()) return nullptr;
  const auto own = options_.strategies.find(options_.mutation);
  return own != options_.strategies.end() ? own->second.get()
                                          : &built_in_strategies().find(options_.mutation);
}

void Call::pass_warnings() {
  for (const Diagnostic& warning : context.diagnostics.take_warnings())
    if (options_.on_warning) options_.on_warning(message_of(warning));
}

}  // namespace retort::api
