#include "cli/repl/settings.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/repl/request.hpp"

namespace retort::cli {
namespace {

struct Setting {
  std::string_view name;   ///< The option's, without its dashes.
  std::string_view usual;  ///< The value that stands for leaving the option out, as `default` does.
  std::string_view other;  ///< A further word that it takes, beside the option's own choices.
};

constexpr auto settings = std::to_array<Setting>({
    {"answers", "1", "all"},
    {"engine", "auto"},
    {"search", "fair"},
    {"mutation", "indexed"},
    {"trace", "off", "on"},
    {"timeout", "none"},
    {"max-steps", "none"},
    {"max-memory", "default"},
    {"threads", "default"},
});

std::string option_of(std::string_view name) {
  return fmt::format("--{}", name);
}

const Setting* find_setting(std::string_view name) {
  const auto found = std::ranges::find(settings, name, &Setting::name);
  return found == settings.end() ? nullptr : &*found;
}

}  // namespace

void Settings::read() {
  const Arguments& arguments = invocation_.arguments;
  batch_ = arguments.text("--answers") == "all" ? every_answer : arguments.count("--answers", 1).value_or(1);
  threads_ = arguments.count("--threads", 1, most_threads).value_or(0);
  limits_ = invocation_.limits;
  limits_.seconds = arguments.seconds("--timeout");
  limits_.steps = arguments.count("--max-steps");
  limits_.memory = arguments.bytes("--max-memory");
  solver_.emplace(invocation_);
}

void Settings::change(std::string_view text) {
  if (text.starts_with("--")) text.remove_prefix(2);
  const std::string_view name = text.substr(0, text.find_first_of(" \t="));
  std::string_view value = trimmed(text.substr(name.size()));
  if (value.starts_with('=')) value = trimmed(value.substr(1));
  const Setting* setting = find_setting(name);
  if (setting == nullptr)
    refuse({},
           fmt::format("unknown option '{}' (:set lists them){}", name, suggestion(name, setting_names())));
  if (name == "trace" && value != "on" && value != "off" && value != "default")
    refuse({}, "write :set trace on, or :set trace off");
  if (value.empty()) refuse({}, fmt::format("write a value, as in :set {} {}", name, setting->usual));

  Arguments& arguments = invocation_.arguments;
  const Arguments before = arguments;
  arguments.options.erase(option_of(name));
  if (value != "default" && value != setting->usual)
    arguments.options[option_of(name)] = {std::string(value)};
  try {
    read();
  } catch (const Error&) {
    arguments = before;
    read();
    throw;
  }
}

void Settings::set_trace(bool is_on) {
  invocation_.arguments.options.erase("--trace");
  if (is_on) invocation_.arguments.options["--trace"] = {""};
}

std::string Settings::describe() const {
  std::vector<std::string> lines;
  for (const Setting& setting : settings) {
    const std::optional<std::string> given = invocation_.arguments.text(option_of(setting.name));
    lines.push_back(fmt::format("{:<12}{}", setting.name,
                                !given           ? setting.usual
                                : given->empty() ? setting.other
                                                 : std::string_view(*given)));
  }
  return fmt::to_string(fmt::join(lines, "\n"));
}

std::vector<std::string> setting_names() {
  std::vector<std::string> names(settings.size());
  std::ranges::transform(settings, names.begin(), &Setting::name);
  return names;
}

std::vector<std::string> setting_choices(std::string_view name) {
  const Setting* setting = find_setting(name);
  if (setting == nullptr) return {};
  for (const Option& option : Solver::options())
    if (option.name == option_of(name) && !option.choices.empty()) return option.choices;
  std::vector<std::string> choices{std::string(setting->usual)};
  if (!setting->other.empty()) choices.emplace_back(setting->other);
  return choices;
}

}  // namespace retort::cli
