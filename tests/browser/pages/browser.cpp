#include "tests/browser/pages/browser.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using nlohmann::json;

/// Chromium reads commands from descriptor 3, and writes replies to 4.
[[noreturn]] void become_chromium(int commands, int replies, const Scratch& profile) {
  constexpr int out_of_the_way = 10;
  commands = fcntl(commands, F_DUPFD_CLOEXEC, out_of_the_way);
  replies = fcntl(replies, F_DUPFD_CLOEXEC, out_of_the_way);
  dup2(open(profile.path("log").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDERR_FILENO);
  dup2(commands, 3);
  dup2(replies, 4);
  const char* program = std::getenv("CHROMIUM");
  const std::string folder = "--user-data-dir=" + profile.path("profile");
  std::vector<const char*> words{program != nullptr ? program : "chromium",
                                 "--headless",
                                 "--remote-debugging-pipe",
                                 "--disable-gpu",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--hide-scrollbars",
                                 "--force-prefers-reduced-motion",
                                 folder.c_str()};
  if (geteuid() == 0) words.push_back("--no-sandbox");  // It does not start as root otherwise.
  words.push_back(nullptr);
  execvp(words.front(), const_cast<char**>(words.data()));
  _exit(EXIT_FAILURE);
}

}  // namespace

Browser::Browser() {
  std::signal(SIGPIPE, SIG_IGN);
  std::array<int, 2> commands{};
  std::array<int, 2> replies{};
  if (pipe2(commands.data(), O_CLOEXEC) != 0 || pipe2(replies.data(), O_CLOEXEC) != 0 ||
      (process_ = fork()) < 0)
    throw std::runtime_error("cannot start a process");
  if (process_ == 0) become_chromium(commands[0], replies[1], profile_);
  close(commands[0]);
  close(replies[1]);
  commands_ = commands[1];
  replies_ = replies[0];
  const json target = call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
  session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}})["sessionId"];
  for (const char* domain : {"Page", "Runtime", "Log", "Network"}) call(std::string(domain) + ".enable");
}

Browser::~Browser() {
  close(commands_);  // At which Chromium ends.
  waitpid(process_, nullptr, 0);
  close(replies_);
}

void Browser::open(const std::string& path) {
  address_ = "file://" + path;
  is_loaded_ = false;
  call("Page.navigate", {{"url", address_}});
  while (!is_loaded_) receive();
}

void Browser::resize(int width, bool is_dark) {
  call("Emulation.setDeviceMetricsOverride",
       {{"width", width}, {"height", 640}, {"deviceScaleFactor", 1}, {"mobile", false}});
  const json scheme{{"name", "prefers-color-scheme"}, {"value", is_dark ? "dark" : "light"}};
  call("Emulation.setEmulatedMedia", {{"features", json::array({scheme})}});
}

json Browser::evaluate(const std::string& expression) {
  const std::string drawn = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))";
  json reply = call("Runtime.evaluate", {{"expression", drawn + ".then(() => " + expression + ")"},
                                         {"awaitPromise", true},
                                         {"returnByValue", true}});
  if (reply.contains("exceptionDetails")) throw std::runtime_error(expression + ": " + reply.dump());
  return reply["result"]["value"];
}

std::vector<std::string> Browser::texts(const std::string& selector) {
  return evaluate("[...document.querySelectorAll(" + json(selector).dump() +
                  ")].map((one) => one.textContent)");
}

void Browser::click(const std::string& selector) {
  const std::string element = "document.querySelector(" + json(selector).dump() + ")";
  evaluate(element + ".scrollIntoView({block: 'center'})");
  const json box = evaluate(element + ".getBoundingClientRect().toJSON()");
  const auto middle = [&](const char* from, const char* to) {
    return (box[from].get<double>() + box[to].get<double>()) / 2;
  };
  for (const char* type : {"mousePressed", "mouseReleased"})
    call("Input.dispatchMouseEvent", {{"type", type},
                                      {"x", middle("left", "right")},
                                      {"y", middle("top", "bottom")},
                                      {"button", "left"},
                                      {"clickCount", 1}});
}

void Browser::press(const std::string& key) {
  for (const char* type : {"keyDown", "keyUp"})
    call("Input.dispatchKeyEvent", {{"type", type}, {"key", key}});
}

void Browser::save_screenshot(const std::string& path) {
  const json clip = evaluate(
      "({x: 0, y: 0, width: innerWidth, height: Math.min(document.body.scrollHeight, 3000), scale: 1})");
  const std::string encoded =
      call("Page.captureScreenshot", {{"clip", clip}, {"captureBeyondViewport", true}})["data"];
  shell("base64 --decode " + profile_.write("screenshot", encoded) + " > '" + path + "'");
}

json Browser::call(const std::string& method, const json& parameters) {
  json command{{"id", ++calls_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) command["sessionId"] = session_;
  const std::string bytes = command.dump() + '\0';
  if (write(commands_, bytes.data(), bytes.size()) != std::ssize(bytes))
    throw std::runtime_error("cannot reach Chromium; './run test browser' installs it");
  json reply = receive();
  while (reply.value("id", 0) != calls_) reply = receive();
  if (reply.contains("error")) throw std::runtime_error(method + ": " + reply.dump());
  return reply["result"];
}

json Browser::receive() {
  constexpr int patience_milliseconds = 120'000;
  std::size_t end = 0;
  while ((end = unread_.find('\0')) == std::string::npos) {
    pollfd request{replies_, POLLIN, 0};
    std::array<char, 1 << 16> bytes{};
    const ssize_t count =
        poll(&request, 1, patience_milliseconds) > 0 ? read(replies_, bytes.data(), bytes.size()) : 0;
    if (count <= 0)
      throw std::runtime_error("Chromium does not answer; './run test browser' installs it\n" +
                               read_file(profile_.path("log")));
    unread_.append(bytes.data(), count);
  }
  json message = json::parse(unread_.substr(0, end));
  unread_.erase(0, end + 1);
  const std::string event = message.value("method", "");
  is_loaded_ = is_loaded_ || event == "Page.loadEventFired";
  if (event == "Runtime.exceptionThrown" || event == "Log.entryAdded" ||
      (event == "Network.requestWillBeSent" && message["params"]["request"]["url"] != address_))
    faults_.push_back(message.dump());
  return message;
}

}  // namespace retort::test
