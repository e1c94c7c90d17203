#include "planner/validation/plan_line.hpp"

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"
#include "engine/base/yaml/brackets.hpp"
#include "planner/input/decimal.hpp"
#include "planner/validation/time_order.hpp"

namespace retort::planner {
namespace {

constexpr std::string_view plan_blanks = " \t";
/// Looking further for the end of a name with punctuation would make a long list quadratic.
constexpr std::size_t longest_odd_name = 200;

bool is_time(std::string_view number) {
  return is_clock_time(number) || is_decimal(number);
}

class LineReader {
 public:
  LineReader(const Excerpt& text, std::size_t begin, const LabelReader& labels)
      : text_(text), labels_(labels), rest_(std::string_view(text.text()).substr(begin)) {}

  PlanLine read(const Budget& budget) && {
    skip(plan_blanks);
    line_.has_label = take("- ");
    for (skip_between_steps(); !line_.flaw && !is_at_end(); skip_between_steps()) {
      budget.check();
      if (!take_label()) read_step();
    }
    line_.end = position();
    return std::move(line_);
  }

 private:
  std::size_t position() const { return rest_.data() - text_.text().data(); }

  std::string_view take_first(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }
  bool skip(std::string_view characters) { return !take_first(rest_.find_first_not_of(characters)).empty(); }
  bool take(std::string_view text) { return rest_.starts_with(text) && !take_first(text.size()).empty(); }

  bool is_at_comment() const {
    return rest_.starts_with(';') || rest_.starts_with('#') || rest_.starts_with("```");
  }
  bool is_at_end() const { return rest_.empty() || rest_.starts_with('\n') || is_at_comment(); }

  void fail(std::size_t at, std::string cause) {
    if (!line_.flaw) line_.flaw = {text_.span(at, at), std::move(cause)};
  }

  std::string_view take_number() {
    const std::string_view from = rest_;
    if (skip("0123456789.") && (take("e") || take("E"))) {
      if (!take("-")) take("+");
      skip(decimal_digits);
    }
    return from.substr(0, from.size() - rest_.size());
  }

  /// A number, or several with colons between them as on a clock. In `1:2nd`, a name follows the colon.
  std::string_view take_time() {
    const std::string_view from = rest_;
    if (take_number().empty()) return {};
    for (std::string_view before = rest_; rest_.starts_with(':'); before = rest_) {
      take(":");
      if (!take_number().empty() && (is_at_end() || rest_.find_first_of(" \t:,(]") == 0)) continue;
      rest_ = before;
      break;
    }
    return from.substr(0, from.size() - rest_.size());
  }

  /// `0.001:`, `step 3:` and `09:30`, which needs no colon after it, are times. `3.` and `3)` number a list.
  /// So does Madagascar's `STEP 3.1:`, whose steps are meant in the order written.
  bool take_label() {
    const std::string_view whole = rest_;
    const bool is_madagascar = take("STEP");
    if (is_madagascar || take("step") || take("Step")) skip(plan_blanks);
    const std::string_view number = take_time();
    skip(plan_blanks);
    if (!number.empty() && (take(":") || is_clock_time(number))) {
      line_.time = !is_madagascar && is_time(number) ? number : "";
      brackets_are_times_ = false;
    } else if (!number.empty() && line_.entries.empty() && (take(")") || number.ends_with('.'))) {
      line_.number = number;
    } else {
      rest_ = whole;
      return false;
    }
    return line_.has_label = true;
  }

  /// `[2.0]` or `[09:30]:`, after its opening bracket. It is no label, since logs start their remarks so too.
  bool take_bracketed_time() {
    const std::string_view whole = rest_;
    skip(plan_blanks);
    const std::string_view time = take_time();
    skip(plan_blanks);
    if (!is_time(time) || !take("]")) {
      rest_ = whole;
      return false;
    }
    take(":");
    line_.time = time;
    return true;
  }

  /// Commas, the brackets and quotes of a list, and a duration such as `[1.0]` or LPG's `[D:1.00; C:0.10]`.
  void skip_between_steps() {
    constexpr std::string_view punctuation = " \t,\"']";
    for (skip(punctuation); take("["); skip(punctuation)) {
      if (brackets_are_times_ && take_bracketed_time()) continue;
      const std::string_view inside = rest_;
      skip("DC: ");
      const bool has_number = !take_number().empty();
      skip("0123456789.:;DC ");
      if (!has_number || !rest_.starts_with(']')) rest_ = inside;
    }
  }

  /// Inside parentheses, a line's end is a space like any other.
  void skip_between_words(bool is_open) {
    skip(is_open ? " \t\n," : plan_blanks);
    while (is_open && is_at_comment() && odd_name().empty()) {
      take_first(rest_.find('\n'));
      skip(" \t\n,");
    }
  }

  bool is_name(std::string_view word) const {
    return labels_.is_object(std::string(word)) || labels_.is_action(std::string(word));
  }

  /// A name of the problem that comes next and has punctuation in it, as PDDL's may.
  std::string_view odd_name() const {
    const std::string_view ahead = rest_.substr(0, longest_odd_name);
    const std::string_view token = ahead.substr(0, ahead.find_first_of(" \t\n;()"));
    return token.find_first_of(",[]\"#") != std::string_view::npos && is_name(token) ? token : "";
  }

  std::string word() {
    if (const std::string_view name = odd_name(); !name.empty()) return std::string(take_first(name.size()));
    if (is_at_end()) return {};
    std::string_view text = rest_.substr(0, rest_.find_first_of(" \t\n,;()[]\""));
    if (text.ends_with('\'') && !is_name(text)) text.remove_suffix(1);
    if (text.find(':') != std::string_view::npos && !is_name(text))
      fail(position(), fmt::format("expected a step, such as stack(a, b) or (stack a b), not '{}'", text));
    return std::string(take_first(text.size()));
  }

  std::string quoted_name() { return std::string(take_first(yaml::scan_string(rest_, 0).end)); }

  /// Fast Downward prints a step as `stack a b (1)`.
  bool take_cost() {
    const std::string_view whole = rest_;
    if (take("(") && !take_number().empty() && take(")")) return true;
    rest_ = whole;
    return false;
  }

  void read_step() {
    const std::size_t begin = position();
    bool is_open = take("(");
    skip_between_words(is_open);
    auto& [step, is_marked] = line_.entries.emplace_back();
    step = {.name = word(), .time = line_.time};
    brackets_are_times_ &= !line_.time.empty();
    is_marked = line_.has_label || is_open || rest_.starts_with('(');
    if (step.name.empty()) return fail(position(), "expected a step, such as stack(a, b) or (stack a b)");

    bool has_cost = !is_open && skip(plan_blanks) && !labels_.takes(step.name, 1) && take_cost();
    is_open = is_open || (!has_cost && take("("));
    std::size_t end = position();
    while (!has_cost) {
      skip_between_words(is_open);
      std::string argument =
          is_open && labels_.has_quoted_names() && rest_.starts_with('"') ? quoted_name() : word();
      if (argument.empty()) break;
      step.arguments.push_back(std::move(argument));
      end = position();
      has_cost = !is_open && skip(plan_blanks) && take_cost();
    }
    if (is_open && !take(")")) fail(end, "expected the step's ')' here");
    is_marked |= has_cost;
    step.span = text_.span(begin, position());
  }

  const Excerpt& text_;
  const LabelReader& labels_;
  std::string_view rest_;
  PlanLine line_{};
  bool brackets_are_times_ = true;  // Until the line has a time with a colon, or a step with no time.
};

}  // namespace

PlanLine read_plan_line(const Excerpt& text, std::size_t begin, const LabelReader& labels,
                        const Budget& budget) {
  return LineReader(text, begin, labels).read(budget);
}

}  // namespace retort::planner
