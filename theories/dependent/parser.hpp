// Reads a .cbpv file. The grammar keeps value types, computation types, values and computations apart.
#pragma once

#include <vector>

#include "theories/dependent/workspace.hpp"

namespace retort::dependent {

struct Declaration {
  enum class Kind {
    type,     ///< `type name`, or `type name = body`
    assume,   ///< `assume name : type`
    def,      ///< `def name : type = body`
    subtype,  ///< `subtype body <= type`
    eval,     ///< `eval body`
  };

  Kind kind;
  Span span;  ///< Of the name, or else of the keyword.
  Variable* name = nullptr;
  Term type;
  Term body;
};

/// Throws an input error at the first fault of syntax. A name that nothing binds is left to the checker.
std::vector<Declaration> parse(Workspace& workspace, const Source& source);

}  // namespace retort::dependent
