// Reading and writing image files. Faults are FileErrors.
#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

/// Whether the path stands for standard input or output.
inline bool isStandardStream(const Path& path) {
    return path.string() == "-";
}

/// One line that names the file.
struct FileError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Upright unless it has a position, and at the file's own depth. The path may be the standard stream.
Document readDocument(const Path& path);

/// Throws unless the extension names a format that can be written.
void checkOutputFormat(const Path& path);

/// Converts to what the format holds, and returns a line on what it cannot, if anything. An existing file is
/// replaced only by a complete one, and the document's own only by one that lacks nothing.
std::string writeDocument(const Path& path, const Document& document);

/// The same to standard output, in the format that has this extension.
std::string writeToStandardOutput(const std::string& extension, const Document& document);

}  // namespace extblur
