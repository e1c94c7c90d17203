// What a mutation strategy of one's own is written against: `retort::MutationStrategy`, which picks among
// `retort::Elements`. Register it in `api::Options::strategies`.
#pragma once

#include "engine/language/solving/strategy.hpp"
