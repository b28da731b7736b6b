#include "arguments.hpp"

#include <cmath>

#include "opencv2/extbinomial/constants.hpp"
#include "plan/boxes.hpp"

namespace cv::extbinomial::detail {

void refuse(const char* name, const String& value, const String& accepted, int code) {
    error(static_cast<Error::Code>(code), String(name) + " is " + value + "; expected " + accepted,
          "cv::extbinomial", __FILE__, __LINE__);
    std::abort();  // cv::error always throws, but not every version says so
}

String describe(double value) {
    return format("%.10g", value);
}

String describe(Size size) {
    return format("%dx%d", size.width, size.height);
}

bool isSupportedDepth(int depth) {
    return depth == CV_8U || depth == CV_16U || depth == CV_16S || depth == CV_32F || depth == CV_64F;
}

Depth checkedDepth(const char* name, int depth) {
    switch (depth) {
        case CV_8U:
            return Depth::U8;
        case CV_16U:
            return Depth::U16;
        case CV_16S:
            return Depth::S16;
        case CV_32F:
            return Depth::F32;
        case CV_64F:
            return Depth::F64;
        default:
            refuse(name, depth >= 0 && depth < CV_DEPTH_MAX ? depthToString(depth) : describe(depth),
                   "CV_8U, CV_16U, CV_16S, CV_32F or CV_64F", Error::StsUnsupportedFormat);
    }
}

void checkImage(const char* name, InputArray image) {
    if (image.empty()) refuse(name, "empty", "an image of at least one pixel");
    if (image.isMatVector() || image.isUMatVector()) refuse(name, "a list of images", "one image");
    if (image.dims() > 2) refuse(name, format("an array of %d dimensions", image.dims()), "2 dimensions");
}

std::optional<Border> borderOf(int borderType) {
    switch (borderType & ~BORDER_ISOLATED) {
        case BORDER_CONSTANT:
            return Border::Constant;
        case BORDER_REPLICATE:
            return Border::Replicate;
        case BORDER_REFLECT:
            return Border::Reflect;
        case BORDER_REFLECT_101:
            return Border::Reflect101;
        case BORDER_WRAP:
            return Border::Wrap;
        case BORDER_RENORMALIZE:
            return Border::Renormalize;
        default:
            return std::nullopt;
    }
}

Border checkedBorder(int borderType) {
    if (const auto border = borderOf(borderType)) return *border;
    refuse("borderType", describe(borderType),
           "the border BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, "
           "BORDER_WRAP or BORDER_RENORMALIZE, with or without BORDER_ISOLATED");
}

void checkPositiveSigma(const char* name, double sigma) {
    if (std::isnan(sigma) || sigma <= 0 || sigma > kMaxSigma) {
        refuse(name, describe(sigma), "a number above 0 and at most " + describe(kMaxSigma),
               Error::StsOutOfRange);
    }
}

bool isOptionalSigma(double sigma) {
    return std::isfinite(sigma) && sigma <= kMaxSigma;
}

void checkOptionalSigma(const char* name, double sigma) {
    if (!isOptionalSigma(sigma)) {
        refuse(name, describe(sigma), "a finite number of at most " + describe(kMaxSigma),
               Error::StsOutOfRange);
    }
}

void checkDegree(int degree, Automatic automatic) {
    const bool allowsAuto = automatic == Automatic::Allowed;
    if (degree < (allowsAuto ? DEGREE_AUTO : 1) || degree > kMaxBoxes) {
        refuse("degree", describe(degree), allowsAuto ? "1 to 8, or DEGREE_AUTO (0)" : "1 to 8",
               Error::StsOutOfRange);
    }
}

void checkStep(const char* name, int step, int degree) {
    const auto largest = static_cast<int>(stepOfSigma(kMaxSigma, degree));
    if (step < 1 || step > largest) {
        refuse(name, describe(step),
               format("1 to %d, which at degree %d is sigma %g", largest, degree, kMaxSigma),
               Error::StsOutOfRange);
    }
}

}  // namespace cv::extbinomial::detail
