// Which of the files beside an output must go with it.
#pragma once

#include "extblur/whole_write.hpp"

namespace extblur {

/// The target of a link that has no sidecars of its own; else the path itself.
Path nameWithSidecars(const Path& path);

/// Writes a picture's file and the sidecars that follow it, and removes the stale ones. In place, only those
/// are stale that are derived from the pixels.
void replaceWithSidecars(std::vector<File> files, bool isInPlace);

}  // namespace extblur
