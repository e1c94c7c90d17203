#include "cli/report/page.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"

namespace retort::cli {
namespace {

constexpr std::string_view page_html =
#include "page.html.inc"
    ;
constexpr std::string_view page_css =
#include "page.css.inc"
    ;
constexpr std::string_view page_script =
#include "page.js.inc"
    ;
constexpr std::string_view chart_script =
#include "chart.js.inc"
    ;

// Each part uses those before it.
// clang-format off
constexpr std::string_view plan_script =
#include "plan_situation.js.inc"
#include "plan_towers.js.inc"
#include "plan_steps.js.inc"
#include "plan_charts.js.inc"
#include "plan_totals.js.inc"
#include "plan.js.inc"
    ;
// clang-format on

struct PageKind {
  std::string_view command;
  bool has_charts;
  std::string_view script;
};

/// In the order of `Page::Kind`.
constexpr std::array page_kinds{
    PageKind{
        "bench",
        true,
#include "bench.js.inc"
    },
    PageKind{"plan", false, plan_script},
    PageKind{
        "gamma",
        true,
#include "gamma.js.inc"
    },
    PageKind{
        "solve",
        false,
#include "solve.js.inc"
    },
};

std::string escape_bytes(std::string_view text, const std::map<char, std::string_view>& escapes) {
  std::string escaped;
  for (const char& byte : text) {
    const auto escape = escapes.find(byte);
    escaped += escape == escapes.end() ? std::string_view(&byte, 1) : escape->second;
  }
  return escaped;
}

/// In one pass, so that a `{{slot}}` in what is filled in stays as it is.
std::string fill_slots(std::string_view text, const std::map<std::string_view, std::string>& slots) {
  std::string filled;
  for (std::size_t open = 0; (open = text.find("{{")) != std::string_view::npos;) {
    const std::size_t close = text.find("}}", open);
    filled.append(text.substr(0, open)).append(slots.at(text.substr(open + 2, close - open - 2)));
    text.remove_prefix(close + 2);
  }
  return filled.append(text);
}

void check_report_path(const std::filesystem::path& path) {
  if (path == "-") refuse({}, "--report needs a file: standard output is for the result");
  if (is_named_like_a_program(path) || path.extension() == ".csv")
    refuse({}, fmt::format("--report writes a page such as report.html, and would overwrite '{}'",
                           path.string()));
}

}  // namespace

Option report_option(std::string_view contents) {
  return {"--report", "FILE.html", fmt::format("Also write one page with {}", contents)};
}

Page::Page(Invocation& invocation)
    : arguments_(invocation.arguments), file_(invocation.outputs.named_by("--report")) {
  if (!is_wanted()) return;
  arguments_.exclude("--report", "--emit");
  check_report_path(file_->path());
}

void Page::write(Kind kind, std::string title, std::string_view summary, Json data) {
  if (title.empty()) {
    std::vector<std::string> names = arguments_.operands;
    for (std::string& name : names) name = std::filesystem::path(name).filename();
    title = listed(names);
  }
  const auto& [command, has_charts, script] = page_kinds[static_cast<std::size_t>(kind)];
  data["page"] = {{"title", abridged(title)}, {"summary", summary}, {"notes", notes_}};
  // JSON has `<` only inside strings. Without it, nothing in them can end the script or open a comment.
  file_->write(fill_slots(
      page_html,
      {{"command", std::string(command)},
       {"title", escape_bytes(abridged(title), {{'<', "&lt;"}, {'&', "&amp;"}})},
       {"style", std::string(page_css)},
       {"data", escape_bytes(dump(data), {{'<', "\\u003c"}})},
       {"script", fmt::format("{}\n{}\n{}", page_script, has_charts ? chart_script : "", script)}}));
  file_->commit();
}

std::vector<std::uint64_t> sample_evenly(std::uint64_t count, std::size_t most) {
  std::vector<std::uint64_t> positions(std::min<std::uint64_t>(count, most));
  for (std::size_t i = 1; i < positions.size(); ++i)
    positions[i] = static_cast<std::uint64_t>(__uint128_t{count - 1} * i / (positions.size() - 1));
  return positions;
}

std::string abridged(std::string_view text) {
  constexpr std::size_t longest = 600;
  return shortened(text, longest);
}

}  // namespace retort::cli
