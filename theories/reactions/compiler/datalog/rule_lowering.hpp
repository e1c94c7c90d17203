// Lowers a rule to a kernel that changes nothing: it only writes down the facts that its matches derive.
//
// Where two patterns could each give the next variable its values, as two sides of a triangle can, the kernel
// looks both up and loops over the shorter, and the other becomes a test. That is the step of Generic Join
// (Ngo and others, 2013) which keeps a cyclic join from trying all pairs.
#pragma once

#include "theories/reactions/compiler/datalog/group_index.hpp"
#include "theories/reactions/compiler/lowering/kernel.hpp"

namespace retort::compiled {

/// The index of a relation on these keys. Its groups are sorted by `first`, if that is given.
using IndexSource = std::function<const GroupIndex&(std::size_t relation, std::vector<std::size_t> keys,
                                                    std::optional<std::size_t> first)>;

/// The drivers are whole rows, side by side from `begin` up to `end`. The cells of all that a match derives
/// go to `notes`. Whenever `notes_end` is reached, and at the end, the worker is offered the address that
/// they have come to, and they start again.
void lower_rule(const Stage& stage, const Join& join, const IndexSource& indexes, Routine& routine);

}  // namespace retort::compiled
