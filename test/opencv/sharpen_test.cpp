#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Sharpen);

TEST_P(Sharpen, FollowsItsFormulaAndSaturates) {
    const double amounts[][3] = {{1, 0, 0},     {0, 1.5, 0},    {0.6, 2, 0.1},
                                 {-1, 7, 0.02}, {0.3, 40, 0.2}, {1, 1e6, 2}};
    int round = 0;
    for (const int depth : kDepths) {
        const double range = whiteOf(depth) - blackOf(depth);
        for (const auto& [blurAmount, sharpenAmount, share] : amounts) {
            const Blur blur =
                filterOf(round % 3 == 0 ? 8 : 1.6, 0, round % 2 == 0 ? 0 : round % 9, kBorders[round % 6]);
            const cv::Mat src = noise({131, 110}, CV_MAKETYPE(depth, 1 + round++ % 2));
            cv::Mat expected = sharpened(src, blur.reference(src), blurAmount, sharpenAmount, share * range);
            if (depth < CV_32F) expected = cv::min(cv::max(expected, blackOf(depth)), whiteOf(depth));
            cv::Mat actual;
            eb::blurSharpen(src, actual, blur.filter->getSigmaX(), blurAmount, sharpenAmount, share * range,
                            blur.filter->getDegree(), blur.borderType);
            // The blur's error is multiplied by the amounts. No contrast reaches a threshold of twice the
            // range.
            const double gain =
                std::max({1.0, std::abs(blurAmount), share > 1 ? 0 : std::abs(blurAmount - sharpenAmount)});
            const double blurError =
                depth == CV_8U ? 0.25 : blur.share(depth) * range + (depth >= CV_32F ? roundingOf(depth) : 0);
            ASSERT_EQ(actual.type(), src.type());
            ASSERT_TRUE(isNear(actual, expected, gain * blurError + roundingOf(depth)))
                << blur.name << " " << sharpenAmount;
        }
    }
}

TEST_P(Sharpen, WithNoAmountsIsACopy) {
    for (const int depth : kDepths) {
        const cv::Mat src = noise({70, 20}, depth);
        cv::Mat result;
        eb::blurSharpen(src, result, 2, 0, 0);
        EXPECT_TRUE(sameBytes(result, src));
    }
}

TEST_P(Sharpen, SmoothsNoiseAndSteepensEdges) {
    cv::Mat src = noise({100, 40}, CV_8U) / 32 + 60;
    src.colRange(50, 100) += 120;
    cv::Mat result;
    eb::blurSharpen(src, result, 2, 1, 3, 8);
    const auto spread = [](const cv::Mat& image) {
        cv::Scalar mean;
        cv::Scalar deviation;
        cv::meanStdDev(image.colRange(0, 35), mean, deviation);
        return deviation[0];
    };
    EXPECT_LT(spread(result), spread(src) / 3);
    EXPECT_GT(cv::mean(result.col(50))[0] - cv::mean(result.col(49))[0], 200);
}

}  // namespace
}  // namespace support
