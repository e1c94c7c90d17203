#include "tests/engine/calculi/random_sorts.hpp"

namespace retort::test {

const std::string_view preamble = R"(data Letter = A | B | C
data Pair = Pair(Letter, Letter)
equation Pair(x, y) ~ Pair(y, x)
data Box = Box(Letter) | Lid | Twin(Letter, Letter) | Solo(Letter)
equation Box(A) ~ Box(B)
equation Box(C) ~ Lid
equation Twin(x, x) ~ Solo(x)
data Word = One(Letter) | Cat(Word, Word)
equation Cat(Cat(x, y), z) ~ Cat(x, Cat(y, z))
data Heap = Single(Letter) | Both(Heap, Heap)
equation Both(Both(x, y), z) ~ Both(x, Both(y, z))
equation Both(x, y) ~ Both(y, x)
data Parcel = Core | Filled(Letter) | Wrap(Parcel)
equation Wrap(Core) ~ Core
data Tree = Leaf(Letter) | Fork(Tree, Tree)
draw({[x | xs]}) -> x
select({x | xs}) -> x
others({x | xs}) -> xs
merge({[]}, ys) -> ys
merge({[x | xs]}, ys) -> {[x | merge(xs, ys)]}
listed({[]}) -> []
listed({[x | xs]}) -> [x | listed(xs)]
endless(x) -> [x | endless(x)]
second([x, y | zs]) -> y
undefined : a
undefined -> undefined <== A == B
either(x, y) -> x
either(x, y) -> y
same(x) -> x
relay((x, y)) -> (x, y)
some([x | xs]) -> x
some([x | xs]) -> some(xs)
leftmost(Leaf(x)) -> x
leftmost(Fork(l, r)) -> leftmost(l)
total(x) -> True <== {[x]} == {[x]}
known(A) -> True
known(B) -> True
holds(x, xs) -> True <== _ ++ [x | _] == xs
)";

const SortInfo& info(Sort sort) {
  static const std::vector<SortInfo> sorts{
      {"Letter", {{"A"}, {"B"}, {"C"}}, {"A", "B", "C"}},
      {"Bool", {{"True"}, {"False"}}, {"True", "False"}},
      {"Pair",
       {{"Pair(#, #)", {letter, letter}}},
       {"Pair(A, A)", "Pair(A, B)", "Pair(A, C)", "Pair(B, B)", "Pair(B, C)", "Pair(C, C)"}},
      {"Box",
       {{"Lid"}, {"Box(#)", {letter}}, {"Twin(#, #)", {letter, letter}}, {"Solo(#)", {letter}}},
       {"Lid", "Box(A)", "Solo(A)", "Solo(B)", "Twin(A, B)", "Twin(C, A)"}},
      {"List(Letter)",
       {{"[]"}, {"[# | #]", {letter, list}}, {"[#, #]", {letter, letter}}},
       {"[]", "[A]", "[B]", "[A, B]", "[C, C]"}},
      {"Mset(Letter)",
       {{"{[]}"},
        {"{[# | #]}", {letter, bag}},
        {"{[#, # | #]}", {letter, letter, bag}},
        {"{[#, #]}", {letter, letter}}},
       {"{[]}", "{[A]}", "{[B]}", "{[C]}", "{[A, A]}", "{[A, B]}", "{[B, C]}", "{[A, B, C]}"}},
      {"Set(Letter)",
       {{"{}"}, {"{# | #}", {letter, set}}, {"{#}", {letter}}, {"{#, #}", {letter, letter}}},
       {"{}", "{A}", "{B}", "{C}", "{A, B}", "{A, C}", "{B, C}", "{A, B, C}"}},
      {"Mset(Pair)",
       {{"{[]}"}, {"{[# | #]}", {pair, bag_of_pairs}}, {"{[#, #]}", {pair, pair}}},
       {"{[]}", "{[Pair(A, B)]}", "{[Pair(C, C)]}", "{[Pair(A, B), Pair(A, C)]}"}},
      {"Set(Mset(Letter))",
       {{"{}"}, {"{ # | # }", {bag, set_of_bags}}, {"{ # }", {bag}}},
       {"{}", "{ {[]} }", "{ {[A, B]} }", "{ {[]}, {[A]} }"}},
      {"Word",
       {{"One(#)", {letter}}, {"Cat(#, #)", {word, word}}},
       {"One(A)", "One(B)", "Cat(One(A), One(B))", "Cat(Cat(One(A), One(B)), One(A))"}},
      {"Heap",
       {{"Single(#)", {letter}}, {"Both(#, #)", {heap, heap}}},
       {"Single(A)", "Single(B)", "Both(Single(B), Single(A))",
        "Both(Both(Single(A), Single(B)), Single(A))"}},
      {"Parcel",
       {{"Core"}, {"Filled(#)", {letter}}, {"Wrap(#)", {parcel}}},
       {"Core", "Filled(A)", "Wrap(Filled(A))"}},
      {"Int", {{"0"}, {"1"}, {"2"}}, {"0", "1", "2", "3"}},
      {"List(List(Letter))",
       {{"[]"}, {"[# | #]", {list, nest}}, {"[#, #]", {list, list}}},
       {"[]", "[[]]", "[[A]]", "[[B]]", "[[A], [B, A]]"}},
      {"(Letter, List(Letter))",
       {{"(#, #)", {letter, list}}},
       {"(A, [])", "(B, [])", "(A, [B])", "(B, [B])"}},
      {"Tree",
       {{"Leaf(#)", {letter}}, {"Fork(#, #)", {tree, tree}}},
       {"Leaf(A)", "Leaf(B)", "Fork(Leaf(A), Leaf(B))", "Fork(Leaf(B), Leaf(B))"}},
  };
  return sorts[sort];
}

std::vector<Form> library_calls(Sort sort) {
  switch (sort) {
    case letter:
      return {
          {"draw(#)", {bag}}, {"select(#)", {set}}, {"second(#)", {list}}, {"second(endless(#))", {letter}}};
    case pair: return {{"draw(#)", {bag_of_pairs}}};
    case list: return {{"(# ++ #)", {list, list}}, {"listed(#)", {bag}}};
    case bag: return {{"merge(#, #)", {bag, bag}}, {"select(#)", {set_of_bags}}};
    case set: return {{"others(#)", {set}}};
    case number: return {{"(# + #)", {number, number}}, {"size(#)", {bag}}};
    case boolean:
      return {{"(# and #)", {boolean, boolean}},
              {"(# < #)", {letter, letter}},
              {"(# == #)", {set, set}},
              {"(# != #)", {box, box}},
              {"fails(draw(#))", {bag}}};
    default: return {};
  }
}

std::vector<Form> lazy_calls(Sort sort) {
  switch (sort) {
    case letter:
      return {{"head(#)", {list}},   {"some(#)", {list}},     {"fst(#)", {couple}},
              {"same(#)", {letter}}, {"leftmost(#)", {tree}}, {"draw(#)", {bag}}};
    case list:
      return {{"head(#)", {nest}},
              {"some(#)", {nest}},
              {"snd(#)", {couple}},
              {"same(#)", {list}},
              {"(# ++ #)", {list, list}}};
    case number: return {{"(# - #)", {number, number}}, {"(2 / #)", {number}}, {"length(#)", {list}}};
    case boolean:
      return {
          {"known(#)", {letter}},         {"known(#)", {letter}},         {"holds(#, #)", {letter, list}},
          {"(# != #)", {letter, letter}}, {"(# <= #)", {number, number}}, {"(# or #)", {boolean, boolean}},
          {"(not #)", {boolean}},         {"fails(known(#))", {letter}},  {"total(#)", {letter}}};
    default: return {{"same(#)", {sort}}};
  }
}

}  // namespace retort::test
