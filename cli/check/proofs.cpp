#include "cli/check/proofs.hpp"

#include <fmt/format.h>

#include "engine/base/source/width.hpp"
#include "engine/base/source/wording.hpp"
#include "theories/dependent/kernel.hpp"
#include "theories/dependent/printer.hpp"

namespace retort::cli {
namespace {

void show_evaluation(Invocation& invocation, dependent::Workspace& workspace,
                     const dependent::Typed& result) {
  dependent::Printer printer(workspace);
  const std::string value = printer.print(result.term);
  if (invocation.wants_json()) {
    invocation.add_to_list("evals", dump({{"value", value}, {"type", printer.print(result.type)}}));
  } else {
    invocation.write(printable(value) + '\n');
  }
}

void report_rejection(Invocation& invocation, const dependent::Rejection& rejection) {
  const Diagnostic& diagnostic = rejection.diagnostic;
  std::string shown = diagnostic.render() + rejection.types();
  shown.pop_back();
  invocation.say(shown);
  Json& json = invocation.json;
  json["status"] = "rejected";
  json["reason"] = diagnostic.message;
  json["file"] = diagnostic.file;
  json["line"] = diagnostic.line;
  json["column"] = diagnostic.column;
  if (!rejection.rule.empty()) json["rule"] = rejection.rule;
  if (!rejection.found.empty()) json["found"] = rejection.found;
  if (!rejection.expected.empty()) json["expected"] = rejection.expected;
}

}  // namespace

ExitCode report_verdict(Invocation& invocation, const std::function<void()>& work) {
  invocation.json["status"] = "ok";
  try {
    invocation.abandonably(work);
    return ExitCode::result;
  } catch (const dependent::Rejection& rejection) {
    report_rejection(invocation, rejection);
    return ExitCode::no;
  } catch (const dependent::TooDeep& limit) {
    invocation.report(
        Diagnostic(limit.where, fmt::format("stopped by a limit of the kernel: {}", limit.what())));
    invocation.json["status"] = "limit";
    invocation.json["stopped_by"] = limit.what();
    return ExitCode::limit;
  }
}

ExitCode check_proofs(Invocation& invocation, const std::string& path) {
  Context& context = invocation.context;
  invocation.begin_list("evals");
  return report_verdict(invocation, [&] {
    dependent::Workspace workspace(context.budget);
    const std::vector<dependent::Declaration> declarations = parse(workspace, context.sources.load(path));
    context.budget.enter_phase("checking", "reductions");
    for (const dependent::Declaration& declaration : declarations)
      if (const auto result = declare(workspace, declaration))
        show_evaluation(invocation, workspace, *result);
    invocation.say(path + ": ok, " + counted(declarations.size(), "declaration"));
  });
}

}  // namespace retort::cli
