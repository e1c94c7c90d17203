#include "planner/checking/plan_file.hpp"

#include <algorithm>
#include <utility>

#include "engine/source/diagnostic.hpp"

namespace retort::planner {
namespace {

constexpr std::string_view plan_blanks = " \t";
constexpr std::string_view time_characters = "0123456789.";

/// Reads the steps on one line.
class LineReader {
 public:
  LineReader(const Source& source, std::string_view line) : source_(source), rest_(line) {}

  void read(std::vector<WrittenStep>& steps, const Budget& budget) {
    skip_label();
    for (skip_between_steps(); !is_at_end(); skip_between_steps()) {
      budget.check();
      steps.push_back(step());
    }
  }

  bool is_heading() {
    skip(plan_blanks);
    if (!take('#') && !take(';')) return false;
    skip(plan_blanks);
    return take("plan ") && skip("0123456789") && take(" of ");
  }

  Span here() const { return span_from(rest_.begin()); }

 private:
  Span span_from(const char* begin) const {
    const auto offset = [&](const char* at) { return static_cast<std::uint32_t>(at - source_.text.data()); };
    return {&source_, offset(begin), offset(rest_.data())};
  }

  bool skip(std::string_view characters) {
    const std::size_t length = std::min(rest_.find_first_not_of(characters), rest_.size());
    rest_.remove_prefix(length);
    return length > 0;
  }

  bool take(std::string_view text) {
    const bool is_next = rest_.starts_with(text);
    if (is_next) rest_.remove_prefix(text.size());
    return is_next;
  }
  bool take(char character) { return take(std::string_view(&character, 1)); }
  bool is_at_end() const { return rest_.empty() || rest_.starts_with(';') || rest_.starts_with('#'); }

  /// `- `, `3. `, `3) `, `0.001: `, `step 3: `.
  void skip_label() {
    skip(plan_blanks);
    if (take("- ")) return;
    const std::string_view whole = rest_;
    if (take("step") || take("Step") || take("STEP")) skip(plan_blanks);
    const std::string_view from_number = rest_;
    const bool has_number = skip(time_characters);
    const bool has_full_stop = has_number && from_number[from_number.size() - rest_.size() - 1] == '.';
    skip(plan_blanks);
    if (!has_number || !(take(':') || take(')') || has_full_stop)) rest_ = whole;
  }

  /// Commas, the brackets and quotes of a list, and a duration such as `[1.0]`.
  void skip_between_steps() {
    for (skip(" \t,\"]"); take('['); skip(" \t,\"]")) {
      const std::string_view inside = rest_;
      skip("0123456789.:;DC ");
      if (!rest_.empty() && !rest_.starts_with(']')) rest_ = inside;
    }
  }

  std::string word() {
    skip(plan_blanks);
    if (is_at_end()) return {};
    const std::string_view text = rest_.substr(0, rest_.find_first_of(" \t,;()[]\""));
    rest_.remove_prefix(text.size());
    return std::string(text);
  }

  WrittenStep step() {
    const char* const begin = rest_.data();
    bool is_open = take('(');
    WrittenStep read{.name = word()};
    if (read.name.empty()) refuse(here(), "expected a step, such as stack(a, b) or (stack a b)");
    skip(plan_blanks);
    is_open = is_open || take('(');
    for (std::string argument = word(); !argument.empty(); argument = word()) {
      read.arguments.push_back(std::move(argument));
      if (is_open) skip(" \t,");
    }
    if (is_open && !take(')')) refuse(here(), "expected the step's ')' here");
    read.span = span_from(begin);
    return read;
  }

  const Source& source_;
  std::string_view rest_;
};

}  // namespace

std::vector<WrittenPlan> read_plans(const Source& source, const Budget& budget) {
  std::vector<WrittenPlan> plans{{.start = {&source}}};
  bool has_headings = false;
  for (std::string_view rest = source.text; !rest.empty();) {
    budget.check();
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    LineReader reader(source, line);
    if (LineReader(reader).is_heading() && std::exchange(has_headings, true))
      plans.push_back({.start = reader.here()});
    reader.read(plans.back().steps, budget);
  }
  return plans;
}

}  // namespace retort::planner
