#pragma once

#include <cstddef>
#include <vector>

namespace extblur {

/// The first 16-bit value of `tag` in the TIFF or Exif structure that begins at `start`; 0 if there is none.
/// OpenCV does not pass tags on.
int tiffTag(const std::vector<unsigned char>& bytes, std::size_t start, unsigned tag);

}  // namespace extblur
