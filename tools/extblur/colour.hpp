// What a picture's numbers mean as light.
#pragma once

#include "extblur/picture.hpp"

namespace extblur {

/// Whether `profile` can be read, and is for such bands.
bool isProfileFor(const std::vector<uchar>& profile, Model model);

/// The colour bands in sRGB, through the profile if there is one. Floats are taken as they are.
Picture inSrgb(const Picture& picture);

/// Applies `change` to the picture in linear light, in real numbers. The curves are its profile's or its
/// gamma's. Without those, whole numbers are taken for sRGB and floats for linear.
Picture inLinearLight(const Picture& picture, const std::function<Picture(const Picture&)>& change);

}  // namespace extblur
