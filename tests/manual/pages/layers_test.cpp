// Holds the source to the tables of folders in docs/architecture.md: a file includes only from its own folder
// and from those listed before it.
#include <algorithm>
#include <filesystem>
#include <map>
#include <regex>
#include <set>

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"

namespace retort::test {
namespace {

using Paths = std::vector<std::string>;
using Includes = std::map<std::string, Paths>;

Paths matches_by_line(const std::string& text, std::string_view start, const std::regex& pattern) {
  Paths found;
  std::istringstream lines(text);
  std::smatch match;
  for (std::string line; std::getline(lines, line);)
    if (line.starts_with(start) && std::regex_search(line, match, pattern)) found.push_back(match[1]);
  return found;
}

Paths listed_folders() {
  return matches_by_line(
      read_file(project_path("docs/architecture.md")), "| `",
      std::regex(R"(^\| `((engine|theories|planner|gamma|bench/study|api|cli)/[a-z_/]*)` \|)"));
}

Includes source_includes() {
  const std::regex include("^#include \"(.*\\.hpp)\"");
  Includes includes;
  for (const char* top : {"engine", "theories", "planner", "gamma", "bench/study", "api/calls", "cli"})
    for (const auto& entry : std::filesystem::recursive_directory_iterator(project_path(top)))
      if (entry.path().extension() == ".cpp" || entry.path().extension() == ".hpp")
        includes[entry.path().lexically_relative(project_path(""))] =
            matches_by_line(read_file(entry.path()), "#include", include);
  return includes;
}

std::string folder_of(const std::string& file) {
  return file.substr(0, file.rfind('/') + 1);
}

bool reaches(const Includes& includes, const std::string& from, const std::string& to,
             std::set<std::string>& seen) {
  const auto known = includes.find(from);
  return known != includes.end() && std::ranges::any_of(known->second, [&](const std::string& next) {
           return next == to || (seen.insert(next).second && reaches(includes, next, to, seen));
         });
}

Paths violations(const Paths& folders, const Includes& includes) {
  Paths found;
  for (const auto& [file, headers] : includes) {
    const auto own = std::ranges::find(folders, folder_of(file));
    if (own == folders.end()) found.push_back(file + " is in no listed folder");
    for (const std::string& header : headers) {
      const bool joins_front_ends = file.starts_with("gamma/") && header.starts_with("planner/");
      if (std::ranges::find(folders, folder_of(header)) > own || joins_front_ends)
        found.push_back(file + " may not include " + header);
    }
    if (std::set<std::string> seen; file.ends_with(".hpp") && reaches(includes, file, file, seen))
      found.push_back(file + " includes itself");
  }
  return found;
}

TEST(Layers, IncludesRunOneWay) {
  const Includes includes = source_includes();
  ASSERT_TRUE(includes.contains("engine/solve.hpp"));
  EXPECT_THAT(violations(listed_folders(), includes), testing::IsEmpty());
}

TEST(Layers, AWrongIncludeIsFound) {
  const Includes includes{
      {"engine/a/x.cpp", {"engine/b/y.hpp"}}, {"engine/b/y.hpp", {"engine/b/z.hpp"}},
      {"engine/b/z.hpp", {"engine/b/y.hpp"}}, {"engine/c/x.cpp", {}},
      {"gamma/x.cpp", {"planner/y.hpp"}},     {"planner/x.cpp", {"engine/b/y.hpp", "../y.hpp"}}};
  EXPECT_THAT(violations({"engine/a/", "engine/b/", "planner/", "gamma/"}, includes),
              testing::ElementsAre(
                  "engine/a/x.cpp may not include engine/b/y.hpp", "engine/b/y.hpp includes itself",
                  "engine/b/z.hpp includes itself", "engine/c/x.cpp is in no listed folder",
                  "gamma/x.cpp may not include planner/y.hpp", "planner/x.cpp may not include ../y.hpp"));
}

// Otherwise two folders could include each other through their subfolders.
TEST(Layers, EachFolderIsListedInOnePiece) {
  const Paths folders = listed_folders();
  for (const std::string& folder : folders) {
    EXPECT_TRUE(std::filesystem::is_directory(project_path(folder))) << folder;
    for (std::size_t end = folder.find('/'); end != std::string::npos; end = folder.find('/', end + 1)) {
      const auto is_inside = [&](const std::string& other) {
        return other.starts_with(folder.substr(0, end + 1));
      };
      EXPECT_TRUE(std::is_partitioned(std::ranges::find_if(folders, is_inside), folders.end(), is_inside))
          << folder;
    }
  }
}

TEST(Layers, TheFilesThatARowNamesExist) {
  const std::regex name(R"(`([a-z_]+\.[a-z]+)`)");
  std::istringstream lines(read_file(project_path("docs/architecture.md")));
  const Paths folders = listed_folders();
  for (std::string line; std::getline(lines, line);) {
    for (const std::string& folder : folders) {
      if (!line.starts_with("| `" + folder + "` |")) continue;
      for (std::sregex_iterator file(line.begin(), line.end(), name), end; file != end; ++file)
        EXPECT_TRUE(std::filesystem::exists(project_path(folder + file->str(1)))) << folder << file->str(1);
    }
  }
}

}  // namespace
}  // namespace retort::test
