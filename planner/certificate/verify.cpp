#include "planner/certificate/verify.hpp"

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "planner/certificate/derivation.hpp"
#include "planner/certificate/instances.hpp"
#include "planner/certificate/statement.hpp"
#include "theories/dependent/kernel.hpp"
#include "theories/dependent/printer.hpp"
#include "theories/dependent/substitution.hpp"

namespace retort::planner::certificate {
namespace {

using dependent::Declaration;

constexpr std::string_view misdirected = "; was it made for another problem?";

/// Both texts are read into one workspace, so a name is the same variable in both. Only the certificate is
/// given to the kernel, which refuses a name that is declared twice.
class Verifier {
 public:
  Verifier(const Problem& problem, const Source& certificate, Context& context)
      : problem_(problem),
        context_(context),
        start_{&certificate},
        workspace_(context.budget),
        offered_(parse(workspace_, certificate)) {
    for (const Declaration& declaration : offered_)
      if (declaration.name != nullptr) by_name_.emplace(declaration.name->name, &declaration);
  }

  void run() {
    require_known_form();
    require_statement(read(write_statement(derive_claim(), context_.budget)));
    require_plan(read(fmt::format("assume {} : {}", plan_name, plan_type)).front().type);
    for (const Declaration& declaration : offered_) declare(workspace_, declaration);
  }

 private:
  void require_known_form() const {
    const Declaration* declared = offered(form_name);
    if (declared == nullptr)
      reject(start_, fmt::format("this is no plan certificate: it lacks '{}'", form_name));
    if (declared->body && declared->body->count > latest_form)
      refuse(declared->span, "this certificate has a later form than this release of Retort can check");
  }

  /// Nothing is taken from the certificate but the names of the actions that it uses, and of the goal's case.
  Claim derive_claim() const {
    const InstanceNames names(problem_);
    Derivation derivation(problem_, context_.budget);
    for (const Declaration& declaration : offered_) {
      if (!is_assumption(declaration) || !declaration.name->name.starts_with(action_prefix)) continue;
      const std::string name = declaration.name->name.substr(action_prefix.size());
      const std::optional<Firing> firing = names.read(without_case(name));
      if (!firing) reject(declaration.span, fmt::format("the problem has no step {}", name));
      if (const std::optional<std::string> obstacle = derivation.add(name, *firing))
        reject(declaration.span, fmt::format("the problem does not allow the step {}: {}", name, *obstacle));
    }
    if (!problem_.is_plain) add_goal_case(derivation);
    std::optional<Claim> claim = derivation.claim();
    if (!claim) reject(start_, "the problem's goal wants a fact both there and absent");
    return *std::move(claim);
  }

  void add_goal_case(Derivation& derivation) const {
    const auto stated = std::ranges::find_if(offered_, [](const Declaration& declaration) {
      return declaration.name != nullptr && declaration.name->name.starts_with(goal_prefix);
    });
    if (stated == offered_.end())
      reject(start_, fmt::format("the certificate lacks '{}'{}", goal_prefix, misdirected));
    if (const auto obstacle = derivation.add_goal_case(stated->name->name.substr(goal_prefix.size())))
      reject(stated->span, "the problem does not allow this end: " + *obstacle);
  }

  void require_statement(const std::vector<Declaration>& statement) {
    refuse_other_assumptions(statement);
    // A difference in the facts explains the most, so it is looked for first.
    for (const Declaration& stated : statement)
      if (stated.name->name.starts_with(fact_prefix)) require_stated(stated);
    for (const Declaration& stated : statement) require_stated(stated);
  }

  void refuse_other_assumptions(const std::vector<Declaration>& statement) const {
    absl::flat_hash_set<const dependent::Variable*> stated;
    for (const Declaration& declaration : statement) stated.insert(declaration.name);
    for (const Declaration& declaration : offered_)
      if (is_assumption(declaration) && !stated.contains(declaration.name))
        reject(declaration.span,
               fmt::format("'{}' is an assumption that the problem does not make", declaration.name->name));
  }

  void require_stated(const Declaration& stated) {
    const std::string& name = stated.name->name;
    const Declaration* declaration = offered(name);
    if (declaration == nullptr)
      reject(start_, fmt::format("the certificate lacks '{}'{}", name, misdirected));
    const std::string cause = fmt::format("'{}' is not as the problem states it{}", name, misdirected);
    if (declaration->kind != stated.kind) reject(declaration->span, cause);
    require_equal(declaration->span, cause, declaration->type, stated.type);
    require_equal(declaration->span, cause, declaration->body, stated.body);
  }

  void require_plan(const dependent::Term& claimed) {
    const Declaration* plan = offered(plan_name);
    if (plan == nullptr || plan->kind != Declaration::Kind::def)
      reject(start_, fmt::format("the certificate does not define '{}'", plan_name));
    require_equal(plan->span, "the plan must lead from the initial situation to the goal", plan->type,
                  claimed);
  }

  void require_equal(Span where, const std::string& cause, const dependent::Term& found,
                     const dependent::Term& expected) {
    if (found && expected ? alpha_equivalent(workspace_, found, expected) : found == expected) return;
    dependent::Printer printer(workspace_, dependent::longest_in_message);
    const std::string found_text = found ? printer.print(found) : "";
    throw dependent::Rejection(where, "", cause, found_text, expected ? printer.print(expected) : "");
  }

  static bool is_assumption(const Declaration& declaration) {
    return declaration.name != nullptr && !declaration.body;
  }

  const Declaration* offered(std::string_view name) const {
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? nullptr : found->second;
  }

  std::vector<Declaration> read(std::string text) {
    return parse(workspace_, context_.sources.add("<statement>", std::move(text)));
  }

  [[noreturn]] static void reject(Span where, const std::string& cause) {
    throw dependent::Rejection(where, "", cause);
  }

  const Problem& problem_;
  Context& context_;
  const Span start_;
  dependent::Workspace workspace_;
  const std::vector<Declaration> offered_;
  absl::flat_hash_map<std::string_view, const Declaration*> by_name_;
};

}  // namespace

void verify(const Problem& problem, const Source& certificate, Context& context) {
  context.budget.enter_phase("checking the certificate", "reductions");
  Verifier(problem, certificate, context).run();
}

}  // namespace retort::planner::certificate
