// What a file has beside its contents: owner, group, mode, and extended attributes, the ACL among them.
#pragma once

#include <filesystem>

namespace retort::cli {

/// Gives the open file those of the other. False if any cannot be read, or is not this user's to give.
bool copy_attributes(const std::filesystem::path& from, int to);

}  // namespace retort::cli
