// Runs the commands that README.md and docs/ show, and compares what they print.

#include "tests/manual/pages/page.hpp"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

constexpr char end_of_output = '\x1E';

std::vector<std::string> all_pages() {
  std::vector<std::string> pages{"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(project_path("docs")))
    if (entry.path().extension() == ".md") pages.push_back("docs/" + entry.path().filename().string());
  std::ranges::sort(pages);
  return pages;
}

std::string joined(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

std::string without_comments(std::vector<std::string> lines) {
  std::erase_if(lines, [](const std::string& line) {
    const std::size_t start = line.find_first_not_of(' ');
    return start == line.npos || line[start] == '#' || line[start] == ';' ||
           line.compare(start, 2, "--") == 0;
  });
  return joined(lines);
}

/// One shell runs the whole page, so that files and `$?` carry over from one command to the next.
std::string script_for(const std::vector<Shown>& page, const Scratch& scratch) {
  std::string script = fmt::format("mkdir '{0}' && cd '{0}' && ln -s '{1}' configs && ln -s '{2}' run\n",
                                   scratch.path("work"), project_path("configs"), program_path());
  for (const Shown& shown : page) {
    if (!shown.command.empty()) {
      script += fmt::format("(exit ${{status:-0}}); {{ {}\n}} 2>&1; status=$?\n", shown.command);
    } else if (!shown.file.starts_with("configs/")) {
      script += fmt::format("install -D -m 644 '{}' '{}'\n",
                            scratch.write(std::to_string(shown.line), joined(shown.text)), shown.file);
    }
    script += fmt::format("printf '{}'\n", end_of_output);
  }
  return script;
}

class Page : public testing::TestWithParam<std::string> {};

TEST_P(Page, ShowsWhatItsCommandsPrint) {
  const std::vector<Shown> page = read_page(read_file(project_path(GetParam())));
  const Scratch scratch;
  const Outcome outcome = shell(script_for(page, scratch));
  ASSERT_EQ(outcome.err, "");
  std::istringstream outputs(outcome.out);
  for (const Shown& shown : page) {
    SCOPED_TRACE(fmt::format("{}:{}: {}{}", GetParam(), shown.line, shown.command, shown.file));
    std::string printed;
    ASSERT_TRUE(std::getline(outputs, printed, end_of_output));
    if (shown.file.starts_with("configs/")) {
      EXPECT_EQ(without_comments(shown.text),
                without_comments(lines_of(read_file(project_path(shown.file)))));
    } else if (shown.file.empty() && !matches(shown.text, lines_of(printed))) {
      ADD_FAILURE() << "the page shows\n" << joined(shown.text) << "but the command prints\n" << printed;
    }
  }
}

TEST_P(Page, LinksToFilesThatExist) {
  const std::filesystem::path path = project_path(GetParam());
  bool in_block = false;
  for (const std::string& line : lines_of(read_file(path))) {
    in_block = in_block != line.starts_with("```");
    for (std::size_t at = line.find("]("); at != line.npos && !in_block; at = line.find("](", at + 1)) {
      const std::string target = line.substr(at + 2, line.find_first_of(")#", at) - at - 2);
      const bool is_code = std::count(line.begin(), line.begin() + at, '`') % 2 == 1;
      EXPECT_TRUE(is_code || target.starts_with("http") || exists(path.parent_path() / target)) << target;
    }
  }
}

TEST_P(Page, IsListedInTheReadme) {
  const std::string readme = read_file(project_path("README.md"));
  EXPECT_TRUE(GetParam() == "README.md" || readme.find("](" + GetParam() + ")") != readme.npos);
}

INSTANTIATE_TEST_SUITE_P(Manual, Page, testing::ValuesIn(all_pages()), [](const auto& page) {
  std::string name = std::filesystem::path(page.param).stem();
  std::ranges::replace(name, '-', '_');
  return name;
});

TEST(Manual, WildcardsMatchTextAndLines) {
  EXPECT_TRUE(matches({"took ... s", "...", "end"}, {"took 0.1 s", "a", "b", "end"}));
  EXPECT_FALSE(matches({"took ... s", "end"}, {"took 0.1 s", "a", "end"}));
  EXPECT_FALSE(matches({"took ... s"}, {"took 0.1 ms"}));
}

}  // namespace
}  // namespace retort::test
