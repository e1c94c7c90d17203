// A program before names and types are checked. The parser builds one, and so does each front end.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/base/source/source.hpp"
#include "engine/language/types/type.hpp"

namespace retort::syntax {

struct Expression {
  enum class Kind {
    integer,      ///< `text` is decimal digits, perhaps after a minus.
    real,         ///< `text` is as typed.
    string,       ///< `text` is the string itself, its escapes undone.
    name,         ///< A variable, `_`, or a function.
    call,         ///< A function, a variable, or an operator by its spelling: `+`, `not`, `if`, unary `-`.
    constructor,  ///< With or without arguments.
    tuple,
    list,
    multiset,
    set,
    lambda,       ///< The patterns, then the body.
    let,          ///< One pattern, its value, and the body. `let p = e, q = f in b` is two of these.
    application,  ///< An expression whose value is a function, then the arguments: `compose(f, g)(x)`.
  };

  Kind kind;
  std::string text;
  std::vector<Expression> arguments;
  Span span;
  bool open = false;  ///< In a collection: the last argument is the tail, after `|`.
};

struct Constructor {
  std::string name;
  std::vector<Type> fields;
  Span span;
};

struct Data {
  std::string name;
  std::vector<std::string> parameters;
  std::vector<Constructor> constructors;
  Span span;
};

struct Equation {
  Expression left;
  Expression right;
};

struct Declaration {
  std::string name;
  FunctionType type;
  Span span;
};

struct Rule {
  std::string name;
  std::vector<Expression> patterns;
  Expression body;
  std::vector<Expression> conditions;  ///< `a == b` is joinability, and any other `b` means `b == True`.
  Span span;
};

/// One of the names after `tabled`.
struct Tabled {
  std::string name;
  Span span;
};

struct Import {
  std::string path;
  Span span;
};

struct Module {
  std::vector<Import> imports;
  std::vector<Data> data;
  std::vector<Equation> equations;
  std::vector<Declaration> declarations;
  std::vector<Rule> rules;
  std::vector<Tabled> tabled;
  std::optional<std::vector<Expression>> goal;
};

}  // namespace retort::syntax
