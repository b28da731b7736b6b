#include "gaussian_shapes.hpp"

#include "arguments.hpp"

namespace cv::extbinomial::detail {
namespace {

GaussianShape resolveAxis(const char* sizeName, int size, const char* sigmaName, double sigma, Depth depth) {
    if (size <= 0 && sigma <= 0) {
        refuse(sizeName, format("%d and %s is %g", size, sigmaName, sigma), "one of them to be positive");
    }
    if (size <= 0) size = cvRound(sigma * (depth == Depth::U8 ? 3 : 4) * 2 + 1) | 1;
    if (size % 2 == 0 || size > kMaxKernelSize) {
        refuse(sizeName, describe(size),
               format("an odd number up to %d, or 0 to derive it from sigma", kMaxKernelSize));
    }
    return {size, std::max(sigma, 0.0)};
}

}  // namespace

GaussianShapes resolveShapes(Size ksize, double sigmaX, double sigmaY, Depth depth) {
    return {resolveAxis("ksize.width", ksize.width, "sigmaX", sigmaX, depth),
            resolveAxis("ksize.height", ksize.height, "sigmaY", sigmaY > 0 ? sigmaY : sigmaX, depth)};
}

}  // namespace cv::extbinomial::detail
