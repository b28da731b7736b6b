// What a picture's numbers mean as light.
#pragma once

#include <functional>

#include "extblur/picture.hpp"

namespace extblur {

/// Whether `profile` can be read, and is for such bands.
bool isProfileFor(const std::vector<uchar>& profile, Model model);

/// Gives `traits` a profile for RGB of such codes, unless it has one or they are sRGB. Codes that no profile
/// can say, such as those of HDR, it gets as they are.
void adoptColourCodes(ColourCodes codes, Traits& traits);

bool hasOwnPrimaries(const Traits& traits);
bool hasOwnGamma(const Traits& traits);
/// For a picture's primaries and gamma. None if they make no sense.
std::vector<uchar> profileOf(const Picture& picture);

/// For grey or RGB in floats, which may lie outside 0 to 1.
cv::Mat betweenProfiles(const cv::Mat& colour, const std::vector<uchar>& from, const std::vector<uchar>& to);

/// The colour bands in sRGB, through the profile if there is one. Floats are taken as they are.
Picture inSrgb(const Picture& picture);

/// Applies `change` to the picture in linear light, in real numbers. The curves are its profile's or its
/// gamma's. Without those, whole numbers are taken for sRGB and floats for linear.
Picture inLinearLight(const Picture& picture, const std::function<Picture(const Picture&)>& change);

}  // namespace extblur
