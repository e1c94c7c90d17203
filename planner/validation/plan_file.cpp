#include "planner/validation/plan_file.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/yaml/phrase.hpp"
#include "planner/validation/log_phrases.hpp"
#include "planner/validation/plan_json.hpp"
#include "planner/validation/plan_line.hpp"
#include "planner/validation/time_order.hpp"

namespace retort::planner {
namespace {

std::string_view without_leading(std::string_view characters, std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

bool is_comment_line(std::string_view line) {
  return without_leading(" \t", line).find_first_of(";#") == 0;
}

/// `; plan 2 of 5`.
bool is_plan_heading(std::string_view line) {
  const std::string_view text = without_leading(" \t;#", line);
  return is_comment_line(line) && text.starts_with("plan ") &&
         without_leading(decimal_digits, text.substr(text.find(' ') + 1)).starts_with(" of ");
}

class PlanFileReader {
 public:
  PlanFileReader(const Source& source, const Problem& problem, Context& context)
      : source_(source),
        text_(source),
        context_(context),
        labels_(problem),
        is_yaml_(problem.vocabulary.notation() == Notation::yaml),
        lone_words_are_steps_(is_yaml_ || source.text.find('(') == std::string::npos) {}

  std::vector<WrittenPlan> read() && {
    look_for_log();
    for (std::size_t at = 0; at < source_.text.size();) {
      context_.budget.check();
      if (starts_json(at)) return read_json_plans(source_, at, labels_, context_);
      at = line_after(read_line(at));
    }
    // A planner may announce one plan twice.
    if (!has_headings_ && plans_.size() > 1 && plans_.back().steps.empty()) plans_.pop_back();
    for (WrittenPlan& plan : plans_) plan.is_from_log = is_log_;
    return std::move(plans_);
  }

 private:
  std::string_view line_at(std::size_t at) const {
    const std::string_view rest = std::string_view(source_.text).substr(at);
    return rest.substr(0, rest.find('\n'));
  }
  std::size_t line_after(std::size_t at) const {
    return std::min(at + line_at(at).size() + 1, source_.text.size());
  }
  Span span_of_line(std::size_t at) const {
    const std::size_t end = at + line_at(at).size();
    return text_.span(end - without_leading(" \t", line_at(at)).size(), end);
  }

  /// An excerpt of a log may lack the line that opens its plan, which then starts with the file.
  void look_for_log() {
    for (std::size_t at = 0; at < source_.text.size() && is_in_plan_; at = line_after(at)) {
      context_.budget.check();
      const std::optional<LogPhrase> phrase = find_log_phrase(line_at(at));
      if (!phrase) continue;
      first_phrase_ = std::min(first_phrase_, at);
      is_log_ |= !is_comment_line(line_at(at));
      if (is_log_ && phrase->role == LogPhrase::Role::opens_plan) is_in_plan_ = false;
    }
  }

  bool starts_json(std::size_t at) const {
    return is_in_plan_ && plans_.front().steps.empty() &&
           without_leading(" \t", line_at(at)).starts_with('{');
  }

  /// Gives a position on the last line that it has dealt with.
  std::size_t read_line(std::size_t at) {
    if (is_plan_heading(line_at(at))) {
      if (std::exchange(has_headings_, true)) plans_.push_back({});
      open_plan(at);
      return at;
    }
    const std::optional<LogPhrase> phrase = at < first_phrase_ ? std::nullopt : find_log_phrase(line_at(at));
    if (!phrase) return read_steps(at);
    pass_over(at);
    switch (phrase->role) {
      case LogPhrase::Role::opens_plan:
        if (!plans_.back().steps.empty()) plans_.push_back({});
        open_plan(at);
        return is_comment_line(line_at(at)) ? at : read_steps(at + phrase->end);
      case LogPhrase::Role::closes_plan:
        // pyperplan gives the length of a plan that it has not printed.
        if (!plans_.back().steps.empty()) is_in_plan_ = false;
        return at;
      case LogPhrase::Role::diagnostic: {
        const std::size_t caret = line_after(line_after(at));
        return without_leading(" ", line_at(caret)) == "^" ? caret : at;
      }
      case LogPhrase::Role::remark: return at;
    }
    return at;
  }

  void open_plan(std::size_t at) {
    plans_.back().start = span_of_line(at);
    is_in_plan_ = true;
    skipped_.reset();
    last_number_.reset();
    time_above_.clear();
  }

  /// For a line that is no part of a plan.
  void pass_over(std::size_t at) {
    const PlanLine line = read_plan_line(text_, at, labels_, context_.budget);
    if (line.entries.empty() || !is_surely_step(line.entries.front())) return;
    context_.diagnostics.warn(span_of_line(at),
                              "this reads as a step, but is left out: it is no part of the planner's plan");
  }

  std::size_t read_steps(std::size_t at) {
    if (!is_in_plan_) {
      pass_over(at);
      return at;
    }
    PlanLine line = read_plan_line(text_, at, labels_, context_.budget);
    if (is_log_ && !line.entries.empty() && !may_be_step(line.entries.front())) {
      if (!skipped_ && !plans_.back().steps.empty()) skipped_ = span_of_line(at);
      return at;
    }
    if (line.flaw) refuse(line.flaw->span, line.flaw->cause);
    add_steps(line, at);
    return line.end;
  }

  void add_steps(PlanLine& line, std::size_t at) {
    if (line.has_label) time_above_ = line.entries.empty() ? line.time : "";
    if (const std::optional<Decimal> number = Decimal::parse(line.number)) {
      if (number < last_number_) {
        context_.diagnostics.warn(span_of_line(at),
                                  "this number is less than the one above it, but steps are taken in the "
                                  "order written; only times, as in '1:', are sorted");
      }
      last_number_ = number;
    }
    for (PlanLine::Entry& entry : line.entries) {
      if (!may_be_step(entry)) {
        refuse(entry.step.span,
               fmt::format("this is no step, as there is no action '{}'; a comment starts with ';' or '#'",
                           entry.step.name));
      }
      if (const std::optional<Span> skipped = std::exchange(skipped_, std::nullopt))
        context_.diagnostics.warn(
            *skipped, "this line stands among the steps, but is left out: it does not read as one");
      if (entry.step.time.empty()) entry.step.time = time_above_;
      plans_.back().steps.push_back(std::move(entry.step));
    }
  }

  bool is_surely_step(const PlanLine::Entry& entry) const {
    return entry.is_marked ? labels_.is_action(entry.step.name) : !labels_.read(entry.step).labels.empty();
  }

  /// Bare words are taken for a step with a wrong name if it is nearly right, or if its arguments are
  /// objects.
  bool may_be_step(const PlanLine::Entry& entry) const {
    const std::string& name = entry.step.name;
    const std::vector<std::string>& arguments = entry.step.arguments;
    if (entry.is_marked || labels_.is_action(name)) return true;
    if (!is_plain_name(name) || !is_letter(first_character(name).code)) return false;
    if (is_log_ && (labels_.is_object(name) || name == "step")) return false;  // FF's empty plan is `step`.
    const auto is_value = [&](const std::string& word) {
      return labels_.is_object(word) || (is_yaml_ && is_plain_integer(word));
    };
    if (arguments.empty() ? lone_words_are_steps_ : std::ranges::all_of(arguments, is_value)) return true;
    return !labels_.nearest_action(name).empty();
  }

  const Source& source_;
  const Excerpt text_;
  Context& context_;
  const LabelReader labels_;
  const bool is_yaml_;
  const bool lone_words_are_steps_;  // Not among PDDL's parentheses, where `Plan` is a heading.
  std::vector<WrittenPlan> plans_{{.start = {&source_}}};
  std::size_t first_phrase_ = SIZE_MAX;  // Where the first line with a log's phrase starts.
  bool is_log_ = false;
  bool is_in_plan_ = true;
  bool has_headings_ = false;
  std::optional<Span> skipped_;  // The first line that was passed over since the last step.
  std::optional<Decimal> last_number_;
  std::string time_above_;  // A time on a line of its own holds for the steps below it.
};

}  // namespace

std::vector<WrittenPlan> read_plans(const Source& source, const Problem& problem, Context& context) {
  std::vector<WrittenPlan> plans = PlanFileReader(source, problem, context).read();
  for (WrittenPlan& plan : plans) order_by_time(plan, context.budget);
  return plans;
}

}  // namespace retort::planner
