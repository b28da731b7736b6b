#include "support/checks.hpp"
#include "support/operations.hpp"

namespace support {
namespace {

/// The largest error on black and white areas, as a share of the range; docs/accuracy.md has the measured
/// ones.
double allowedShare(const Operation& rival, double sigma) {
    if (rival.name == "downsampledBlur") return sigma < 5 ? 1e-4 : 0.012;
    return sigma < 2 ? 0.075 : sigma < 10 ? 0.04 : 0.03;
}

TEST(Rivals, FollowAGaussianFromSigmaOneToAHundred) {
    int round = 0;
    for (const double sigma : {1.0, 1.7, 2.5, 4.0, 5.0, 8.0, 13.0, 30.0, 100.0}) {
        for (const int border : kBorders) {
            const int depth = kDepths[round++ % 5];
            const cv::Mat src = pattern({cvRound(20 + 4 * sigma), 37}, CV_MAKETYPE(depth, 1 + round % 2),
                                        [&](int x, int y) { return x > 2 * sigma && y < 25; });
            const cv::Mat expected = convolve(src, gaussianKernels({}, sigma, 0, CV_64F), border);
            for (const Operation& rival : rivals(sigma, border)) {
                const cv::Mat actual = rival(src);
                ASSERT_EQ(actual.type(), src.type());
                EXPECT_TRUE(isNear(
                    actual, expected,
                    allowedShare(rival, sigma) * (whiteOf(depth) - blackOf(depth)) + roundingOf(depth)))
                    << rival.name << " at sigma " << sigma << ", border " << border;
            }
        }
    }
}

TEST(Rivals, KeepFlatImagesFlat) {
    for (const double sigma : {0.01, 1.0, 11.0, 100.0, 10000.0}) {
        for (const cv::Mat& src : {flat({9, 5}, CV_16UC3, 65535), flat({1, 1}, CV_32F, 0.3)}) {
            for (const Operation& rival :
                 rivals(sigma, sigma == 11 ? +eb::BORDER_RENORMALIZE : +cv::BORDER_DEFAULT)) {
                EXPECT_TRUE(isNear(rival(src), src, 1e-6)) << rival.name << " at sigma " << sigma;
            }
        }
    }
}

TEST(Rivals, JoinTheSectionsOfLongLines) {
    const cv::Mat row = noise({17000, 1}, CV_32F);
    for (const Operation& rival : rivals(8)) {
        EXPECT_TRUE(isNear(rival(row).colRange(16000, 17000), rival(row.colRange(16000, 17000)), 1e-4))
            << rival.name;
    }
}

TEST(Rivals, ReadARoisParentUnlessIsolated) {
    const cv::Mat parent = noise({150, 120}, CV_32FC2);
    const cv::Rect area(71, 3, 50, 40);
    for (size_t i = 0; i < 2; ++i) {
        const Operation rival = rivals(8)[i];
        EXPECT_TRUE(isNear(rival(parent(area)), rival(parent)(area), 1e-4)) << rival.name;
        EXPECT_TRUE(sameBytes(rivals(8, cv::BORDER_DEFAULT | cv::BORDER_ISOLATED)[i](parent(area)),
                              rival(parent(area).clone())));
    }
}

}  // namespace
}  // namespace support
