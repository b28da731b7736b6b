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
              code::kHintApprox == HINT_APPROX && code::kHintBitExact == HINT_BITEXACT &&
              code::kDegreeAuto == DEGREE_AUTO);

/// In OpenCV 5, a Mat of fewer than 2 dimensions is one row whose step is that of a pixel. So is a part of
/// one.
bool liesInLine(const Mat& mat) {
    return mat.dims < 2 || (mat.rows == 1 && mat.step[0] < mat.cols * mat.elemSize());
}

extb::ImageView viewOf(const Mat& mat, extb::Depth depth, int channels) {
    const std::size_t step = liesInLine(mat) ? mat.cols * mat.elemSize() : mat.step[0];
    return {mat.data, static_cast<extb::Index>(step), {mat.cols, mat.rows}, channels, depth};
}

extb::ImageView viewOf(const char* depthName, const Mat& mat) {
    return viewOf(mat, checkedDepth(depthName, mat.depth()), mat.channels());
}

extb::ImageView bytesOf(const Mat& mat) {
    return viewOf(mat, extb::Depth::U8, static_cast<int>(mat.elemSize()));
}

/// `image` is all of `mat`.
extb::SourceView withinParent(const Mat& mat, const extb::ImageView& image) {
    if (liesInLine(mat)) {
        const extb::Index before = (mat.data - mat.datastart) / image.pixelBytes();
        const extb::Index fromHere =
            std::max((mat.dataend - mat.data) / image.pixelBytes(), image.size.width);
        return {image, {before + fromHere, 1}, before, 0};
    }
    Size wholeSize;
    Point corner;
    mat.locateROI(wholeSize, corner);
    // After a change of channels the parent's pixels may straddle ours, and its last one then ends outside
    // it.
    const extb::Index parentEnd =
        (wholeSize.height - 1 - corner.y) * image.step + (wholeSize.width - corner.x) * image.pixelBytes();
    if (parentEnd > mat.dataend - mat.data && wholeSize.width > corner.x + mat.cols) --wholeSize.width;
    return {image, extentOf(wholeSize), corner.x, corner.y};
}

/// What OpenCV takes for the whole image.
extb::SourceView sourceOf(const Mat& mat, int borderType, Views views) {
    const extb::ImageView image = viewOf("the depth of src", mat);
    if (extb::isIsolated(borderType)) return {image};
    if (mat.isSubmatrix() || views == Views::AlwaysReadParent) return withinParent(mat, image);

    // cv::GaussianBlur goes by the submatrix flag for its whole-number blurs and for an axis of one pixel,
    // and else by the parent that it finds.
    if (image.depth == extb::Depth::U8 || image.depth == extb::Depth::U16) return {image};
    extb::SourceView source = withinParent(mat, image);
    if (borderType == BORDER_CONSTANT) return source;
    if (image.size.width == 1) source = {image, {1, source.wholeSize.height}, 0, source.top};
    if (image.size.height == 1) source = {image, {source.wholeSize.width, 1}, source.left, 0};
    return source;
}

}  // namespace

std::optional<extb::Depth> depthOf(int depth) {
    return extb::isDepth(depth) ? std::optional(static_cast<extb::Depth>(depth)) : std::nullopt;
}

extb::Depth checkedDepth(const char* name, int depth) {
    if (const auto known = depthOf(depth)) return *known;
    std::string accepted;
    extb::forEachDepth([&](extb::Depth each, auto /*zero*/, const char* /*name*/) {
        accepted += std::string(accepted.empty() ? "" : ", ") + depthToString(static_cast<int>(each));
    });
    extb::refuse(name, depth >= 0 && depth < CV_DEPTH_MAX ? depthToString(depth) : std::to_string(depth),
                 accepted.replace(accepted.rfind(','), 1, " or"), extb::Fault::UnsupportedType);
}

extb::Depth checkedDepthOfType(int type) {
    if (type != CV_MAT_TYPE(type)) {
        extb::refuse("type", std::to_string(type), "a matrix type such as CV_8UC3");
    }
    return checkedDepth("the depth of type", CV_MAT_DEPTH(type));
}

void checkArray(const char* name, InputArray array) {
    if (array.empty()) extb::refuse(name, "empty", "an image of at least one pixel");
    if (array.isMatVector() || array.isUMatVector()) extb::refuse(name, "a list of images", "one image");
}

void checkImage(const char* name, InputArray image) {
    checkArray(name, image);
    if (image.dims() > 2) {
        extb::refuse(name, format("an array of %d dimensions", image.dims()), "2 dimensions");
    }
}

InputImage::InputImage(InputArray image, int borderType, Views views)
    : owner_(image.isUMat() ? image.getUMat() : UMat()),
      mat_(image.getMat()),
      view_(sourceOf(mat_, borderType, views)) {}

InputImage checkedSource(InputArray src, int borderType, Views views) {
    checkImage("src", src);
    return {src, borderType, views};
}

OutputImage::OutputImage(OutputArray image, Size size, int type) {
    image.create(size, type);
    mat_ = image.getMat();
    // A std::vector takes a column, but shows it as a row.
    if (mat_.rows != size.height) mat_ = mat_.reshape(0, size.height);
    view_ = viewOf("the depth of dst", mat_);
}

void copyImage(InputArray src, OutputArray dst) {
    dst.create(src.size(), src.type());  // in OpenCV 5, copyTo alone would give a vector's copy one dimension
    if (dst.isMat() && extb::mayOverlap(bytesOf(src.getMat()), bytesOf(dst.getMat()))) {
        return src.getMat().clone().copyTo(dst);
    }
    src.copyTo(dst);
}

}  // namespace cv::extbinomial::detail
