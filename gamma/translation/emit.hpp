// What `gamma --emit` prints.
#pragma once

#include <string>

#include "gamma/translation/translation.hpp"

namespace retort::gamma {

/// The program, and its goal by `settle` or by `explore`. A range or a count stays short, as the call of a
/// function that counts it out.
std::string emitted_program(const Translation& translation, Contents contents,
                            Symbol StepFunctions::* function, Budget& budget);

}  // namespace retort::gamma
