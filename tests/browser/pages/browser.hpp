// Headless Chromium with one tab, driven by its DevTools protocol over a pair of pipes.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>
#include <sys/types.h>

#include "tests/support/paths.hpp"

namespace retort::test {

/// Runs `$CHROMIUM`, or else `chromium` from the path. Throws `std::runtime_error` if it does not answer.
class Browser {
 public:
  Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  void open(const std::string& path);
  void resize(int width, bool is_dark = false);
  /// The value of a JavaScript expression, once the page has been drawn.
  nlohmann::json evaluate(const std::string& expression);
  /// The text of each element that the CSS selector finds.
  std::vector<std::string> texts(const std::string& selector);
  /// With the mouse, in the middle of the first such element.
  void click(const std::string& selector);
  void press(const std::string& key);
  void save_screenshot(const std::string& path);

  /// Since the last call: exceptions, errors in the console, and requests for anything but the page itself.
  std::vector<std::string> take_faults() { return std::exchange(faults_, {}); }

 private:
  nlohmann::json call(const std::string& method, const nlohmann::json& parameters = nlohmann::json::object());
  nlohmann::json receive();

  Scratch profile_;
  pid_t process_ = -1;
  int commands_ = -1;
  int replies_ = -1;
  std::string unread_;
  std::string session_;
  std::string address_;
  bool is_loaded_ = false;
  int calls_ = 0;
  std::vector<std::string> faults_;
};

}  // namespace retort::test
