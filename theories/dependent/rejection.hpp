// The kernel's no: where, by which rule, and between which types.
#pragma once

#include <exception>
#include <string>

#include "engine/base/source/diagnostic.hpp"
#include "theories/dependent/subtyping.hpp"

namespace retort::dependent {

/// A term in a message is cut short after about this many bytes.
constexpr std::size_t longest_in_message = 1000;

struct Rejection : std::exception {
  /// The rule is empty for a no that is not the calculus's own.
  Rejection(Span where, std::string failed_rule, const std::string& cause, std::string found_type = "",
            std::string expected_type = "");
  const char* what() const noexcept override { return diagnostic.message.c_str(); }

  /// A line for each type that is known, to follow the diagnostic.
  std::string types() const;

  Diagnostic diagnostic;
  std::string rule;
  std::string found;
  std::string expected;
};

/// Throws a `Rejection` that shows the terms. Either type may be none.
[[noreturn]] void reject(Workspace& workspace, Span where, const Misfit& misfit, const Term& found = {},
                         const Term& expected = {});

}  // namespace retort::dependent
