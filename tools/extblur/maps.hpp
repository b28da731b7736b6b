// Maps, which GDAL reads and writes. A build without it refuses them.
#pragma once

#include "extblur/formats.hpp"
#include "extblur/whole_write.hpp"

namespace extblur {

/// The files beside a picture, and named after it, that GDAL reads with it.
std::vector<Path> sidecarsOf(const Path& path);

/// `read` gives the pixels of the formats that are maps only by their sidecars.
Document readMap(const Path& path, const std::vector<Path>& sidecars, const Reader& read);

/// The file for `path`, and then its sidecars.
std::vector<File> encodeMap(const Path& path, const Format& format, const Document& document);

}  // namespace extblur
