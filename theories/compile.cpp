#include "theories/compile.hpp"

#include <utility>

#include <absl/cleanup/cleanup.h>

#include "engine/language/syntax/parser.hpp"
#include "theories/axioms/axiom_theory.hpp"
#include "theories/multiset/multiset_theory.hpp"
#include "theories/set/set_theory.hpp"

namespace retort {

std::unique_ptr<Program> compile(const syntax::Module& module, Context& context, Prelude prelude) {
  auto program = elaborate(module, context, prelude);
  for (Datatype& datatype : program->datatypes) {
    // The first theory that fits the shape of the axioms. The last fits any.
    for (const auto theory_for : {multiset_theory_for, set_theory_for, axiom_theory_for})
      if (!datatype.axioms.empty() && !datatype.theory) datatype.theory = theory_for(*program, datatype);
  }
  return program;
}

std::unique_ptr<Program> compile(const Source& acrwl, Context& context) {
  return compile(syntax::parse_module(Excerpt(acrwl), context), context);
}

std::unique_ptr<Program> compile_quietly(const syntax::Module& module, Context& context, Prelude prelude) {
  Diagnostics earlier = std::exchange(context.diagnostics, {});
  const absl::Cleanup restore = [&] { context.diagnostics = std::move(earlier); };
  return compile(module, context, prelude);
}

}  // namespace retort
