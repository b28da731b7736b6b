// The reference judges everything else, so OpenCV judges it.
#include <opencv2/imgproc.hpp>

#include "support/checks.hpp"

namespace support {
namespace {

cv::Mat rowOf(double a, double b, double c) {
    return cv::Mat(cv::Matx13d(a, b, c));
}

TEST(Reference, IsOpenCvsBlurInDoubles) {
    const cv::Mat parent = noise({23, 17}, CV_64FC2);
    for (const int border :
         {cv::BORDER_CONSTANT, cv::BORDER_REPLICATE, cv::BORDER_REFLECT, cv::BORDER_REFLECT_101}) {
        for (const cv::Mat& src : {parent, parent(cv::Rect(2, 5, 19, 9))}) {
            for (const cv::Size ksize : {cv::Size(), cv::Size(5, 101)}) {
                cv::Mat expected;
                cv::GaussianBlur(src, expected, ksize, 1.7, 12, border);
                EXPECT_TRUE(isNear(dropIn(ksize, 1.7, 12, border).reference(src), expected, 1e-13))
                    << border << ksize;
            }
        }
    }
}

TEST(Reference, WrapsAndRenormalises) {
    const cv::Mat row = rowOf(4, 8, 16);
    const Kernels kernels{{0.25, 0.5, 0.25}, {1}};
    EXPECT_TRUE(isNear(convolve(row, kernels, cv::BORDER_WRAP), rowOf(8, 9, 11), 1e-13));
    EXPECT_TRUE(isNear(convolve(row, kernels, eb::BORDER_RENORMALIZE), rowOf(16. / 3, 9, 40. / 3), 1e-13));
}

}  // namespace
}  // namespace support
