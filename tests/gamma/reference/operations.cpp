#include "tests/gamma/reference/operations.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace retort::gamma::reference {
namespace {

using enum Type;
using enum Operation::Trait;
using Value = std::optional<int>;

int modulo(int x, int y) {
  return (x % y + y) % y;
}
int quotient(int x, int y) {
  return (x - modulo(x, y)) / y;
}
Value only_if(bool holds, int value) {
  return holds ? Value(value) : std::nullopt;
}

#define VALUE(expression) []([[maybe_unused]] int x, [[maybe_unused]] int y) -> Value { return expression; }
const Operation table[] = {
    {"L", integer, integer, VALUE(x)},
    {"(L + R) % 4", integer, integer, VALUE(modulo(x + y, 4))},
    {"(L + 1) % 3", integer, integer, VALUE(modulo(x + 1, 3))},
    {"(L * 3 + R) % 7", integer, integer, VALUE(modulo(x * 3 + y, 7))},
    {"L / 2", integer, integer, VALUE(quotient(x, 2))},
    {"3 - L", integer, integer, VALUE(3 - x)},
    {"parent(L)", integer, integer, VALUE(quotient(x, 2))},
    {"gap(L, R) % 9", integer, integer, VALUE(std::abs(x - y) % 9)},
    {"min(L, R)", integer, integer, VALUE(std::min(x, y))},
    {"max(L, R)", integer, integer, VALUE(std::max(x, y))},
    {"digits(L)", integer, integer,
     VALUE(x < 2   ? 1
           : x < 4 ? 2
           : x < 8 ? 3
                   : 4)},
    {"(if L < R then L else 0)", integer, integer, VALUE(x < y ? x : 0)},
    {"L + 1", integer, integer, VALUE(only_if(x < 7, x + 1)), guarded, "L < 7"},
    {"L - 1", integer, integer, VALUE(only_if(x > -1, x - 1)), guarded, "L > -1"},
    {"L + R", integer, integer, VALUE(only_if(std::abs(x + y) < 12, x + y)), guarded, "abs(L + R) < 12"},
    {"L / R", integer, integer, VALUE(y > 0 ? Value(quotient(x, y)) : std::nullopt), guarded, "R > 0"},
    {"L % R", integer, integer, VALUE(y > 0 ? Value(modulo(x, y)) : std::nullopt), guarded, "R > 0"},
    {"half(L)", integer, integer, VALUE(only_if(x % 2 == 0, x / 2)), partial},
    {"either(L, R)", integer, integer, VALUE(x), ambiguous, {}, VALUE(y)},

    {"L + R", integer, integer, VALUE(x + y), large},
    {"L - R", integer, integer, VALUE(x - y), large},
    {"3 - L * 2 - R", integer, integer, VALUE(3 - x * 2 - y), large},

    {"L < R", integer, truth, VALUE(x < y)},
    {"L > R", integer, truth, VALUE(x > y)},
    {"L <= R", integer, truth, VALUE(x <= y)},
    {"L >= R", integer, truth, VALUE(x >= y)},
    {"L == R", integer, truth, VALUE(x == y)},
    {"L != R", integer, truth, VALUE(x != y)},
    {"L == R + 1", integer, truth, VALUE(x == y + 1)},
    {"L == R / 2", integer, truth, VALUE(x == quotient(y, 2))},
    {"(R + 1) % 3 == L", integer, truth, VALUE(x == modulo(y + 1, 3))},
    {"L == parent(R)", integer, truth, VALUE(x == quotient(y, 2))},
    {"L == half(R)", integer, truth, VALUE(y % 2 == 0 && x == y / 2)},
    {"L == either(R, 1)", integer, truth, VALUE(x == y || x == 1)},
    {"R > 0 and L % R == 0", integer, truth, VALUE(y > 0 && x % y == 0)},
    {"R > 0 and L == 6 / R", integer, truth, VALUE(y > 0 && x == 6 / y)},
    {"gap(L, R) > 1", integer, truth, VALUE(std::abs(x - y) > 1)},
    {"abs(L - R) < 2", integer, truth, VALUE(std::abs(x - y) < 2)},
    {"abs(L - R) <= 2", integer, truth, VALUE(std::abs(x - y) <= 2)},
    {"(L > R or L == 0)", integer, truth, VALUE(x > y || x == 0)},

    {"L", real, real, VALUE(x)},
    {"min(L, R)", real, real, VALUE(std::min(x, y))},
    {"2.0 - L", real, real, VALUE(8 - x)},
    {"L + 0.25", real, real, VALUE(only_if(x < 12, x + 1)), guarded, "L < 3.0"},
    {"L - 0.5", real, real, VALUE(only_if(x > 0, x - 2)), guarded, "L > 0.0"},
    {"L - R", real, real, VALUE(x - y), large},
    {"L < R", real, truth, VALUE(x < y)},
    {"L == R + 0.25", real, truth, VALUE(x == y + 1)},
    {"abs(L - R) < 0.75", real, truth, VALUE(std::abs(x - y) < 3)},
    {"abs(L - R) <= 0.5", real, truth, VALUE(std::abs(x - y) <= 2)},

    {"L", string, string, VALUE(x)},
    {"max(L, R)", string, string, VALUE(std::max(x, y))},
    {"L < R", string, truth, VALUE(x < y)},
    {"L == R", string, truth, VALUE(x == y)},
    {"L != R", string, truth, VALUE(x != y)},

    {"L", huge, huge, VALUE(x)},
    {"min(L, R)", huge, huge, VALUE(std::min(x, y))},
    {"L + 1", huge, huge, VALUE(only_if(x < y, x + 1)), guarded, "L < R"},
    {"L < R", huge, truth, VALUE(x < y)},
    {"L == R + 1", huge, truth, VALUE(x == y + 1)},
    {"abs(L - R) < 2", huge, truth, VALUE(std::abs(x - y) < 2)},
};
#undef VALUE

}  // namespace

const std::string_view functions_text = R"(functions: |
  gap(x, y) -> if x > y then x - y else y - x
  parent(i) -> i / 2
  digits(i) -> if i < 2 then 1 else min(4, 1 + digits(i / 2))
  half(i) -> i / 2 <== i % 2 == 0
  either(x, _) -> x
  either(_, y) -> y
)";

std::span<const Operation> operations() {
  return table;
}

const Operation& operation(std::string_view text, Type operands) {
  for (const Operation& known : table)
    if (known.text == text && known.operands == operands) return known;
  throw std::logic_error("no such operation");
}

}  // namespace retort::gamma::reference
