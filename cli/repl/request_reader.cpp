#include "cli/repl/request_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {
namespace {

using Event = LineReader::Event;
using Prompt = LineReader::Prompt;

bool is_one_of(const syntax::Token& token, std::initializer_list<std::string_view> symbols) {
  return std::ranges::any_of(symbols, [&](std::string_view symbol) { return token.is(symbol); });
}

/// Follows a text line by line, to tell whether more must come.
class Ending {
 public:
  void add(std::string_view line) {
    for (const syntax::Token& token : tokens_of(line)) add(token);
  }
  bool is_open() const {
    return !is_faulty_ && (brackets_ > 0 || conditionals_ > 0 || arrows_ > 0 || (lets_ > 0 && has_equals_) ||
                           wants_operand_);
  }

 private:
  void add(const syntax::Token& token) {
    const auto is_word = [&](std::string_view word) {
      return token.kind == syntax::Token::Kind::name && token.text == word;
    };
    const bool closes = is_one_of(token, {")", "]", "}"});
    const bool ends_let = is_word("in") && lets_ > 0 && has_equals_;
    brackets_ += token.is("{[") ? 2 : is_one_of(token, {"(", "[", "{"}) ? 1 : closes ? -1 : 0;
    conditionals_ += token.is("if") ? 1 : token.is("else") ? -1 : 0;
    arrows_ += token.is("\\") ? 1 : token.is("->") && arrows_ > 0 ? -1 : 0;
    lets_ += is_word("let") ? 1 : ends_let ? -1 : 0;
    has_equals_ = has_equals_ || token.is("=");
    wants_operand_ = ends_let || (token.kind == syntax::Token::Kind::symbol && !closes);
    is_faulty_ = is_faulty_ || brackets_ < 0 || token.kind == syntax::Token::Kind::invalid;
  }

  // How many of each still wait for their end.
  int brackets_ = 0;
  int conditionals_ = 0;
  int arrows_ = 0;
  int lets_ = 0;
  bool has_equals_ = false;  // Without one, `let` is a name.
  bool wants_operand_ = false;
  bool is_faulty_ = false;
};

bool is_indented(std::string_view line) {
  return line.starts_with(' ') || line.starts_with('\t');
}

bool is_command(std::string_view line) {
  return trimmed(line).starts_with(':') || trimmed(line) == ";";
}

bool can_only_continue(std::string_view line) {
  const std::vector<syntax::Token> tokens = tokens_of(line);
  if (tokens.empty() || tokens.front().kind != syntax::Token::Kind::symbol) return false;
  if (is_one_of(tokens.front(), {"->", "<==", "|", "=", "~"})) return true;
  return is_indented(line) && !is_one_of(tokens.front(), {"(", "[", "{", "{[", "-", "not", "if", "\\", ":"});
}

bool holds_code(const Request& request) {
  constexpr std::array kinds{Request::Kind::goal, Request::Kind::declaration, Request::Kind::replace,
                             Request::Kind::type, Request::Kind::trace};
  return std::ranges::count(kinds, request.kind) != 0 && !request.text.empty();
}

}  // namespace

RequestReader::Line RequestReader::take(Prompt prompt) {
  if (ahead_) return *std::exchange(ahead_, std::nullopt);
  Line line;
  line.event = lines_.read(line.text, prompt);
  return line;
}

// Ctrl-C counts as a continuation, which drops the request.
std::optional<RequestReader::Line> RequestReader::take_continuation(bool is_needed) {
  while (is_needed || lines_.has_line_ready()) {
    Line line = take(Prompt::continuation);
    if (line.event == Event::interrupt) return line;
    const bool is_code = line.event == Event::line && !is_command(line.text);
    if (is_code && is_interactive()) return trimmed(line.text).empty() ? std::nullopt : std::optional(line);
    const std::vector<syntax::Token> tokens = tokens_of(line.text);
    if (is_code && tokens.empty()) continue;
    if (is_code && (can_only_continue(line.text) ||
                    (is_needed &&
                     (is_indented(line.text) || is_one_of(tokens.front(), {")", "]", "}", "then", "else"})))))
      return line;
    ahead_ = std::move(line);
    break;
  }
  return std::nullopt;
}

Request RequestReader::read_block() {
  Request request{Request::Kind::declaration};
  for (Line line; trimmed((line = take(Prompt::continuation)).text) != ":}";) {
    if (line.event == Event::interrupt) return {Request::Kind::interrupt};
    if (line.event == Event::end) {
      ahead_ = std::move(line);
      refuse({}, "the input ends before the ':}' that closes ':{'");
    }
    request.text += line.text + '\n';
  }
  return request;
}

Request RequestReader::next(const Program& program) {
  const Line first = take(Prompt::request);
  if (first.event == Event::line && tokens_of(first.text).empty()) return {};
  std::string text = std::exchange(last_, {});
  if (first.event != Event::line)
    return {first.event == Event::end ? Request::Kind::quit : Request::Kind::interrupt};
  const bool amends = !text.empty() && can_only_continue(first.text);
  text = amends ? text + '\n' + first.text : first.text;
  Request request = read_request(text, program);
  if (request.kind == Request::Kind::block) return read_block();
  if (!holds_code(request)) return request;

  Ending ending;
  ending.add(request.text);
  while (const std::optional<Line> line = take_continuation(ending.is_open())) {
    if (line->event == Event::interrupt) return {Request::Kind::interrupt};
    text += (is_indented(line->text) ? "\n" : "\n ") + line->text;
    ending.add(line->text);
  }
  request = read_request(text, program);
  request.amends = amends;
  last_ = std::move(text);
  return request;
}

}  // namespace retort::cli
