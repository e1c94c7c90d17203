#include "engine/language/program/notation.hpp"

#include <algorithm>
#include <array>

namespace retort {
namespace {

/// The library of the first release, in which a call never meant a variable. This list never grows, so a new
/// library function cannot change what a program means.
constexpr auto first_library = std::to_array<std::string_view>(
    {"abs",        "absent",    "append",  "card",        "characters",   "concat",    "count",   "delete",
     "difference", "drop",      "elem",    "elements",    "erase",        "even",      "fails",   "floor",
     "fst",        "gcd",       "head",    "insert",      "intersection", "keepWhere", "last",    "length",
     "lengthPlus", "max",       "maximum", "member",      "members",      "min",       "minimum", "nth",
     "null",       "occurs",    "odd",     "once",        "plus",         "power",     "product", "range",
     "remove",     "replicate", "reverse", "reverseOnto", "show",         "size",      "snd",     "sort",
     "sqrt",       "subset",    "sum",     "tail",        "take",         "toFloat",   "toMset",  "toSet",
     "union",      "zip"});

}  // namespace

bool outranks_variable(const Program& program, std::string_view name) {
  const std::optional<Symbol> function = program.find(name);
  return function &&
         (program[*function].origin == Origin::user || std::ranges::count(first_library, name) != 0);
}

}  // namespace retort
