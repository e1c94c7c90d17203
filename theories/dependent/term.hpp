// Terms of dependent call-by-push-value in their computational form: a former and its parts. Types are terms
// too. A bound variable is the number of binders above it up to its own, so renaming changes nothing.
#pragma once

#include <array>
#include <cstdint>
#include <exception>
#include <span>
#include <string>
#include <utility>

#include <gmpxx.h>

#include "engine/base/source/source.hpp"

namespace retort::dependent {

/// Each is shown with its parts in order; `x.t` is a binder. An eliminator's first part is what it takes
/// apart.
enum class Former : std::uint8_t {
  bound,
  variable,
  binder,      // t
  annotation,  // t, X: only in what the user wrote
  // Constructors
  nat,
  u,       // X
  sigma,   // A, x.B
  eq,      // A, v, w
  f,       // A
  pi,      // A, x.X
  forall,  // A, x.X
  thunk,   // t
  pair,    // v, w
  refl,
  zero,
  succ,  // v: taken `count` times, and never of another succ
  ret,   // v
  fun,   // A, x.t
  // Eliminators
  force,        // v
  apply,        // t, v
  instantiate,  // t, v: applies a forall
  let,          // t, A, x.u, where u may be a type
  dlet,         // t, A, x.u
  rec_sigma,    // v, p.X, t
  rec_eq,       // v, x.p.X, t
  rec_nat,      // v, n.X, t, u
  run,          // t: the value that t returns; only coercions make it
};

/// Definition 9. An atom is a normal form that no eliminator around it can reduce.
enum class Form : std::uint8_t { other, normal, atomic };

/// No term is deeper, and no judgement nests further, so recursion on either is safe.
constexpr std::uint32_t deepest = 4000;

/// One of the kernel's stated limits was met. This is no verdict on the input.
struct TooDeep : std::exception {
  explicit TooDeep(const char* limit = "terms nest more than 4,000 deep") : cause(limit) {}
  const char* what() const noexcept override { return cause; }

  const char* cause;
  Span where;
};

struct Node;

/// A counted reference to an immutable node, or to none. `==` asks for the very same node.
class Term {
 public:
  Term() = default;
  explicit Term(Node&& node);
  Term(const Term& other);
  Term(Term&& other) noexcept : node_(std::exchange(other.node_, nullptr)) {}
  Term& operator=(Term other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Term();

  explicit operator bool() const { return node_ != nullptr; }
  bool operator==(const Term& other) const = default;
  const Node* operator->() const { return node_; }
  const Term& operator[](std::size_t part) const;
  std::span<const Term> parts() const;
  bool is(Former former) const;
  bool is_eliminator() const;

 private:
  Node* node_ = nullptr;
};

using Parts = std::array<Term, 4>;

/// An entry of the context.
struct Variable {
  enum class Kind : std::uint8_t { undeclared, type, value, unknown };

  std::string name;
  std::uint32_t serial;  ///< Later variables have greater ones.
  Kind kind;
  Term type;
  Term definition;  ///< What a `def` unfolds to, or what unification found for an unknown.
};

struct Node {
  Former former;
  Parts parts;
  Span span;                     ///< Only in what the user wrote.
  Variable* variable = nullptr;  ///< A binder has one too, only for its name.
  mpz_class count;
  std::uint32_t index = 0;  ///< Of a bound variable.

  // The rest follows from the above, and lets a walk skip a whole part.
  std::uint32_t loose = 0;   ///< How many binders above this node it may refer to.
  std::uint32_t newest = 0;  ///< The greatest serial of a variable in it.
  std::uint32_t hash = 0;
  std::uint32_t references = 1;
  std::uint16_t depth = 1;
  std::uint8_t size = 0;
  Form form = Form::normal;
  bool has_unknowns = false;
};

inline Term::Term(const Term& other) : node_(other.node_) {
  if (node_ != nullptr) ++node_->references;
}
inline const Term& Term::operator[](std::size_t part) const {
  return node_->parts[part];
}
inline std::span<const Term> Term::parts() const {
  return {node_->parts.data(), node_->size};
}
inline bool Term::is(Former former) const {
  return node_->former == former;
}
inline bool Term::is_eliminator() const {
  return node_->former >= Former::force;
}

Term make(Former former, Parts parts = {}, Span span = {});
Term make_variable(Variable& variable, Span span = {});
/// `succ` taken `count` times, as one node however large the count.
Term make_successor(const mpz_class& count, const Term& base, Span span = {});
/// The same former over other parts.
Term with_parts(const Term& term, Parts parts);

}  // namespace retort::dependent
