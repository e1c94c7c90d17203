#include "theories/catalogue/compile.hpp"

#include "engine/program/elaborate.hpp"
#include "engine/syntax/parser.hpp"

namespace retort {

std::unique_ptr<Program> compile(const syntax::Module& module, Context& context) {
  return elaborate(module, context);
}

std::unique_ptr<Program> compile(const Source& acrwl, Context& context) {
  return compile(syntax::parse_module(Excerpt(acrwl), context), context);
}

}  // namespace retort
