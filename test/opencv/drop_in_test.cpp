// GaussianBlur reads its arguments as OpenCV does.
#include <opencv2/imgproc.hpp>

#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(DropIn);

bool throws(const std::function<void()>& call) {
    return isRefused(call, {});
}

TEST_P(DropIn, TabulatedKernelsGiveOpenCvsBytes) {
    for (const cv::Mat& src : {noise({131, 37}, CV_8UC3), noise({3, 4}, CV_8UC1), noise({70, 2}, CV_8UC4),
                               noise({1, 9}, CV_8UC2)}) {
        for (const int border : {cv::BORDER_CONSTANT, cv::BORDER_REPLICATE, cv::BORDER_REFLECT,
                                 cv::BORDER_REFLECT_101, cv::BORDER_WRAP}) {
            for (const cv::Size ksize :
                 {cv::Size(3, 3), {5, 5}, {7, 7}, {9, 9}, {3, 5}, {5, 1}, {1, 9}, {9, 5}}) {
                cv::Mat expected;
                cv::GaussianBlur(src, expected, ksize, 0, 0, border);
                ASSERT_TRUE(sameBytes(dropIn(ksize, 0, 0, border)(src), expected))
                    << ksize << ", border " << border;
            }
        }
    }
}

TEST(DropInArguments, AreAcceptedAndResolvedAsInOpenCv) {
    const cv::Mat parent = noise({14, 12}, CV_64F);
    const std::vector<cv::Mat> sources{parent, parent.row(3), parent.row(3).clone(), parent.col(2).clone(),
                                       noise({1, 1}, CV_64F)};
    for (const cv::Mat& src : sources) {
        for (const cv::Size ksize : {cv::Size(0, 0), {-3, 5}, {3, 0}, {4, 3}, {3, 4}, {1, 1}, {11, 13}}) {
            for (const cv::Point2d sigma : {cv::Point2d(0, 0), {1.5, 0}, {0, 1.5}, {-1, -2}, {0.8, 2}}) {
                for (const int border : {+cv::BORDER_CONSTANT, +cv::BORDER_DEFAULT,
                                         cv::BORDER_REPLICATE | cv::BORDER_ISOLATED}) {
                    const Blur blur = dropIn(ksize, sigma.x, sigma.y, border);
                    cv::Mat expected;
                    cv::Mat actual;
                    const bool refused =
                        throws([&] { cv::GaussianBlur(src, expected, ksize, sigma.x, sigma.y, border); });
                    ASSERT_EQ(throws([&] { blur.apply(src, actual); }), refused) << blur.name << src.size();
                    ASSERT_TRUE(refused || isNear(actual, expected, 1e-13)) << blur.name << src.size();
                }
            }
        }
    }
}

TEST(DropInArguments, SizeOneCopiesAnyDepth) {
    const cv::Mat src = noise({5, 4}, CV_32FC4);
    const cv::Mat integers(src.rows, src.cols, CV_32SC4, src.data);
    EXPECT_TRUE(sameBytes(dropIn({1, 1}, 3)(integers), integers));
}

TEST(DropInArguments, TakeVectors) {
    const std::vector<float> line{0, 0, 4, 0, 0};
    const std::vector<float> expected{0, 1, 2, 1, 0};
    std::vector<float> blurred;
    eb::GaussianBlur(line, blurred, {3, 3}, 0, 0, cv::BORDER_DEFAULT, eb::HINT_ACCURATE);
    EXPECT_EQ(blurred, expected);
    blurred.clear();
    eb::GaussianBlur(cv::Mat(line), blurred, {3, 3}, 0);
    EXPECT_EQ(blurred, expected);
}

TEST_P(DropIn, AutomaticDegreeGivesTheSameBytes) {
    for (const int depth : kDepths) {
        for (const cv::Size size : {cv::Size(190, 150), {700, 1}, {1, 1}}) {
            const cv::Mat src = noise(size, depth);
            for (const double sigma : {0.8, 7.0}) {
                EXPECT_TRUE(sameBytes(filterOf(sigma, 2 * sigma, eb::DEGREE_AUTO)(src),
                                      dropIn({}, sigma, 2 * sigma)(src)));
            }
        }
    }
}

}  // namespace
}  // namespace support
