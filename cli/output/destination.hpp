// What the path of an output leads to, which decides how it is written.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <sys/stat.h>

namespace retort::cli {

struct Destination {
  enum class Kind {
    inherited,  ///< A descriptor that the process was started with. Writing goes on where the shell left it.
    stream,     ///< A named pipe or a device, or another process's descriptor.
    file,       ///< A regular file, or none yet.
  };

  Kind kind = Kind::inherited;
  int descriptor = -1;                ///< If inherited.
  std::filesystem::path target;       ///< With links followed. Empty if the path only names a descriptor.
  std::optional<struct stat> status;  ///< If it exists.

  /// Whether this is the regular file that `other` describes.
  bool is_file(const struct stat& other) const;
  /// Whether what goes to one would replace what goes to the other, or be mixed into it unasked.
  bool clashes_with(const Destination& other) const;
};

/// `-` is standard output. Opens nothing. Throws `std::system_error` for a path that can lead nowhere.
Destination destination_of(const std::string& path);

/// `.` for a bare name.
std::filesystem::path folder_of(const std::filesystem::path& file);

/// A file that is opened later would otherwise take the number of a closed standard stream, and get its
/// text. Reading standard input or writing standard output still fails.
void plug_closed_standard_streams();

}  // namespace retort::cli
