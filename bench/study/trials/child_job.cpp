#include "bench/study/trials/child_job.hpp"

#include <new>

#include "bench/study/trials/child.hpp"

namespace retort::measuring {
namespace {

using nlohmann::json;

json attempt(const std::function<json(int)>& work, int channel) {
  try {
    return {{"found", work(channel)}};
  } catch (const Stopped& stopped) {
    return {{"stopped", stopped.reason}};
  } catch (const std::bad_alloc&) {
    return {{"stopped", StopReason::memory}};
  } catch (const Error& error) {
    return {{"kind", error.kind()}, {"error", pack_diagnostics(error.diagnostics())}};
  } catch (const std::exception& exception) {
    return {{"kind", Error::Kind::runtime}, {"error", pack_diagnostics({Diagnostic({}, exception.what())})}};
  }
}

}  // namespace

// The reply travels as CBOR, whose strings need not be UTF-8, as a file's name need not.
ChildResult run_child_job(const std::function<json(int channel)>& work, const Limits& limits,
                          const Budget& interruption) {
  const auto reply_to = [&](int channel) {
    std::string bytes;
    json::to_cbor(attempt(work, channel), bytes);
    return bytes;
  };
  const ChildOutcome outcome = run_in_child(reply_to, limits, interruption);
  if (outcome.killed_for != StopReason::none) return {outcome.killed_for};
  if (!outcome.crash.empty()) fail_running({}, "the process that ran it ended abruptly: " + outcome.crash);
  json reply = json::from_cbor(outcome.reply);
  if (reply.contains("error"))
    throw Error(reply["kind"].get<Error::Kind>(), unpack_diagnostics(reply["error"]));
  return {reply.value("stopped", StopReason::none), std::move(reply["found"])};
}

json pack_diagnostics(const std::vector<Diagnostic>& diagnostics) {
  json packed = json::array();
  for (const Diagnostic& one : diagnostics)
    packed.push_back({one.message, one.severity, one.file, one.line, one.column, one.quotation});
  return packed;
}

std::vector<Diagnostic> unpack_diagnostics(const json& packed) {
  std::vector<Diagnostic> diagnostics;
  for (const json& fields : packed) {
    Diagnostic& one =
        diagnostics.emplace_back(Span(), fields[0].get<std::string>(), fields[1].get<Diagnostic::Severity>());
    fields[2].get_to(one.file);
    fields[3].get_to(one.line);
    fields[4].get_to(one.column);
    fields[5].get_to(one.quotation);
  }
  return diagnostics;
}

}  // namespace retort::measuring
