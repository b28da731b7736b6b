// What each command does to one picture.
#pragma once

#include "extblur/options.hpp"
#include "extblur/picture.hpp"

namespace extblur {

Picture blur(const Picture& picture, const Options& options);
Picture edges(const Picture& picture, const Options& options);
Picture sharpen(const Picture& picture, const Options& options);

/// Also prints its table.
Picture compare(const Picture& picture, const Options& options);

}  // namespace extblur
