// The expressions of one YAML action: arguments, conditions and the cost.
#pragma once

#include <string>

#include "engine/language/syntax/tree.hpp"
#include "planner/input/yaml/lexicon.hpp"

namespace retort::planner {

class FormulaReader {
 public:
  FormulaReader(Lexicon& lexicon, std::vector<std::string> variables)
      : lexicon_(lexicon), variables_(std::move(variables)) {}

  /// Something that stands for a name or an integer.
  Formula value(const Excerpt& text);
  Formula condition(const Excerpt& text);

 private:
  Formula value(const syntax::Expression& expression);
  Formula condition(const syntax::Expression& expression);
  Formula word(const std::string& text, Span span);
  Formula arithmetic(const syntax::Expression& call);

  Lexicon& lexicon_;
  std::vector<std::string> variables_;
};

}  // namespace retort::planner
