// Tabled calls and `solutions`: SLG resolution with local scheduling (Chen and Warren, 1996), in which a
// consumer is a copied continuation (Desouter, van Dooren and Schrijvers, 2015).
//
// The first call of `f(args)` opens a table, and runs in a new branch whose values go there. A call of a
// table that is still open cannot know all its values. Its continuation is kept as a *consumer*, and runs
// later on each value once. When a table's branch is exhausted and the table depends on no older open one, it
// is a *leader*: the consumers made since it opened run until none has a value left, and then it and all
// newer tables are complete. If it does depend on an older one, its caller becomes a consumer too.
//
// `solutions` reads a complete table as a set. A complete table is sorted, so the order of a call's values
// does not depend on which call or thread came first. Something that goes wrong is stored as one more value,
// which becomes a deferred fault in each caller: see faults.cpp.

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {
namespace {

bool collects(const bytecode::Instruction& at) {
  return at.symbol == builtin::primitive(Primitive::solutions);
}

}  // namespace

void Machine::call_table(const Instruction& at, Term wanted, std::span<const Term> arguments) {
  const Symbol function = Symbol::from_bits(at.table);
  const Term call = program.terms.make(function, arguments);
  const bool is_shared = program[function].is_tabled;
  if (const Term* values = is_shared ? tables.find(call) : nullptr) return read_table(at, wanted, *values);
  if (!subsearch_) subsearch_.reset(new Subsearch());
  if (const auto open = subsearch_->open_calls.find(call); open != subsearch_->open_calls.end())
    return become_consumer(at, open->second);

  then(table_tried_step, {cell::number(at.address), wanted});
  const Term latest_step = trace ? argument(branch.trace, 0) : Term();
  const std::size_t goal_variables = trace ? arity(branch.trace) - 1 : 0;
  subsearch_->open(call, at.address, is_shared, branch);
  start_expression(at.jump, arguments);
  if (trace) start_table_trace(latest_step, goal_variables);
}

// The result is the complete table, or the number of one that is still open.
void Machine::table_tried_step(Machine& machine, std::span<const Term> arguments) {
  const Instruction& at = machine.instructions_[cell::number_of(arguments[0])];
  if (machine.result().is_small()) return machine.become_consumer(at, cell::number_of(machine.result()));
  machine.read_table(at, arguments[1], machine.result());
}

void Machine::read_table(const Instruction& at, Term wanted, Term array) {
  const std::span<const Term> values = array.arguments();
  const bool has_fault = !array.is_ground();
  if (collects(at)) {
    if (has_fault) return give_table_value(values.back());
    const SortedTree tree = SortedTree::over(branch.heap, array, values.size());
    return give(
        uses(MachineShortCut::sorted_trees)
            ? collection_of(builtin::set_cons, tree)
            : program.terms.chain(builtin::set_cons, values, Term::constant(builtin::set_nil), poller_));
  }
  // The result is about to be joined with `wanted`, which no other canonical value equals.
  if (values.size() > 1 && wanted != bytecode::wildcard && !has_fault &&
      uses(MachineShortCut::table_look_up)) {
    if (const auto known = ground_term(wanted); known && !may_be_equal(*known, *known))
      return std::ranges::binary_search(values, *known, TermLess()) ? give(*known) : fail();
  }
  if (values.empty()) return fail();
  next_value_step(*this, std::array{array, cell::number(0)});
}

// Arguments: a complete table, and which value is next.
void Machine::next_value_step(Machine& machine, std::span<const Term> arguments) {
  const std::size_t which = cell::number_of(arguments[1]);
  if (which + 1 < arguments[0].arguments().size())
    machine.or_else(next_value_step, {arguments[0], cell::number(which + 1)});
  machine.give_table_value(arguments[0][which]);
}

void Machine::become_consumer(const Instruction& at, std::size_t table) {
  Subsearch& search = *subsearch_;
  // An open table depends on a caller of this branch, so the recursion is real, whatever the order of work.
  if (collects(at) || branch.has_barrier())
    fail_running(
        at.span,
        fmt::format("the tabled call {} depends on itself through {}, which needs all of its values first",
                    print(program, search.tables[table].call, {}, poller_),
                    collects(at) ? "'solutions'" : "'fails' or 'once'"));
  search.callers.back().leader = std::min(search.callers.back().leader, table);
  (search.tables[table].values.empty() ? search.tables[table].idle : search.ready)
      .push_back(search.consumers.size());
  search.consumers.push_back({search.continuations.size(), table, search.owner});
  branch.copy_continuation(scratch_branch_, budget);
  scratch_branch_.pack(search.continuations);
  fail();
}

// Arguments: a consumer. Its table may grow while it runs.
void Machine::consume_step(Machine& machine, std::span<const Term> arguments) {
  Subsearch::Consumer& consumer = machine.subsearch_->consumers[cell::number_of(arguments[0])];
  Subsearch::Table& table = machine.subsearch_->tables[consumer.table];
  if (consumer.taken == table.values.size()) {
    table.idle.push_back(cell::number_of(arguments[0]));
    return machine.fail();
  }
  machine.or_else(consume_step, arguments);
  machine.give_table_value(table.values[consumer.taken++]);
}

void Machine::schedule_tables() {
  Subsearch& search = *subsearch_;
  const Subsearch::Caller& caller = search.callers.back();
  Term outcome = cell::number(caller.table);
  if (caller.leader == caller.table) {
    if (search.ready.size() > caller.first_ready) {
      const std::size_t next = search.ready.back();
      search.ready.pop_back();
      assert(search.consumers[next].table >= caller.table && search.consumers[next].owner >= caller.table);
      std::size_t position = search.consumers[next].continuation;
      branch.unpack(search.continuations, position);
      search.owner = search.consumers[next].owner;
      return then(consume_step, {cell::number(next)});
    }
    outcome = complete_tables();
  }
  search.return_to_caller(branch);
  give(outcome);
}

Term Machine::complete_tables() {
  Subsearch& search = *subsearch_;
  const Subsearch::Caller& leader = search.callers.back();
  if (leader.first_consumer < search.consumers.size())
    search.continuations.release_to(search.consumers[leader.first_consumer].continuation);
  search.consumers.resize(leader.first_consumer);
  Term array;
  for (; search.tables.size() > leader.table; search.close(), poll()) {
    std::vector<Term>& values = search.tables.back().values;
    polled_sort(std::span(values.begin(),
                          std::partition(values.begin(), values.end(), std::mem_fn(&Term::is_ground))),
                poller_, TermLess());
    array = make_array(program.terms, values);
    if (search.tables.back().is_shared) tables.insert(search.tables.back().call, array);
  }
  return array;
}

}  // namespace retort
