#include "cli/repl/session.hpp"

#include <new>
#include <utility>

#include <absl/cleanup/cleanup.h>

#include "cli/repl/completion.hpp"
#include "cli/repl/interruption.hpp"
#include "cli/repl/query.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/elaboration/scope.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::cli {

Session::Session(Invocation& invocation)
    : invocation_(invocation),
      settings_(invocation),
      reader_([this](std::string_view text) { return complete(text, workspace_.program()); }) {}

ExitCode Session::run() {
  if (reader_.is_interactive())
    invocation_.say("Type a goal or an expression. help lists the commands, and quit leaves.");
  for (const std::string& path : invocation_.arguments.operands) {
    // On a terminal the user can mend the file and reload; a script would go on with the wrong program.
    if (reader_.is_interactive()) {
      attempt([&] { load(path); });
    } else {
      load(path);
    }
  }
  for (Request request = next_request(); request.kind != Request::Kind::quit; request = next_request())
    if (!attempt([&] { serve(request); })) workspace_.free_terms();
  return was_interrupted_ ? ExitCode::interrupted : ExitCode::result;
}

bool Session::attempt(const std::function<void()>& work) {
  StopReason reason = StopReason::none;
  try {
    work();
  } catch (const Error& error) {
    if (output_is_broken_) throw;
    for (const Diagnostic& diagnostic : error.diagnostics()) invocation_.report(diagnostic);
  } catch (const Stopped& stopped) {
    reason = stopped.reason;
  } catch (const std::bad_alloc&) {
    reason = StopReason::memory;
  }
  if (reason != StopReason::none) invocation_.say(std::string("stopped by ") + describe(reason));
  return reason == StopReason::none;
}

Request Session::next_request() {
  if (put_back_) return *std::exchange(put_back_, std::nullopt);
  Request request;
  attempt([&] { request = reader_.next(workspace_.program()); });
  if (request.kind != Request::Kind::interrupt || reader_.is_interactive()) return request;
  was_interrupted_ = true;
  return {Request::Kind::quit};
}

void Session::serve(const Request& request) {
  if (request.kind == Request::Kind::nothing) return;
  if (std::exchange(has_just_declared_, false) && request.amends) workspace_.undo();
  switch (request.kind) {
    case Request::Kind::goal: return solve(request.text);
    case Request::Kind::declaration:
    case Request::Kind::replace: return declare(request);
    case Request::Kind::forget: return workspace_.forget(request.text, settings_.limits());
    case Request::Kind::load: return load(request.text);
    case Request::Kind::reload: return load(workspace_.wanted_path());
    case Request::Kind::type: return show_type(request.text);
    case Request::Kind::browse: return browse();
    case Request::Kind::more:
    case Request::Kind::all: return invocation_.say("no goal has more answers");
    case Request::Kind::set:
      if (request.text.empty()) return print_line(settings_.describe());
      settings_.change(request.text);
      return invocation_.report_warnings();
    case Request::Kind::trace: return trace(request.text);
    case Request::Kind::help: return print_line(prompt_help());
    default: return;
  }
}

void Session::declare(const Request& request) {
  const bool replaces = request.kind == Request::Kind::replace;
  replaces ? workspace_.replace(request.text, settings_.limits())
           : workspace_.declare(request.text, settings_.limits());
  has_just_declared_ = true;
  report_warnings();
  if (!replaces && workspace_.doubled() && reader_.is_interactive())
    invocation_.say("('" + *workspace_.doubled() +
                    "' keeps its earlier rules, and each gives a value; :replace RULE drops them)");
}

void Session::trace(const std::string& text) {
  const bool traced = settings_.traces();
  if (text.empty() || text == "on" || text == "off") {
    settings_.set_trace(text.empty() ? !traced : text == "on");
    return invocation_.say(settings_.traces() ? "tracing is on" : "tracing is off");
  }
  settings_.set_trace(true);
  const absl::Cleanup restore = [&] { settings_.set_trace(traced); };
  solve(text);
}

void Session::load(const std::optional<std::string>& path) {
  workspace_.load(path, settings_.limits());
  report_warnings();
  invocation_.say("loaded " + path.value_or("the prelude"));
}

void Session::report_warnings() {
  for (const Diagnostic& warning : workspace_.take_warnings()) invocation_.report(warning);
}

void Session::show_type(const std::string& text) {
  const Program& program = workspace_.program();
  if (const std::optional<Symbol> symbol = program.find(text))
    return print_line(text + " : " + print(program.type_of(*symbol)));
  Context context({}, 1);
  const syntax::Expression expression =
      syntax::parse_expression(Excerpt(context.sources.add_bytes(typed_source, text)));
  if (expression.kind == syntax::Expression::Kind::name && !program.find(expression.text))
    refuse(expression.span, "unknown function '" + text + "'" + suggest_symbol(program, text));
  const std::shared_ptr<Program> extended = workspace_.program_for({&expression, 1}, context);
  print_line(text + " : " + print(elaborate_expression(*extended, expression).type));
}

void Session::browse() {
  for (const Definition& definition : workspace_.program().definitions)
    if (definition.origin == Origin::user && definition.symbol.is_function())
      print_line(definition.name + " : " + print(definition.type));
}

void Session::solve(const std::string& text) {
  const Limits& limits = settings_.limits();
  Context context({.steps = limits.steps, .memory = limits.memory}, settings_.threads(),
                  invocation_.context.seed);
  const Interruption interruption(context.budget);
  const Query query(workspace_, text, context);
  warn_of_slips(query.goal(), context.diagnostics);
  for (const Diagnostic& warning : context.diagnostics.take_warnings()) invocation_.report(warning);
  std::optional<Deadline> deadline(std::in_place, context.budget, limits.seconds);
  std::uint64_t wanted = settings_.batch();
  bool has_shown = false;

  const SolveResult result =
      settings_.solver().solve(query.program(), query.goal(), context, [&](const Answer& answer) {
        print_line((answer.waiting.empty() ? "" : "undecided: ") + query.describe(answer, context.budget));
        has_shown = true;
        if (--wanted > 0) return true;
        deadline.reset();
        wanted = pause();
        deadline.emplace(context.budget, limits.seconds);
        return wanted > 0;
      });
  invocation_.context.budget.spend(context.budget.steps());
  for (const Diagnostic& warning : context.diagnostics.take_warnings()) invocation_.report(warning);
  if (result.status == SolveResult::Status::limit) throw Stopped(context.budget.reason());
  if (result.status == SolveResult::Status::exhausted)
    invocation_.say(has_shown ? std::string("no more ") + query.noun() + 's'
                              : std::string("no ") + query.noun());
}

std::uint64_t Session::pause() {
  if (reader_.is_interactive() && !std::exchange(has_hinted_, true))
    invocation_.say("(type ; for the next one)");
  std::uint64_t wanted = 0;
  while (wanted == 0 && !put_back_) {
    const Request request = next_request();
    attempt([&] {
      switch (request.kind) {
        case Request::Kind::more:
          wanted =
              request.text.empty() ? settings_.batch() : parse_count(":more", request.text, 1, every_answer);
          break;
        case Request::Kind::all: wanted = every_answer; break;
        case Request::Kind::nothing:
        case Request::Kind::type:
        case Request::Kind::browse:
        case Request::Kind::help: serve(request); break;
        case Request::Kind::set:
          if (request.text.empty()) return serve(request);
          [[fallthrough]];
        default: put_back_ = request;
      }
    });
  }
  return wanted;
}

void Session::print_line(const std::string& line) {
  output_is_broken_ = true;
  invocation_.write(line + '\n');
  invocation_.output.flush();
  invocation_.keep_result();
  output_is_broken_ = false;
}

}  // namespace retort::cli
