#include "theories/dependent/term.hpp"

#include <algorithm>

namespace retort::dependent {
namespace {

std::uint32_t mix(std::uint32_t hash, std::uint64_t more) {
  return ((hash + more + 1) * 0x9E3779B97F4A7C15U) >> 32;
}

Form form_of(const Node& node) {
  if (node.former == Former::bound) return Form::atomic;
  if (node.former == Former::variable) return node.variable->definition ? Form::other : Form::atomic;
  const auto irregular = [](const Term& part) { return part && part->form == Form::other; };
  if (node.former == Former::annotation || std::ranges::any_of(node.parts, irregular)) return Form::other;
  if (node.former < Former::force) return Form::normal;
  return node.parts[0]->form == Form::atomic ? Form::atomic : Form::other;
}

void summarize(Node& node) {
  node.hash = mix(mix(static_cast<std::uint32_t>(node.former), node.index), node.count.get_ui());
  if (node.former == Former::bound) node.loose = node.index + 1;
  if (node.former == Former::variable) {
    node.newest = node.variable->serial;
    node.has_unknowns = node.variable->kind == Variable::Kind::unknown;
    node.hash = mix(node.hash, node.newest);
  }
  for (const Term& part : node.parts) {
    if (!part) break;
    ++node.size;
    node.loose = std::max(node.loose, part->loose);
    node.newest = std::max(node.newest, part->newest);
    node.depth = std::max<std::uint16_t>(node.depth, part->depth + 1);
    node.has_unknowns |= part->has_unknowns;
    node.hash = mix(node.hash, part->hash);
  }
  if (node.former == Former::binder && node.loose > 0) --node.loose;
  node.form = form_of(node);
}

}  // namespace

Term::Term(Node&& node) {
  summarize(node);
  if (node.depth > deepest) throw TooDeep();
  node_ = new Node(std::move(node));
}

Term::~Term() {
  if (node_ != nullptr && --node_->references == 0) delete node_;
}

Term make(Former former, Parts parts, Span span) {
  return Term({.former = former, .parts = std::move(parts), .span = span});
}

Term make_variable(Variable& variable, Span span) {
  return Term({.former = Former::variable, .span = span, .variable = &variable});
}

Term make_successor(const mpz_class& count, const Term& base, Span span) {
  if (count == 0) return base;
  if (base.is(Former::succ)) return make_successor(count + base->count, base[0], span);
  return Term({.former = Former::succ, .parts = {base}, .span = span, .count = count});
}

Term with_parts(const Term& term, Parts parts) {
  if (parts == term->parts) return term;
  if (term.is(Former::succ)) return make_successor(term->count, parts[0]);
  return Term({.former = term->former, .parts = std::move(parts), .variable = term->variable});
}

}  // namespace retort::dependent
