#include "opencv/arrays.hpp"

#include "core/run/arguments.hpp"
#include "core/run/overlap.hpp"
#include "opencv2/extbinomial/constants.hpp"

namespace cv::extbinomial::detail {
namespace {

namespace code = extb::code;
static_assert(code::kBorderConstant == BORDER_CONSTANT && code::kBorderReplicate == BORDER_REPLICATE &&
              code::kBorderReflect == BORDER_REFLECT && code::kBorderWrap == BORDER_WRAP &&
              code::kBorderReflect101 == BORDER_REFLECT_101 && code::kBorderIsolated == BORDER_ISOLATED &&
              code::kBorderRenormalize == BORDER_RENORMALIZE);
static_assert(code::kHintDefault == HINT_DEFAULT && code::kHintAccurate == HINT_ACCURATE &&
              code::kHintApprox == HINT_APPROX && code::kDegreeAuto == DEGREE_AUTO);

extb::ImageView viewOf(const Mat& mat, extb::Depth depth, int channels) {
    return {mat.data, static_cast<extb::Index>(mat.step[0]), {mat.cols, mat.rows}, channels, depth};
}

extb::ImageView viewOf(const char* depthName, const Mat& mat) {
    return viewOf(mat, checkedDepth(depthName, mat.depth()), mat.channels());
}

extb::ImageView bytesOf(const Mat& mat) {
    return viewOf(mat, extb::Depth::U8, static_cast<int>(mat.elemSize()));
}

}  // namespace

std::optional<extb::Depth> depthOf(int depth) {
    switch (depth) {
        case CV_8U:
            return extb::Depth::U8;
        case CV_16U:
            return extb::Depth::U16;
        case CV_16S:
            return extb::Depth::S16;
        case CV_32F:
            return extb::Depth::F32;
        case CV_64F:
            return extb::Depth::F64;
        default:
            return std::nullopt;
    }
}

extb::Depth checkedDepth(const char* name, int depth) {
    if (const auto known = depthOf(depth)) return *known;
    extb::refuse(name, depth >= 0 && depth < CV_DEPTH_MAX ? depthToString(depth) : std::to_string(depth),
                 "CV_8U, CV_16U, CV_16S, CV_32F or CV_64F", extb::Fault::UnsupportedType);
}

void checkImage(const char* name, InputArray image) {
    if (image.empty()) extb::refuse(name, "empty", "an image of at least one pixel");
    if (image.isMatVector() || image.isUMatVector()) extb::refuse(name, "a list of images", "one image");
    if (image.dims() > 2)
        extb::refuse(name, format("an array of %d dimensions", image.dims()), "2 dimensions");
}

InputImage::InputImage(InputArray image, int borderType)
    : owner_(image.isUMat() ? image.getUMat() : UMat()),
      mat_(image.getMat()),
      view_{viewOf("the depth of src", mat_)} {
    if (extb::isIsolated(borderType) || !mat_.isSubmatrix()) return;
    Size wholeSize;
    Point corner;
    mat_.locateROI(wholeSize, corner);
    view_ = {view_.image, extentOf(wholeSize), corner.x, corner.y};
}

InputImage checkedSource(InputArray src, int borderType) {
    checkImage("src", src);
    return {src, borderType};
}

OutputImage::OutputImage(OutputArray image, Size size, int type) {
    image.create(size, type);
    mat_ = image.getMat();
    // A std::vector takes a column, but shows it as a row.
    if (mat_.rows != size.height) mat_ = mat_.reshape(0, size.height);
    view_ = viewOf("the depth of dst", mat_);
}

void copyImage(InputArray src, OutputArray dst) {
    if (dst.isMat() && !dst.empty() && dst.dims() <= 2 &&
        extb::mayOverlap(bytesOf(src.getMat()), bytesOf(dst.getMat()))) {
        return src.getMat().clone().copyTo(dst);
    }
    src.copyTo(dst);
}

}  // namespace cv::extbinomial::detail
