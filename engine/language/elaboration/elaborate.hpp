// From a syntax tree to a checked program: names, types and every static check.
#pragma once

#include <memory>
#include <span>

#include "engine/base/context.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort {

/// A program that will get no goal from a user needs only the prelude functions that it calls, and starts
/// sooner.
enum class Prelude { whole, as_called };

/// Adds the built-in types and the prelude, and throws all the errors that it finds. No type has a theory
/// yet, so engines need `compile` of theories/compile.hpp, which calls this.
std::unique_ptr<Program> elaborate(const syntax::Module& module, Context& context, Prelude prelude);

/// A goal or an expression may make functions of its own, which are added to the program. So no engine may be
/// using the program, unless this is false.
bool may_add_to(const Program& program, std::span<const syntax::Expression> expressions);

Goal elaborate_goal(Program& program, std::span<const syntax::Expression> statements, Poller poller = {},
                    Diagnostics* warnings = nullptr);
/// `elaborate` does this for a module's own goal.
void warn_of_slips(const Goal& goal, Diagnostics& diagnostics);

struct TypedExpression {
  Term term;
  Type type;
  std::vector<std::string> variables;
};
TypedExpression elaborate_expression(Program& program, const syntax::Expression& expression,
                                     Poller poller = {}, Diagnostics* warnings = nullptr);

/// Whether some types for the variables make both sides of every statement agree. Closures fit any type.
bool is_well_typed(const Program& program, std::span<const Joinability> statements);

}  // namespace retort
