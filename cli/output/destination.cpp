#include "cli/output/destination.hpp"

#include <charconv>

#include <fcntl.h>

#include "cli/output/descriptor.hpp"

namespace retort::cli {
namespace {

namespace fs = std::filesystem;

bool are_one_file(const struct stat& one, const struct stat& other) {
  return one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

Destination inherited_destination(int descriptor) {
  struct stat status{};
  if (fstat(descriptor, &status) != 0) throw_system_error();
  return {.descriptor = descriptor, .status = status};
}

/// `/dev/stderr` and `/dev/fd/3` lead into /proc, to a link that stands for a descriptor. Following that link
/// would lose the position that the shell has in the file.
std::optional<Destination> descriptor_named_by(const fs::path& link,
                                               const std::optional<struct stat>& status) {
  std::error_code unknown;
  const fs::path folder = fs::canonical(folder_of(link), unknown);
  if (!folder.native().starts_with("/proc/") || folder.filename() != "fd") return std::nullopt;
  if (!folder.native().starts_with(fs::canonical("/proc/self", unknown).native() + '/'))
    return Destination{.kind = Destination::Kind::stream, .target = link, .status = status};
  const std::string name = link.filename();
  int number = -1;
  if (std::from_chars(name.data(), name.data() + name.size(), number).ptr != name.data() + name.size())
    throw_system_error(ENOENT);
  return inherited_destination(number);
}

std::optional<struct stat> status_of(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) == 0) return status;
  if (errno != ENOENT || path.empty()) throw_system_error();
  return std::nullopt;
}

}  // namespace

bool Destination::is_file(const struct stat& other) const {
  return status && S_ISREG(status->st_mode) && are_one_file(*status, other);
}

bool Destination::clashes_with(const Destination& other) const {
  if (target.empty() && other.target.empty()) return false;
  // A terminal or /dev/null takes any number of outputs.
  if (status && other.status) return !S_ISCHR(status->st_mode) && are_one_file(*status, *other.status);
  std::error_code unknown;
  return target.filename() == other.target.filename() &&
         fs::equivalent(folder_of(target), folder_of(other.target), unknown);
}

Destination destination_of(const std::string& path) {
  constexpr int most_links = 40;  // As in the kernel.
  if (path == "-") return inherited_destination(STDOUT_FILENO);
  Destination found{.kind = Destination::Kind::file, .target = path, .status = status_of(path)};
  for (int links = 0;; ++links) {
    if (const auto named = descriptor_named_by(found.target, found.status)) return *named;
    std::error_code no_link;
    const fs::path next = fs::read_symlink(found.target, no_link);
    if (no_link) break;
    if (links == most_links) throw_system_error(ELOOP);
    found.target = found.target.parent_path() / next;
  }
  if (found.status && !S_ISREG(found.status->st_mode)) found.kind = Destination::Kind::stream;
  // Replacing the file behind a standard stream would lose all that goes to the stream.
  for (const int standard : {STDOUT_FILENO, STDERR_FILENO})
    if (struct stat status{}; fstat(standard, &status) == 0 && found.is_file(status))
      return {Destination::Kind::inherited, standard, found.target, status};
  return found;
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

// Each call of `open` takes the lowest free number.
void plug_closed_standard_streams() {
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(standard, F_GETFD) < 0) open("/dev/null", standard == STDOUT_FILENO ? O_RDONLY : O_WRONLY);
}

}  // namespace retort::cli
