#include "theories/dependent/kernel.hpp"

#include "theories/dependent/reduction.hpp"

namespace retort::dependent {
namespace {

/// The name stays undeclared until all is checked, so no definition can refer to itself.
void introduce(Workspace& workspace, const Declaration& declaration) {
  Variable& name = *declaration.name;
  if (name.kind != Variable::Kind::undeclared)
    throw Rejection(declaration.span, "CtxI", "'" + name.name + "' is declared already");
  Typing typing(workspace);
  if (declaration.kind == Declaration::Kind::type) {
    if (declaration.body) name.definition = typing.well_formed(declaration.body);
    name.kind = Variable::Kind::type;
  } else {
    name.type = typing.well_formed(declaration.type);
    if (declaration.body) name.definition = typing.check(declaration.body, name.type);
    name.kind = Variable::Kind::value;
  }
  workspace.declared.push_back(&name);
}

void compare(Workspace& workspace, const Declaration& declaration) {
  Typing typing(workspace);
  const Term smaller = typing.well_formed(declaration.body);
  const Term larger = typing.well_formed(declaration.type);
  try {
    require_subtype(workspace, smaller, larger);
  } catch (const Misfit& misfit) {
    reject(workspace, declaration.body->span, misfit, smaller, larger);
  }
}

Typed evaluate(Workspace& workspace, const Declaration& declaration) {
  const auto [term, type] = Typing(workspace).synthesize(declaration.body);
  return {normalize(workspace, term), type};
}

}  // namespace

std::optional<Typed> declare(Workspace& workspace, const Declaration& declaration) {
  try {
    if (declaration.kind == Declaration::Kind::eval) return evaluate(workspace, declaration);
    if (declaration.kind == Declaration::Kind::subtype) {
      compare(workspace, declaration);
    } else {
      introduce(workspace, declaration);
    }
    return std::nullopt;
  } catch (TooDeep& limit) {
    limit.where = declaration.span;
    throw;
  }
}

}  // namespace retort::dependent
