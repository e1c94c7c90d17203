#include "tests/gamma/reference/text.hpp"

#include <cmath>
#include <cstdlib>

namespace retort::gamma::reference {
namespace {

using Texts = std::vector<std::string>;

std::string joined(const Texts& texts, const std::string& separator) {
  std::string all;
  for (const std::string& text : texts) all += (all.empty() ? "" : separator) + text;
  return all;
}

std::string number_text(int number, Type type) {
  if (type == Type::integer) return std::to_string(number);
  if (type == Type::string) return "\"s" + std::to_string(number) + '"';
  if (type == Type::huge) return std::to_string(least_huge + number);
  return (number < 0 ? "-" : "") + std::to_string(std::abs(number) / 4) +
         std::array{".0", ".25", ".5", ".75"}[std::abs(number) % 4];
}

std::string filled(std::string_view form, const Formula& formula) {
  const auto operand = [&](Operand given) {
    return given.is_variable ? "v" + std::to_string(given.number)
                             : number_text(given.number, formula.operation->operands);
  };
  std::string text;
  for (const char c : form)
    text += c == 'L' ? operand(formula.left) : c == 'R' ? operand(formula.right) : std::string(1, c);
  return text;
}

std::string element_text(Element::Kind kind, const Texts& fields) {
  if (kind == Element::integer) return fields.front();
  const std::string name =
      kind == Element::pair ? "" : std::string(1, static_cast<char>('A' + kind - Element::a));
  return fields.empty() ? name : name + "(" + joined(fields, ", ") + ")";
}

/// Writes the parts of one reaction, and gathers the guards that they need.
class PartWriter {
 public:
  std::string formula(const Formula& written) {
    if (!written.operation->guard.empty()) guards.push_back(filled(written.operation->guard, written));
    return filled(written.operation->text, written);
  }

  std::string items(const std::vector<Item>& all, bool has_locals = false) {
    Texts texts;
    texts.reserve(all.size());
    for (const Item& one : all) texts.push_back(item(one, has_locals));
    return joined(texts, ", ");
  }

  Texts guards;

 private:
  std::string item(const Item& written, bool has_locals) {
    Texts fields;
    fields.reserve(written.fields.size());
    for (const auto& [value, last] : written.fields)
      fields.push_back(!value ? "_" : last ? formula(*value) + ".." + formula(*last) : formula(*value));
    Texts where;
    where.reserve(written.where.size());
    for (const Formula& condition : written.where) where.push_back(formula(condition));
    // This keeps a bare variable from meeting every type.
    if (written.kind == Element::integer && written.fields[0].value->is_variable() && !written.fields[0].last)
      (has_locals ? where : guards).push_back(fields[0] + " > -99");
    return (written.count ? formula(*written.count) + " of " : "") + element_text(written.kind, fields) +
           (where.empty() ? "" : " where " + joined(where, " and "));
  }
};

std::string rule_text(const Rule& rule) {
  PartWriter writer;
  Texts keys;
  const auto add = [&](const std::string& key, const std::string& value) {
    if (!value.empty()) keys.push_back(key + ": '" + value + "'");
  };
  Texts lets;
  lets.reserve(rule.lets.size());
  for (const auto& [variable, value] : rule.lets)
    lets.push_back("v" + std::to_string(variable) + ": '" + writer.formula(value) + "'");
  add("replace", writer.items(rule.replace));
  add("keep", writer.items(rule.keep));
  add("given", writer.items(rule.given));
  if (!lets.empty()) keys.push_back("let: {" + joined(lets, ", ") + "}");
  add("unless", writer.items(rule.unless, true));
  add("by", writer.items(rule.by));
  add("ensure", writer.items(rule.ensure));
  if (rule.priority) add("priority", writer.formula(*rule.priority));
  Texts conditions = writer.guards;
  for (const Formula& condition : rule.conditions) conditions.push_back(writer.formula(condition));
  add("if", joined(conditions, conditions.size() % 2 == 0 ? " and " : ", "));
  return "{" + joined(keys, ", ") + "}";
}

std::string blocks_text(const std::vector<Block>& blocks, const std::string& indent, int& rules) {
  std::string text;
  for (const Block& block : blocks) {
    for (const Rule& rule : block.rules)
      text += indent + (&rule == block.rules.data() ? "- r" : "  r") + std::to_string(rules++) + ": " +
              rule_text(rule) + "\n";
    if (block.rules.empty())
      text += indent + "- repeat: " + (block.times ? std::to_string(*block.times) : "stable") + "\n" +
              indent + "  stages:\n" + blocks_text(block.body, indent + "    ", rules);
  }
  return text;
}

Element parse_element(std::string text) {
  if (text.starts_with("Of")) text = text.substr(text.find('(') + 1);
  const bool is_molecule = text[0] >= 'A' && text[0] <= 'H';
  Element element{is_molecule      ? static_cast<Element::Kind>(Element::a + text[0] - 'A')
                  : text[0] == '(' ? Element::pair
                                   : Element::integer};
  std::size_t place = 0;
  for (std::size_t i = 0; i < Element::arity(element.kind); ++i) {
    place = text.find_first_of("-0123456789", place);
    std::size_t length = 0;
    const Type type = Element::type(element.kind, i);
    element.fields[i] = type == Type::real
                            ? std::lround(4 * std::stod(text.substr(place), &length))
                            : std::stoll(text.substr(place), &length) - (type == Type::huge ? least_huge : 0);
    place += length;
  }
  return element;
}

}  // namespace

std::string as_yaml(const Sketch& sketch) {
  int rules = 0;
  return std::string(functions_text) + "stages:\n" + blocks_text(sketch.blocks, "  ", rules) + "multiset: [" +
         text_of(sketch.multiset) + "]\n" +
         (sketch.output.empty() ? "" : "output: '" + PartWriter().items(sketch.output, true) + "'\n");
}

std::string text_of(const Multiset& multiset) {
  Texts texts;
  for (const auto& [element, count] : multiset) {
    Texts fields(Element::arity(element.kind));
    for (std::size_t i = 0; i < fields.size(); ++i)
      fields[i] = number_text(element.fields[i], Element::type(element.kind, i));
    texts.push_back((count == 1 ? "" : std::to_string(count) + " of ") + element_text(element.kind, fields));
  }
  return joined(texts, ", ");
}

Multiset parse_multiset(std::string_view text) {
  Multiset multiset;
  int depth = 0;
  for (std::size_t start = 0, end = 0; start < text.size(); ++end) {
    if (end == text.size() || (text[end] == ',' && depth == 0)) {
      ++multiset[parse_element(std::string(text.substr(start, end - start)))];
      start = end + 2;
    } else {
      depth += text[end] == '(' ? 1 : text[end] == ')' ? -1 : 0;
    }
  }
  return multiset;
}

}  // namespace retort::gamma::reference
