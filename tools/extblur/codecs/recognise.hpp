#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

/// Reads a file with the codec that its first bytes call for, as a name may not tell what a file is.
Document readByContent(const Path& path);

}  // namespace extblur
