// For the tests of the pages: inputs whose names look like HTML, and the data in a page.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json.hpp>

#include "tests/support/paths.hpp"

namespace retort::test {

constexpr std::string_view markup = "</script></title><!--<img src=x>&amp;{{data}}";

inline nlohmann::json data_in(const std::string& page) {
  const std::string opening = R"(id="data">)";
  const std::size_t begin = page.find(opening) + opening.size();
  return nlohmann::json::parse(page.substr(begin, page.find("</script>", begin) - begin));
}

/// One for each command that has a page, which should show `markup` as it is.
inline std::vector<std::string> commands_with_markup(const Scratch& scratch) {
  const std::string text = '"' + std::string(markup) + '"';
  const std::string gamma = scratch.write(
      "g.yaml", "name: " + text + "\nparameters: {word: a}\nreactions:\n  " + text +
                    ": {replace: [x, x], by: x}\nmultiset:\n  - 2 of word\n  - '" + text + "'\n");
  return {
      "plan " + scratch.write("p.yaml",
                              "name: " + text + "\ndomain: blocksworld\ninitial: [[a, b]]\ngoal: [[b, a]]\n"),
      "gamma " + gamma,
      "solve --trace --engine lncec " + scratch.write("s.acrwl", "word -> " + text + "\ngoal word == x\n"),
      "bench " + gamma + " --repeats 1 --set 'word=b," + std::string(markup) + "'",
  };
}

}  // namespace retort::test
