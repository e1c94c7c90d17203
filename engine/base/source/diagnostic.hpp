// What is wrong with an input, and where. Libraries throw `Error`; only the command line prints it.
#pragma once

#include <exception>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/source/source.hpp"

namespace retort {

/// Holds copies, so it outlives its source.
struct Diagnostic {
  enum class Severity { error, warning, note };

  Diagnostic(Span where, std::string cause, Severity level = Severity::error);

  /// `file:line:column: error: cause`, then the source line with a caret.
  std::string render() const;

  Severity severity;
  std::string message;
  std::string file;
  std::size_t line = 0;    ///< From 1; 0 where there is no position.
  std::size_t column = 0;  ///< In characters, from 1.
  std::string quotation;   ///< The source line and the caret under it.
};

class Error : public std::exception {
 public:
  enum class Kind {
    input,    ///< The input is malformed.
    runtime,  ///< The user's program failed as it ran, as on a division by zero.
  };

  Error(Kind kind, std::vector<Diagnostic> diagnostics) : kind_(kind), diagnostics_(std::move(diagnostics)) {}

  Kind kind() const { return kind_; }
  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  const char* what() const noexcept override { return diagnostics_.front().message.c_str(); }

 private:
  Kind kind_;
  std::vector<Diagnostic> diagnostics_;
};

/// Throws an input error.
[[noreturn]] void refuse(Span where, std::string cause);
/// Throws a runtime error.
[[noreturn]] void fail_running(Span where, std::string cause);

/// Collects warnings, and errors where a reader can go on and find more.
class Diagnostics {
 public:
  void warn(Span where, std::string cause);
  /// Records an error; throws all of them once there are too many to be of use.
  void error(Span where, std::string cause);
  void absorb(const Error& error);

  /// Throws the recorded errors, if any, in the order of their positions, and forgets them.
  void raise_errors();
  std::vector<Diagnostic> take_warnings();

 private:
  std::vector<Diagnostic> errors_;
  std::vector<Diagnostic> warnings_;
};

/// "; did you mean 'goal'?" for the candidate nearest to `name`, or nothing if none is near.
std::string suggestion(std::string_view name, std::span<const std::string> candidates);

}  // namespace retort
