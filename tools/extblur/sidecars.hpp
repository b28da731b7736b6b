// The files beside a map that GDAL reads with it. extblur neither reads nor copies them.
#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

/// The file that gives the position of the map at `path`, or an empty path.
Path positionSidecarOf(const Path& path);

/// Throws if such a file marks holes that `document`, read from `path`, does not know of.
void checkSidecarsMarkNoHoles(const Path& path, const Document& document);

}  // namespace extblur
