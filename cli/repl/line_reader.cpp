#include "cli/repl/line_reader.hpp"

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include <histedit.h>
#include <poll.h>
#include <unistd.h>

#include "cli/shell/terminal.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::cli {
namespace {

constexpr int lines_of_history = 1000;

/// Empty if the user has no folder for it, and then the history lasts for one run.
std::filesystem::path history_path() {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  if (state != nullptr && *state != '\0') return std::filesystem::path(state) / "retort/history";
  return home != nullptr ? std::filesystem::path(home) / ".local/state/retort/history" : "";
}

std::string common_prefix(const std::vector<std::string>& words) {
  std::string prefix = words.front();
  for (const std::string& word : words) prefix.erase(std::ranges::mismatch(prefix, word).in1, prefix.end());
  // Two words may part in the middle of a character.
  while (!prefix.empty() && !starts_character(words.front()[prefix.size()])) prefix.pop_back();
  return prefix;
}

}  // namespace

class LineReader::Editor {
 public:
  explicit Editor(Completer completer) : completer_(std::move(completer)) {
    // Programs are UTF-8, whatever the user's locale is.
    std::setlocale(LC_CTYPE, "C.UTF-8");
    editor_.reset(el_init("retort", stdin, stderr, stderr));
    history(history_.get(), &event_, H_SETSIZE, lines_of_history);
    history(history_.get(), &event_, H_SETUNIQUE, 1);
    history(history_.get(), &event_, H_LOAD, history_path_.c_str());
    el_set(editor_.get(), EL_CLIENTDATA, this);
    el_set(editor_.get(), EL_EDITOR, "emacs");
    el_set(editor_.get(), EL_SIGNAL, 1);
    el_set(editor_.get(), EL_PROMPT, +[](EditLine* editor) { return owner_of(editor).prompt_; });
    el_set(editor_.get(), EL_HIST, history, history_.get());
    // The narrow form would copy these two strings and never free them.
    el_wset(editor_.get(), EL_ADDFN, L"complete", L"Complete a name", &Editor::on_tab);
    el_set(editor_.get(), EL_BIND, "^I", "complete", nullptr);
    el_set(editor_.get(), EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor_.get(), EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_set(editor_.get(), EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    el_source(editor_.get(), nullptr);
  }

  Event read(std::string& line, Prompt prompt) {
    prompt_ = prompt == Prompt::request ? "retort> " : "    ... ";
    int length = 0;
    const char* typed = el_gets(editor_.get(), &length);
    if (typed == nullptr) {
      const bool was_interrupted = length < 0 && errno == EINTR;
      std::fputc('\n', stderr);
      return was_interrupted ? Event::interrupt : Event::end;
    }
    line = typed;
    if (line.ends_with('\n')) line.pop_back();
    if (line.find_first_not_of(" \t;") != std::string::npos) remember(line);
    return Event::line;
  }

 private:
  void remember(const std::string& line) {
    history(history_.get(), &event_, H_ENTER, line.c_str());
    std::error_code unwritable;
    std::filesystem::create_directories(history_path_.parent_path(), unwritable);
    history(history_.get(), &event_, H_SAVE, history_path_.c_str());
  }

  static Editor& owner_of(EditLine* editor) {
    void* self = nullptr;
    el_get(editor, EL_CLIENTDATA, &self);
    return *static_cast<Editor*>(self);
  }

  static unsigned char on_tab(EditLine* editor, wint_t /*key*/) {
    const LineInfo& line = *el_line(editor);
    const auto [typed, candidates] = owner_of(editor).completer_({line.buffer, line.cursor});
    if (candidates.empty()) return CC_ERROR;
    if (const std::string shared = common_prefix(candidates); shared.size() > typed.size()) {
      el_insertstr(editor, shared.c_str() + typed.size());
      return CC_REFRESH;
    }
    std::string listing = "\n";
    for (const std::string& candidate : candidates) listing += candidate + "  ";
    print_message(listing + '\n');
    return CC_REDISPLAY;
  }

  Completer completer_;
  const char* prompt_ = "";
  std::filesystem::path history_path_ = history_path();
  HistEvent event_{};
  std::unique_ptr<History, decltype(&history_end)> history_{history_init(), history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> editor_{nullptr, el_end};
};

LineReader::LineReader(Completer completer) {
  if (isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0)
    editor_ = std::make_unique<Editor>(std::move(completer));
}

LineReader::~LineReader() = default;

LineReader::Event LineReader::read(std::string& line, Prompt prompt) {
  return editor_ ? editor_->read(line, prompt) : read_plain(line);
}

bool LineReader::has_line_ready() const {
  pollfd input{STDIN_FILENO, POLLIN};
  return !editor_ && (used_ < buffer_.size() || (poll(&input, 1, 0) > 0 && (input.revents & POLLIN) != 0));
}

LineReader::Event LineReader::read_plain(std::string& line) {
  constexpr std::size_t piece = 4096;
  for (line.clear();;) {
    const std::size_t end = buffer_.find('\n', used_);
    line.append(buffer_, used_, end - used_);
    if (end != std::string::npos) {
      used_ = end + 1;
      return Event::line;
    }
    buffer_.resize(piece);
    const ssize_t bytes = ::read(STDIN_FILENO, buffer_.data(), piece);
    const bool was_interrupted = bytes < 0 && errno == EINTR;
    buffer_.resize(std::max<ssize_t>(bytes, 0));
    used_ = 0;
    if (bytes <= 0) return was_interrupted ? Event::interrupt : line.empty() ? Event::end : Event::line;
  }
}

}  // namespace retort::cli
