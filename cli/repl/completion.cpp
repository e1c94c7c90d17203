#include "cli/repl/completion.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "cli/repl/request.hpp"
#include "cli/repl/settings.hpp"

namespace retort::cli {
namespace {

std::vector<std::string> programs_and_folders(const std::string& typed) {
  const std::string folder = typed.substr(0, typed.rfind('/') + 1);
  std::vector<std::string> paths;
  std::error_code unreadable;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, unreadable), end;
       entry != end; entry.increment(unreadable)) {
    const std::string path = folder + entry->path().filename().string();
    if (entry->is_directory(unreadable)) paths.push_back(path + '/');
    if (path.ends_with(".acrwl")) paths.push_back(path);
  }
  return paths;
}

bool is_in_name(unsigned char byte) {
  return byte >= 0x80 || std::isalnum(byte) != 0 || byte == '_' || byte == '\'';
}

Completion all_candidates(std::string_view text, const Program& program) {
  const std::size_t space = text.find(' ');
  if (text.starts_with(':') && space == std::string_view::npos) return {std::string(text), command_names()};
  if (text.starts_with(":l")) {
    const std::string typed(text.substr(std::min(text.size(), text.find_first_not_of(' ', space))));
    return {typed, programs_and_folders(typed)};
  }
  if (text.starts_with(":s")) {
    const std::size_t last = text.find_last_of(" =") + 1;
    const std::string_view option = trimmed(text.substr(space, last - space - 1));
    return {std::string(text.substr(last)), option.empty() ? setting_names() : setting_choices(option)};
  }
  Completion names{{std::find_if_not(text.rbegin(), text.rend(), is_in_name).base(), text.end()}};
  for (const auto& entry : program.names) names.candidates.push_back(entry.first);
  if (names.typed == text && !text.empty()) names.candidates.insert(names.candidates.end(), {"help", "quit"});
  return names;
}

}  // namespace

Completion complete(std::string_view text, const Program& program) {
  Completion completion = all_candidates(text, program);
  std::erase_if(completion.candidates,
                [&](const std::string& word) { return !word.starts_with(completion.typed); });
  std::ranges::sort(completion.candidates);
  return completion;
}

}  // namespace retort::cli
