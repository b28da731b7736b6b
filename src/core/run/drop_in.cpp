#include "core/run/drop_in.hpp"

namespace extb {

std::optional<Settings> settingsOfCall(GaussianCall call, CallImage image) {
    // Along an axis of one pixel, OpenCV sets the size to 1 before it looks at it, and so accepts any. Valid
    // sizes are left alone here, as they give the same pixels and the plan of a filter with that sigma.
    const bool standsAlone = isIsolated(call.borderType) || !image.hasParent;
    if (standsAlone && borderOf(call.borderType) != Border::Constant) {
        const auto forgive = [&](Index length, Index& size, double sigma) {
            const bool isValid = image.hasKnownDepth && (size > 0 ? size % 2 != 0 : sigma > 0);
            if (length == 1 && !isValid) size = 1;
        };
        forgive(image.size.width, call.ksize.width, call.sigmaX);
        forgive(image.size.height, call.ksize.height, std::max(call.sigmaX, call.sigmaY));
    }
    const Settings settings =
        Settings::fromKernelSize(call.ksize, call.sigmaX, call.sigmaY, call.borderType, call.promise);
    if (call.ksize == Extent{1, 1}) return std::nullopt;
    return settings;
}

}  // namespace extb
