#include "cli/output/attributes.hpp"

#include <algorithm>
#include <cerrno>
#include <optional>
#include <sstream>
#include <string>

#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

namespace retort::cli {
namespace {

/// What `get(buffer, size)` puts in the buffer, or nothing if it fails.
template <typename Get>
std::optional<std::string> attribute_bytes(const Get& get) {
  std::string bytes(std::max(XATTR_SIZE_MAX, XATTR_LIST_MAX), '\0');
  const ssize_t size = get(bytes.data(), bytes.size());
  return size < 0 ? std::nullopt : std::optional(bytes.substr(0, size));
}

bool copy_extended_attributes(const char* from, int to) {
  const auto names = attribute_bytes([&](auto... buffer) { return listxattr(from, buffer...); });
  if (!names) return errno == ENOTSUP;
  // A new file inherits an ACL from its folder, which the old one need not have.
  fremovexattr(to, "system.posix_acl_access");
  std::istringstream list(*names);
  for (std::string name; std::getline(list, name, '\0');) {
    const auto value =
        attribute_bytes([&](auto... buffer) { return getxattr(from, name.c_str(), buffer...); });
    if (!value) return false;
    // A security label is mostly the same already, and setting one takes a privilege.
    if (value == attribute_bytes([&](auto... buffer) { return fgetxattr(to, name.c_str(), buffer...); }))
      continue;
    if (fsetxattr(to, name.c_str(), value->data(), value->size(), 0) != 0) return false;
  }
  return true;
}

}  // namespace

// The mode comes last, since a change of owner or of ACL alters it.
bool copy_attributes(const std::filesystem::path& from, int to) {
  struct stat old{};
  return stat(from.c_str(), &old) == 0 && fchown(to, old.st_uid, old.st_gid) == 0 &&
         copy_extended_attributes(from.c_str(), to) && fchmod(to, old.st_mode & ALLPERMS) == 0;
}

}  // namespace retort::cli
