#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

/// Refuses what OpenImageIO must not be given, asking each format's own library where it has one: a file that
/// it would misread or call damaged, and a JPEG, JPEG 2000 or GIF past the limit, for which it takes memory
/// before it tells the size.
void checkHeaders(const Path& path, const std::string& format);

}  // namespace extblur
