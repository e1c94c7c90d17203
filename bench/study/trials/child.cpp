#include "bench/study/trials/child.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "engine/base/limits/memory.hpp"
#include "engine/base/source/diagnostic.hpp"

namespace retort::measuring {
namespace {

// The child sends some of the first two, and then the third with its reply.
constexpr char watch_begins = '+';
constexpr char watch_ends = '-';
constexpr char reply_follows = '=';

/// The child's own budget has this long, and this much room, to stop the work first.
constexpr std::chrono::duration<double> time_to_stop(0.5);
constexpr std::uint64_t room_to_stop = std::uint64_t{64} << 20;

void send(int channel, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(channel, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) _exit(EXIT_FAILURE);
    if (written > 0) bytes.remove_prefix(written);
  }
}

/// Never returns, and runs no destructor: the files and threads that this process inherited are the parent's.
[[noreturn]] void live_as_child(const std::function<std::string(int)>& work, int channel,
                                pid_t parent) noexcept {  // NOLINT(bugprone-exception-escape)
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(EXIT_FAILURE);
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_DFL);
  send(channel, reply_follows + work(channel));
  _exit(EXIT_SUCCESS);
}

[[noreturn]] void fail_to_start() {
  fail_running({}, fmt::format("cannot start a process to measure in: {}", std::strerror(errno)));
}

class Child {
 public:
  explicit Child(const std::function<std::string(int)>& work) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start();
    const pid_t parent = getpid();
    id_ = fork();
    if (id_ == 0) live_as_child(work, ends[1], parent);
    channel_ = ends[0];
    close(ends[1]);
    if (id_ > 0) return;
    close(channel_);
    fail_to_start();
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ > 0) {
      kill(id_, SIGKILL);
      reap();
    }
    close(channel_);
  }

  ChildOutcome supervise(const Limits& limits, const Budget& interruption) {
    const std::uint64_t memory = limits.memory ? *limits.memory : default_memory_limit();
    while (listen()) {
      interruption.check();
      if (!watched_since_) continue;
      const std::chrono::duration<double> late = Clock::now() - *watched_since_ - time_to_stop;
      if (limits.seconds && late.count() > *limits.seconds) return {StopReason::time};
      if (resident_memory(id_) > memory + memory / 8 + room_to_stop) return {StopReason::memory};
    }
    const int status = reap();
    if (WIFSIGNALED(status)) return {.crash = strsignal(WTERMSIG(status))};
    if (!reply_) return {.crash = fmt::format("exit status {}", WEXITSTATUS(status))};
    return {.reply = *std::move(reply_)};
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Waits a moment for what the child says. False when it has ended.
  bool listen() {
    constexpr int milliseconds = 20;
    pollfd request{channel_, POLLIN, 0};
    if (poll(&request, 1, milliseconds) <= 0) return true;
    std::array<char, 4096> bytes{};
    const ssize_t count = read(channel_, bytes.data(), bytes.size());
    for (ssize_t i = 0; i < count; ++i) hear(bytes[i]);
    return count > 0 || (count < 0 && errno == EINTR);
  }

  void hear(char byte) {
    if (reply_) {
      *reply_ += byte;
      return;
    }
    watched_since_ = byte == watch_begins ? std::optional(Clock::now()) : std::nullopt;
    if (byte == reply_follows) reply_.emplace();
  }

  int reap() {
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
    id_ = -1;
    return status;
  }

  pid_t id_ = -1;
  int channel_ = -1;
  std::optional<Clock::time_point> watched_since_;
  std::optional<std::string> reply_;
};

}  // namespace

Watch::Watch(int channel) : channel_(channel) {
  send(channel_, {&watch_begins, 1});
}

Watch::~Watch() {
  send(channel_, {&watch_ends, 1});
}

ChildOutcome run_in_child(const std::function<std::string(int channel)>& work, const Limits& limits,
                          const Budget& interruption) {
  interruption.check();
  return Child(work).supervise(limits, interruption);
}

}  // namespace retort::measuring
