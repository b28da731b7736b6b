// How cv::GaussianBlur reads its arguments beside its image.
#pragma once

#include "core/run/settings.hpp"

namespace extb {

struct GaussianCall {
    Extent ksize;
    double sigmaX = 0;
    double sigmaY = 0;
    int borderType = code::kBorderReflect101;
    Promise promise{};
};

struct CallImage {
    Extent size;
    bool hasParent = false;
    bool hasKnownDepth = true;
};

/// None if the call is a plain copy, which OpenCV makes at any depth.
std::optional<Settings> settingsOfCall(GaussianCall call, CallImage image);

}  // namespace extb
