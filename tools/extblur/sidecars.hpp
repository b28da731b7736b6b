// Which of the files beside an output must go with it.
#pragma once

#include "extblur/whole_write.hpp"

namespace extblur {

/// Its usual name, such as a.tfw for a.tif.
Path worldFileOf(const Path& picture);
/// These go by the name.
bool isWorldFile(const Path& sidecar);
bool hasOverviews(const Path& sidecar);
/// Overviews, masks and statistics. What else their files say goes into a result.
bool isDerived(const Path& sidecar);

/// The target of a link that has no sidecars of its own; else the path itself.
Path nameWithSidecars(const Path& path);

/// Writes a picture's file and the sidecars that follow it, and removes the stale ones. In place, only those
/// are stale that are derived from the pixels.
void replaceWithSidecars(std::vector<File> files, bool isInPlace);

}  // namespace extblur
