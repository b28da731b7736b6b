#include "arguments.hpp"
#include "backends/float_mode.hpp"
#include "blur_image.hpp"
#include "gaussian_shapes.hpp"
#include "opencv2/extbinomial/blur.hpp"

namespace cv::extbinomial {
namespace detail {
namespace {

Accuracy checkedHint(int hint) {
    switch (hint) {
        case HINT_DEFAULT:
            return Accuracy::Default;
        case HINT_ACCURATE:
            return Accuracy::Exact;
        case HINT_APPROX:
            return Accuracy::Approximate;
        default:
            refuse("hint", describe(hint), "HINT_DEFAULT (0), HINT_ACCURATE (1) or HINT_APPROX (2)");
    }
}

/// OpenCV sets the size to 1 along an axis of one pixel before it looks at it, and so accepts any.
/// Valid sizes are left alone, as they give the same pixels and the plan of a filter with that sigma.
Size forgiveSinglePixelAxes(Size ksize, InputArray src, double sigmaX, double sigmaY, int borderType) {
    const bool standsAlone = (borderType & BORDER_ISOLATED) != 0 || !src.isSubmatrix();
    if (!standsAlone || (borderType & ~BORDER_ISOLATED) == BORDER_CONSTANT) return ksize;
    const auto isValid = [&](int size, double sigma) {
        return isSupportedDepth(src.depth()) && (size > 0 ? size % 2 != 0 : sigma > 0);
    };
    if (src.cols() == 1 && !isValid(ksize.width, sigmaX)) ksize.width = 1;
    if (src.rows() == 1 && !isValid(ksize.height, std::max(sigmaX, sigmaY))) ksize.height = 1;
    return ksize;
}

void copyAtAnyDepth(InputArray src, OutputArray dst) {
    if (dst.isMat() && dst.dims() <= 2 && shareMemory(src.getMat(), dst.getMat())) {
        return src.getMat().clone().copyTo(dst);
    }
    src.copyTo(dst);
}

Recipe planBlur(const Source& source, Size ksize, double sigmaX, double sigmaY, Accuracy accuracy) {
    const FloatModeScope floatMode;
    Planner planner(resolveShapes(ksize, sigmaX, sigmaY, source.depth()),
                    {source.depth(), source.border(), accuracy});
    return planner.plan(source.wholeSize().width, source.wholeSize().height);
}

}  // namespace
}  // namespace detail

void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY, int borderType,
                  int hint) {
    using namespace detail;
    checkImage("src", src);
    checkOptionalSigma("sigmaX", sigmaX);
    checkOptionalSigma("sigmaY", sigmaY);
    checkedBorder(borderType);
    const Accuracy accuracy = checkedHint(hint);
    ksize = forgiveSinglePixelAxes(ksize, src, sigmaX, sigmaY, borderType);

    withMemoryError([&] {
        if (ksize == Size(1, 1)) return copyAtAnyDepth(src, dst);
        Source source(src, borderType);
        blurImage(source, planBlur(source, ksize, sigmaX, sigmaY, accuracy), dst);
    });
}

}  // namespace cv::extbinomial
