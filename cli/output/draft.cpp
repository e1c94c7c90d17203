#include "cli/output/draft.hpp"

#include <cstdlib>
#include <random>
#include <vector>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include "cli/output/attributes.hpp"
#include "cli/output/destination.hpp"
#include "cli/output/held_signals.hpp"

namespace retort::cli {
namespace {

constexpr mode_t usual_mode = 0666;  // Less the umask.
constexpr mode_t private_mode = 0600;

Descriptor open_folder(const std::filesystem::path& path) {
  return Descriptor(open(path.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
}

/// A name in a folder, whose file is removed at the end. It is not made from the target's name, which may be
/// as long as a name can be.
class TemporaryName {
 public:
  explicit TemporaryName(const Descriptor& folder)
      : folder_(folder.number()), text_(fmt::format(".retort-{}-{:08x}", getpid(), std::random_device()())) {}
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName() {
    const int cause = errno;  // The caller may be about to report it.
    unlinkat(folder_, text_.c_str(), 0);
    errno = cause;
  }

  const std::string& text() const { return text_; }
  Descriptor create(mode_t mode) const {
    return Descriptor(openat(folder_, text_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  }

 private:
  int folder_;
  std::string text_;
};

/// NFS and some other file systems lack O_TMPFILE. There the file loses its name at once, and cannot get
/// another.
Descriptor unnamed_file_in(const Descriptor& folder) {
  Descriptor file(openat(folder.number(), ".", O_TMPFILE | O_RDWR | O_CLOEXEC, usual_mode));
  if (file.is_open()) return file;
  const HeldSignals held;
  return TemporaryName(folder).create(private_mode);
}

const char* folder_for_temporaries() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

/// Leaves `to` with just the contents of `from`. Room is claimed first, so a full disk alters nothing.
void copy_contents(const Descriptor& from, const Descriptor& to) {
  constexpr std::size_t block_bytes = 1 << 20;
  const off_t size = lseek(from.number(), 0, SEEK_END);
  if (fallocate(to.number(), FALLOC_FL_KEEP_SIZE, 0, size) != 0 && (errno == ENOSPC || errno == EDQUOT))
    throw_system_error();
  std::vector<char> block(block_bytes);
  for (off_t done = 0; done < size;) {
    const ssize_t got = pread(from.number(), block.data(), block.size(), done);
    const ssize_t put = got > 0 ? pwrite(to.number(), block.data(), got, done) : got;
    if (put == 0) throw_system_error(EIO);
    if (put < 0 && errno != EINTR) throw_system_error();
    if (put > 0) done += put;
  }
  // A network's file system reports a failed write only when a descriptor is closed.
  if (ftruncate(to.number(), size) != 0 || close(dup(to.number())) != 0) throw_system_error();
}

}  // namespace

Draft::Draft(std::filesystem::path target)
    : target_(std::move(target)), name_(target_.filename()), folder_(open_folder(folder_of(target_))) {
  if (!folder_.is_open()) throw_system_error();
  const bool is_writable = faccessat(folder_.number(), name_.c_str(), W_OK, AT_EACCESS) == 0;
  if (!is_writable && errno != ENOENT) throw_system_error();
  contents_ = unnamed_file_in(folder_);
  if (contents_.is_open()) return;
  const int cause = errno;
  if (is_writable) contents_ = unnamed_file_in(open_folder(folder_for_temporaries()));
  if (!contents_.is_open()) throw_system_error(cause);
}

void Draft::publish() {
  const HeldSignals held;
  struct stat old{};
  if (fstatat(folder_.number(), name_.c_str(), &old, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISREG(old.st_mode)) {
    if (!link_as(name_) && !rename_over_target(false)) throw_system_error();
  } else if (old.st_nlink > 1 || !rename_over_target(true)) {
    copy_into_target();
  }
}

bool Draft::link_as(const std::string& name) const {
  const std::string own_path = fmt::format("/proc/self/fd/{}", contents_.number());
  return linkat(AT_FDCWD, own_path.c_str(), folder_.number(), name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

// Attributes come before a name, so that nobody can open the new file who could not open the old.
bool Draft::rename_over_target(bool target_exists) const {
  const auto takes_attributes = [&](const Descriptor& file) {
    return !target_exists || copy_attributes(target_, file.number());
  };
  if (!takes_attributes(contents_)) return false;
  const TemporaryName name(folder_);
  if (!link_as(name.text())) {
    const Descriptor copy = name.create(target_exists ? private_mode : usual_mode);
    if (!copy.is_open()) return false;
    copy_contents(contents_, copy);
    if (!takes_attributes(copy)) return false;
  }
  return renameat(folder_.number(), name.text().c_str(), folder_.number(), name_.c_str()) == 0;
}

void Draft::copy_into_target() const {
  const Descriptor old(openat(folder_.number(), name_.c_str(), O_WRONLY | O_NOFOLLOW | O_CLOEXEC));
  if (!old.is_open()) throw_system_error();
  copy_contents(contents_, old);
}

}  // namespace retort::cli
