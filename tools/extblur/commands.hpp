// What each command does to a file's pages.
#pragma once

#include "extblur/options.hpp"
#include "extblur/picture.hpp"

namespace extblur {

/// `mask` is empty, or has a byte for each pixel that is 0 where `blur` leaves it alone.
Document applyCommand(Document document, const Options& options, const cv::Mat& mask);

/// Where a picture is neither black nor transparent.
cv::Mat maskOf(const Picture& picture);

/// For a picture of grey or RGB without alpha. It also prints its table.
Picture compare(const Picture& picture, const Options& options);

}  // namespace extblur
