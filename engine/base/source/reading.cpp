#include "engine/base/source/reading.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <memory>
#include <vector>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/base/containers/huge_pages.hpp"
#include "engine/base/limits/polling.hpp"
#include "engine/base/limits/read_guard.hpp"
#include "engine/base/source/decoding.hpp"
#include "engine/base/source/diagnostic.hpp"

namespace retort {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 20;

/// Names the file next to a missing one that its author may have meant.
std::string similar_file(const std::filesystem::path& path) {
  constexpr std::size_t most_neighbours = 2000;
  std::vector<std::string> names;
  std::error_code failed;
  std::filesystem::directory_iterator entry(path.has_parent_path() ? path.parent_path() : ".", failed);
  for (; !failed && entry != end(entry) && names.size() < most_neighbours; entry.increment(failed))
    names.push_back(entry->path().filename());
  std::ranges::sort(names);
  return suggestion(path.filename().string(), names);
}

class InputFile {
 public:
  // Opening a named pipe would otherwise wait for its writer, out of the budget's reach.
  InputFile(const std::string& path, Span asked)
      : path_(path),
        asked_(asked),
        descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
    if (descriptor_ >= 0) return;
    const int cause = errno;
    fail(std::strerror(cause) + (cause == ENOENT ? similar_file(path) : ""));
  }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() { close(descriptor_); }

  /// 0 where it is not known, as for a pipe.
  std::size_t size() const {
    struct stat status{};
    if (fstat(descriptor_, &status) != 0) fail(std::strerror(errno));
    if (S_ISDIR(status.st_mode)) fail("it is a folder, not a file");
    return S_ISREG(status.st_mode) ? status.st_size : 0;
  }

  /// Appends up to `bytes` more; false once the file has ended.
  bool read_more(std::string& text, std::size_t bytes, const Budget& budget) const {
    constexpr int patience_ms = 20;
    std::size_t filled = text.size();
    text.resize(filled + bytes);
    while (filled < text.size()) {
      budget.check();
      pollfd request{descriptor_, POLLIN, 0};
      if (poll(&request, 1, patience_ms) <= 0) continue;
      const ssize_t got = read(descriptor_, text.data() + filled, text.size() - filled);
      if (got == 0) {
        text.resize(filled);
        return false;
      }
      if (got < 0 && errno != EINTR && errno != EAGAIN) fail(std::strerror(errno));
      filled += std::max<ssize_t>(got, 0);
    }
    return true;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    refuse(asked_, fmt::format("cannot read '{}': {}", display_name(path_), cause));
  }

 private:
  std::string path_;
  Span asked_;
  int descriptor_;
};

/// Getting fresh pages takes longer than reading into them, and threads can share that work.
void make_resident(void* start, std::size_t bytes, const Budget& budget, Workers& workers) {
  constexpr std::size_t stretch = 4 * huge_page_bytes;
  if (std::align(huge_page_bytes, stretch, start, bytes) == nullptr) return;
  workers.run(bytes / stretch, [&](std::size_t index) {
    if (!budget.stopped()) madvise(static_cast<char*>(start) + index * stretch, stretch, MADV_POPULATE_WRITE);
  });
}

std::string join_blocks(std::vector<std::string> blocks, std::size_t bytes, const Budget& budget) {
  if (blocks.size() == 1) return std::move(blocks.front());
  std::string text;
  text.reserve(bytes);
  for (std::string& block : polled(blocks, budget)) {
    text += block;
    std::string().swap(block);
  }
  return text;
}

}  // namespace

std::string display_name(const std::string& path) {
  return path == "-" ? "<stdin>" : path;
}

std::string path_beside(const Source& source, const std::string& name) {
  const std::filesystem::path path = std::filesystem::path(source.name).parent_path() / name;
  return path == "-" ? "./-" : path.string();
}

// A file of known size is read into place. Anything else comes in blocks, since moving one string that has
// grown to a gigabyte would outlast a time limit's grace.
std::string read_bytes(const std::string& path, std::size_t most_bytes, Budget& budget, Span asked,
                       Workers* workers) {
  if (ReadGuard* guard = budget.read_guard())
    if (const auto objection = guard->objection_to(path)) refuse(asked, *objection);
  const InputFile file(path, asked);
  const auto check_size = [&](std::size_t bytes) {
    if (bytes > most_bytes) file.fail(fmt::format("it is larger than the limit of {} MiB", most_bytes >> 20));
  };
  const std::size_t expected = file.size();
  check_size(expected);
  budget.reserve(expected);
  std::vector<std::string> blocks(1);
  blocks.back().reserve(expected + 1);
  ask_for_huge_pages(blocks.back().data(), expected);
  if (workers != nullptr && workers->count() > 1)
    make_resident(blocks.back().data(), expected, budget, *workers);
  std::size_t total = 0;
  for (bool more = true; more;) {
    if (blocks.back().size() == blocks.back().capacity()) {
      if (blocks.size() == 2) refuse_binary(display_name(path), blocks[0] + blocks[1]);
      blocks.emplace_back().reserve(block_bytes);
    }
    std::string& block = blocks.back();
    const std::size_t before = block.size();
    more = file.read_more(block, std::min(block_bytes, block.capacity() - before), budget);
    total += block.size() - before;
    check_size(total);
  }
  return join_blocks(std::move(blocks), total, budget);
}

}  // namespace retort
