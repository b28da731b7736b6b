// HINT_BITEXACT, and OpenCV's own hints.
#include <opencv2/imgproc.hpp>

#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(BitExact);

cv::Mat openCvs(const cv::Mat& src, cv::Size ksize, double sigmaX, double sigmaY = 0,
                int border = cv::BORDER_DEFAULT) {
    cv::Mat result;
    cv::GaussianBlur(src, result, ksize, sigmaX, sigmaY, border);
    return result;
}

TEST_P(BitExact, GivesOpenCvsBytesForRandomCalls) {
    cv::RNG random(11);
    const auto upTo = [&](int most) { return random.uniform(0, most + 1); };
    const auto length = [&] { return 1 + upTo(upTo(3) == 0 ? 4 : 150); };
    const auto sigma = [&] { return 0.1 * std::pow(3000, random.uniform(0.0, 1.0)); };
    const auto size = [&] { return 1 + 2 * upTo(upTo(1) == 0 ? 5 : 60); };
    for (int round = 0; round < 400; ++round) {
        const int width = length();
        const cv::Size area(width, length());
        const int type = CV_MAKETYPE(round % 3 == 0 ? CV_16U : CV_8U, 1 + upTo(4));
        const cv::Mat src = round % 4 == 0
                                ? pattern(area, type, [](int x, int y) { return (x / 9 + y / 7) % 2 == 0; })
                                : noise(area, type, round);
        const int kind = upTo(3);  // a size alone, a sigma alone, or both
        const int ksizeX = kind == 1 ? 0 : size();
        const cv::Size ksize(ksizeX, kind == 1 || upTo(1) == 0 ? ksizeX : size());
        const double sigmaX = kind == 0 ? 0 : sigma() / (kind == 1 ? 8 : 1);
        const double sigmaY = kind == 0 || upTo(1) == 0 ? 0 : sigma() / 8;
        const int border = kBorders[upTo(4)];
        const Blur blur = dropIn(ksize, sigmaX, sigmaY, border, eb::HINT_BITEXACT);
        ASSERT_TRUE(sameBytes(blur(src), openCvs(src, ksize, sigmaX, sigmaY, border))) << blur.name;
    }
}

TEST_P(BitExact, HoldsForCropsThreadsAndInPlace) {
    for (const int type : {CV_8UC3, CV_16UC1}) {
        for (const double sigma : {0.6, 3.0, 60.0}) {
            const cv::Mat src = noise({600, 130}, type);
            const cv::Mat expected = openCvs(src, {}, sigma);
            const Blur blur = dropIn({}, sigma, 0, cv::BORDER_DEFAULT, eb::HINT_BITEXACT);
            const cv::Rect area(31, 7, 100, 90);
            EXPECT_TRUE(sameBytes(blur(src(area)), expected(area))) << blur.name;
            cv::setNumThreads(5);
            EXPECT_TRUE(sameBytes(blur(src), expected)) << blur.name;
            blur.apply(src, src);
            EXPECT_TRUE(sameBytes(src, expected)) << blur.name;
        }
    }
}

TEST(BitExactHint, IsAsExactAsOpenCvWhereThatHasNoBytesToMatch) {
    for (const double sigma : {0.7, 4.0, 15.0, 40.0}) {
        for (const int depth : kDepths) {
            const int border =
                depth == CV_8U || depth == CV_16U ? +eb::BORDER_RENORMALIZE : +cv::BORDER_DEFAULT;
            const cv::Mat src = pattern({330, 90}, depth, [](int x, int y) { return x < 200 || y % 5 == 0; });
            EXPECT_TRUE(keepsPromise(dropIn({}, sigma, 0, border, eb::HINT_BITEXACT), src));
        }
    }
}

TEST(BitExactHint, ReadsNothingPastKsize) {
    cv::Mat src = noise({300, 300}, CV_32F);
    src.at<float>(150, 150) = NAN;
    const cv::Mat result = dropIn({61, 61}, 8, 0, cv::BORDER_DEFAULT, eb::HINT_BITEXACT)(src);
    EXPECT_EQ(
        std::count_if(result.begin<float>(), result.end<float>(), [](float x) { return std::isnan(x); }),
        61 * 61);
}

#if CV_VERSION_MAJOR > 4 || CV_VERSION_MINOR >= 11
TEST(AlgorithmHint, KeepsOpenCvsMeaning) {
    const cv::Mat src = noise({300, 200}, CV_16U);
    const auto with = [&](auto hint) {
        cv::Mat result;
        eb::GaussianBlur(src, result, {}, 9, 0, cv::BORDER_DEFAULT, hint);
        return result;
    };
    EXPECT_TRUE(sameBytes(with(cv::ALGO_HINT_ACCURATE), openCvs(src, {}, 9)));
    EXPECT_TRUE(sameBytes(with(cv::ALGO_HINT_DEFAULT), with(eb::HINT_DEFAULT)));
    EXPECT_TRUE(sameBytes(with(cv::ALGO_HINT_APPROX), with(eb::HINT_APPROX)));
    EXPECT_FALSE(sameBytes(with(eb::HINT_ACCURATE), with(cv::ALGO_HINT_ACCURATE)));
    EXPECT_FALSE(sameBytes(with(eb::HINT_DEFAULT), with(cv::ALGO_HINT_APPROX)));
}
#endif

}  // namespace
}  // namespace support
