// OpenCV's arrays as the core's views.
#pragma once

#include <opencv2/core.hpp>
#include <optional>

#include "core/run/views.hpp"

namespace cv::extbinomial::detail {

inline extb::Extent extentOf(Size size) {
    return {size.width, size.height};
}

inline Size sizeOf(extb::Extent extent) {
    return {static_cast<int>(extent.width), static_cast<int>(extent.height)};
}

/// None for a depth that cannot be blurred.
std::optional<extb::Depth> depthOf(int depth);
extb::Depth checkedDepth(const char* name, int depth);
/// For the argument `type`.
extb::Depth checkedDepthOfType(int type);

/// Refuses an array that is empty or is a list.
void checkArray(const char* name, InputArray array);
/// Also refuses more than 2 dimensions.
void checkImage(const char* name, InputArray image);

/// How to read a view that adjustROI has made, which has no submatrix flag.
enum class Views { AsGaussianBlur, AlwaysReadParent };

/// A caller's image, which stays readable while this lives, whatever happens to the outputs.
class InputImage {
public:
    /// `image` has passed checkImage. It reads its parent unless `borderType` is isolated.
    InputImage(InputArray image, int borderType, Views views = Views::AsGaussianBlur);

    const extb::SourceView& view() const { return view_; }
    int type() const { return mat_.type(); }
    int channels() const { return mat_.channels(); }
    Size size() const { return sizeOf(view_.image.size); }

private:
    UMat owner_;  ///< outlives its mapping, even if the caller's UMat is also an output of another type
    Mat mat_;
    extb::SourceView view_;
};

/// checkImage, then InputImage, for the argument `src`.
InputImage checkedSource(InputArray src, int borderType, Views views = Views::AsGaussianBlur);

/// A caller's output, allocated. A UMat is mapped while this lives.
class OutputImage {
public:
    OutputImage(OutputArray image, Size size, int type);

    const extb::ImageView& view() const { return view_; }

private:
    Mat mat_;
    extb::ImageView view_;
};

/// As InputArray::copyTo, but the two may overlap.
void copyImage(InputArray src, OutputArray dst);

}  // namespace cv::extbinomial::detail
