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
    name,         ///< A variable, `_`, or a function of no arguments.
    call,         ///< A function, or an operator by its spelling: `+`, `==`, `and`, `not`, `if`, unary `-`.
    constructor,  ///< With or without arguments.
    tuple,
    list,
    multiset,
    set,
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
  std::optional<std::vector<Expression>> goal;
};

}  // namespace retort::syntax
