// From a typed program and its data to what the engines run.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "gamma/translation/module_writer.hpp"
#include "gamma/translation/translation.hpp"
#include "gamma/typing/constants.hpp"

namespace retort::gamma {

class Translator {
 public:
  /// Compiles the program. It refers to the description, which is the one that was typed.
  Translator(const Description& description, Typing typing, Context& context);

  const Program& program() const { return *translation_.program; }

  /// Adds the elements that an item of the description's multiset stands for.
  void add_listed(std::size_t item, Contents& contents);
  /// Adds a table whose rows have the type of that item, which only stood in for them.
  void add_table(std::size_t item, Table table, Contents& contents) const;

  Translation finish() && { return std::move(translation_); }

 private:
  Symbol symbol(const std::string& name) const { return *program().find(name); }
  Term wrap(Term element, std::size_t item) const;
  void add_copies(Contents once, std::uint64_t copies, Contents& contents) const;
  std::string unique_name(const WrittenReaction& written);
  std::vector<Reaction> instances_of(std::size_t index) const;
  void add_reaction(std::size_t index, std::vector<Reaction> instances);

  const Description& description_;
  Context& context_;
  Typing typing_;
  WrittenModule written_;
  Translation translation_;
  std::optional<Constants> constants_;
  std::set<std::string> reaction_names_;
};

}  // namespace retort::gamma
