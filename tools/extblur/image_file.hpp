// Reading and writing image files. Faults are std::runtime_errors of one line that names the file.
#pragma once

#include <filesystem>

#include "extblur/picture.hpp"

namespace extblur {

/// Upright, at the file's own depth.
Picture readPicture(const std::filesystem::path& path);

/// Throws unless the extension names a format that can be written.
void checkOutputFormat(const std::filesystem::path& path);

/// Converts to what the format holds, and returns a remark if transparency was lost. An existing file is
/// replaced only by a complete one.
std::string writePicture(const std::filesystem::path& path, const Picture& picture);

}  // namespace extblur
