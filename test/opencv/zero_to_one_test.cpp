// A float image within 0 to 1 stays within it (scikit-image 6459).
#include <set>

#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(ZeroToOne);

/// Where no weight is negative, no image gives more than a white one.
AssertionResult keepsWhite(const Blur& blur, const cv::Mat& white) {
    double least = 0;
    double most = 0;
    cv::minMaxLoc(blur(white), &least, &most);
    if (most <= 1 && least >= 1 - roundingOf(white.depth())) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << blur.name << " at depth " << white.depth() << " gives 1 - "
                                         << 1 - least << " to 1 + " << most - 1;
}

TEST_P(ZeroToOne, WhiteStaysWhiteInEveryForm) {
    for (const int depth : {CV_32F, CV_64F}) {
        // A corner of a large image gets that image's stages.
        const cv::Mat white = flat({700, 700}, depth, 1)(cv::Rect(0, 0, 64, 40));
        std::set<Form> forms;
        for (int i = 0; i < 40; ++i) {
            const double sigma = 0.5 * std::pow(1.1, i);
            const int cutEarly = 2 * cvRound(2.5 * sigma) + 1;
            for (const int border : {+cv::BORDER_DEFAULT, +eb::BORDER_RENORMALIZE}) {
                for (const Blur& blur :
                     {dropIn({}, sigma, 0, border), dropIn({}, sigma, 0, border, eb::HINT_BITEXACT),
                      gaussianFilter({cutEarly, cutEarly}, 2 * sigma, 0, border, 1.0 / 255),
                      gaussianFilter({}, sigma, 0, border, 1e-4), filterOf(sigma, 0, 1 + i % 8, border)}) {
                    ASSERT_TRUE(keepsWhite(blur, white));
                    if (blur.filter) forms.insert(formsOf(blur, white).second);
                }
            }
        }
        EXPECT_EQ(forms, (std::set{Form::Fir, Form::Grid, Form::Moments, Form::BlockSums})) << depth;
    }
}

// They have negative weights, so white is not the only image to try.
TEST_P(ZeroToOne, HoldsForBlockMoments) {
    const cv::Mat spots =
        pattern({260, 240}, CV_32F, [](int x, int y) { return x % 113 == 7 && y % 101 == 9; });
    for (const auto& [ksize, sigma, tolerance] : {std::tuple(63, 25, 1e-4),
                                                  {71, 0, 1e-4},
                                                  {99, 30, 1e-4},
                                                  {121, 0, 1e-4},
                                                  {151, 300, 1e-4},
                                                  {99, 30, -1},
                                                  {161, 20, -1},
                                                  {151, 300, -1}}) {
        const Blur blur = gaussianFilter({ksize, ksize}, sigma, 0, cv::BORDER_DEFAULT, tolerance);
        ASSERT_EQ(formsOf(blur, spots), Forms(Form::Moments, Form::Moments)) << ksize;
        for (const cv::Mat& src : {spots, cv::Mat(1 - spots), cv::Mat(1 - spots * 1e-6)}) {
            double least = 0;
            double most = 0;
            cv::minMaxLoc(blur(src), &least, &most);
            EXPECT_GE(least, 0) << ksize;
            EXPECT_LE(most, 1) << ksize;
        }
    }
}

TEST_P(ZeroToOne, HoldsForKernelsLongerThanTheImage) {
    for (const int depth : {CV_32F, CV_64F}) {
        for (int i = 0; i < 60; ++i) {
            const cv::Mat white = flat({3 + i, 70 - i}, depth, 1);
            ASSERT_TRUE(keepsWhite(dropIn({}, 3 + 2 * i, 0, kBorders[1 + i % 5]), white));
        }
    }
}

TEST_P(ZeroToOne, RenormalisingKeepsOtherValues) {
    for (const double level : {1.00001, 255.0, -3.0}) {
        const cv::Mat src = flat({70, 20}, CV_32F, level);
        EXPECT_TRUE(isNear(dropIn({}, 3, 0, eb::BORDER_RENORMALIZE)(src), src, 1e-6 * std::abs(level)));
    }
    const cv::Mat result = dropIn({}, 3, 0, eb::BORDER_RENORMALIZE)(flat({70, 20}, CV_32F, NAN));
    EXPECT_TRUE(std::isnan(result.at<float>(0, 0)));
}

}  // namespace
}  // namespace support
