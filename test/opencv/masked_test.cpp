// maskedBlur.
#include <cfloat>
#include <numeric>

#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Masked);

cv::Mat masked(const cv::Mat& src, const cv::Mat& mask, double sigma, bool fill = false,
               double tolerance = -1) {
    cv::Mat dst;
    eb::maskedBlur(src, mask, dst, sigma, fill, tolerance);
    return dst;
}

/// Holds each sample against the promise, with the share of weight that is valid around it.
AssertionResult keepsMaskedPromise(const cv::Mat& src, const cv::Mat& mask, double sigma,
                                   double tolerance = -1) {
    const int channels = src.channels();
    cv::Mat_<double> samples;
    src.reshape(1).convertTo(samples, CV_64F);
    cv::Mat_<double> weights(samples.size(), 0.0);
    cv::Mat_<double> valid(samples.size(), 0.0);
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (int y = 0; y < samples.rows; ++y) {
        for (int i = 0; i < samples.cols; ++i) {
            if (!std::isfinite(samples(y, i)) || (!mask.empty() && mask.at<uchar>(y, i / channels) == 0)) {
                continue;
            }
            weights(y, i) = 1;
            valid(y, i) = samples(y, i);
            low = std::min(low, samples(y, i));
            high = std::max(high, samples(y, i));
        }
    }
    const Kernels kernels = gaussianKernels({}, sigma, sigma, CV_32F);
    const auto blurred = [&](const cv::Mat& plane) -> cv::Mat_<double> {
        return convolve(plane.reshape(channels), kernels, cv::BORDER_CONSTANT).reshape(1);
    };
    const cv::Mat_<double> sums = blurred(valid);
    const cv::Mat_<double> shares = blurred(weights);
    const double rounding = roundingOf(src.depth()) * (src.depth() < CV_32F ? 1 : std::max(-low, high));
    const double usual = src.depth() == CV_8U ? 1e-4 : src.depth() == CV_64F ? 1e-13 : 1e-6;
    const double share = tolerance < 0 ? usual : tolerance;

    for (const bool fill : {false, true}) {
        const cv::Mat result = masked(src, mask, sigma, fill, tolerance);
        cv::Mat_<double> values;
        result.reshape(1).convertTo(values, CV_64F);
        const std::size_t bytes = src.elemSize1();
        for (int y = 0; y < samples.rows; ++y) {
            for (int i = 0; i < samples.cols; ++i) {
                const bool isCopied = fill ? shares(y, i) == 0 : weights(y, i) == 0;
                const double allowed =
                    std::min(share / shares(y, i), fill ? 1e-3 : 1.0) * (high - low) + rounding;
                if (isCopied ? std::memcmp(result.ptr(y) + i * bytes, src.ptr(y) + i * bytes, bytes) == 0
                             : std::abs(values(y, i) - sums(y, i) / shares(y, i)) <= allowed) {
                    continue;
                }
                return ::testing::AssertionFailure()
                       << "sample " << i << " of row " << y << " is " << values(y, i) << ", not "
                       << (isCopied ? samples(y, i) : sums(y, i) / shares(y, i)) << "; sigma " << sigma
                       << ", fill " << fill;
            }
        }
    }
    return ::testing::AssertionSuccess();
}

cv::Mat maskWithHole(cv::Size size, cv::Rect hole) {
    cv::Mat mask(size, CV_8U, cv::Scalar(1));
    mask(hole) = 0;
    return mask;
}

TEST_P(Masked, KeepsThePromiseAtEveryDepth) {
    cv::RNG random(16);
    for (int i = 0; i < 30; ++i) {
        const int type =
            CV_MAKETYPE((std::array{CV_8U, CV_16U, CV_16S, CV_32F, CV_64F}[i % 5]), i == 7 ? 9 : 1 + i % 4);
        const cv::Size size(i % 6 == 0 ? 2 : random.uniform(40, 150), random.uniform(1, 110));
        cv::Mat mask = noise(size, CV_8U, i);
        mask.setTo(0, mask < random.uniform(0, 256));
        mask.colRange(0, size.width / 2).rowRange(0, size.height / 2) = i % 2;
        const double sigma = 0.4 * std::pow(60, random.uniform(0.0, 1.0));
        ASSERT_TRUE(keepsMaskedPromise(noise(size, type, i + 1), mask, sigma, i % 3 == 2 ? 1e-4 : -1)) << i;
    }
}

TEST_P(Masked, TakesMasksThatAreAllValidOrAllInvalid) {
    const cv::Mat src = noise({130, 100}, CV_16UC3);
    const cv::Mat all(src.size(), CV_8U, cv::Scalar(255));
    EXPECT_TRUE(keepsMaskedPromise(src, all, 7));
    EXPECT_TRUE(sameBytes(masked(src, {}, 7), masked(src, all, 7)));
    EXPECT_TRUE(sameBytes(masked(src, ~all, 7, true), src));
}

TEST(MaskedBlur, SpreadsASingleValidPixelExactlyAsFarAsTheKernel) {
    for (int i = 0; i < 36; ++i) {
        const double sigma = 0.5 * std::pow(1.16, i);
        const int radius = (cvRound(8 * sigma + 1) | 1) / 2;
        const cv::Size size(std::max(2 * radius + 60, 200), 2 * radius + 60);
        const cv::Point pixel(radius + 20 + i % 11, radius + 20 + i % 13);
        cv::Mat src = flat(size, CV_8U, 3);
        src.at<uchar>(pixel) = 200;
        cv::Mat expected = src.clone();
        expected(cv::Rect(pixel.x - radius, pixel.y - radius, 2 * radius + 1, 2 * radius + 1)) = 200;
        ASSERT_TRUE(sameBytes(masked(src, src > 3, sigma, true), expected)) << sigma;
        ASSERT_TRUE(sameBytes(masked(src, src > 3, sigma), src)) << sigma;
    }
}

TEST_P(Masked, LeavesTheMiddleOfAWideHole) {
    const cv::Mat src = noise({170, 150}, CV_32FC2);
    EXPECT_TRUE(keepsMaskedPromise(src, maskWithHole(src.size(), {20, 12, 130, 120}), 9));
    EXPECT_TRUE(keepsMaskedPromise(src, maskWithHole(src.size(), {0, 40, 150, 110}), 6));
}

TEST_P(Masked, FillsRightlyAtTheEndOfTheReach) {
    for (const int depth : {CV_8U, CV_32F, CV_64F}) {
        cv::Mat row(1, 200, CV_32S);
        std::iota(row.begin<int>(), row.end<int>(), 0);
        cv::Mat src;
        cv::repeat(row, 200, 1).convertTo(src, depth);
        const cv::Mat mask = maskWithHole(src.size(), {50, 50, 100, 100});
        cv::Mat_<double> filled;
        masked(src, mask, 10, true).convertTo(filled, CV_64F);
        EXPECT_NEAR(filled(89, 109), 109, 0.05);
        EXPECT_TRUE(keepsMaskedPromise(src, mask, 10));
    }
}

TEST_P(Masked, FillsRightlyUnderALargeOffset) {
    const cv::Mat src = pattern({150, 130}, CV_32F, [](int x, int y) { return (x + y) % 3 == 0; }) + 101325;
    cv::Mat sparse(src.size(), CV_8U, cv::Scalar(0));
    for (int i = 0; i < 12; ++i) sparse.at<uchar>(i * 37 % 130, i * 61 % 150) = 1;
    for (const double sigma : {3, 10, 17, 22, 30, 2000}) EXPECT_TRUE(keepsMaskedPromise(src, sparse, sigma));
}

TEST_P(Masked, FillsHolesOneBelowTheOtherWithALongKernel) {
    const cv::Mat src = pattern({420, 560}, CV_32F, [](int x, int y) { return (x / 40 + y / 30) % 2 == 0; });
    const cv::Mat mask =
        maskWithHole(src.size(), {0, 10, 230, 210}) & maskWithHole(src.size(), {150, 330, 250, 220});
    EXPECT_TRUE(keepsMaskedPromise(src, mask, 24));
    const cv::Mat expected = masked(src, mask, 24, true);
    cv::setNumThreads(3);
    eb::maskedBlur(src, mask, src, 24, true);
    EXPECT_TRUE(sameBytes(src, expected));
}

TEST_P(Masked, LeavesOutWhatIsNotFiniteChannelByChannel) {
    for (const int depth : {CV_32F, CV_64F}) {
        cv::Mat src = noise({140, 110}, CV_MAKETYPE(depth, 3));
        src(cv::Rect(30, 20, 80, 70)) += cv::Scalar(0, NAN, 0);
        src(cv::Rect(0, 0, 5, 5)) += cv::Scalar(INFINITY, 0, -INFINITY);
        EXPECT_TRUE(keepsMaskedPromise(src, {}, 6));
    }
}

TEST_P(Masked, NeverShowsWhatIsUnderTheMask) {
    cv::Mat depths = noise({160, 120}, CV_32F) + 1000;
    const cv::Mat mask = maskWithHole(depths.size(), {50, 40, 30, 25});
    const cv::Mat expected = masked(depths, mask, 8, true);
    depths.setTo(-FLT_MAX, mask == 0);
    EXPECT_TRUE(sameBytes(masked(depths, mask, 8, true), expected));
    EXPECT_TRUE(keepsMaskedPromise(depths, mask, 8));
}

TEST_P(Masked, GivesTheSameBytesInPlaceAndOnThreads) {
    for (const cv::Mat& src : {noise({150, 330}, CV_8UC3), noise({1100, 130}, CV_32FC1)}) {
        const cv::Mat mask = maskWithHole(src.size(), {10, 10, src.cols - 30, src.rows - 25});
        cv::setNumThreads(1);
        const cv::Mat expected = masked(src, mask, 8, true);
        for (const int threads : {1, 5}) {
            cv::setNumThreads(threads);
            cv::Mat image = src.clone();
            eb::maskedBlur(image, mask, image, 8, true);
            ASSERT_TRUE(sameBytes(image, expected)) << threads;
        }
        ASSERT_TRUE(sameBytes(masked(src, mask, 8, true), expected));
        eb::setBackend("scalar");
        ASSERT_TRUE(src.depth() != CV_8U || sameBytes(masked(src, mask, 8, true), expected));
        eb::setBackend(GetParam());
    }
}

TEST(MaskedBlur, TakesASubmatrixAloneAndMayWriteOverTheMask) {
    const cv::Mat parent = noise({120, 100}, CV_8U);
    const cv::Mat src = parent(cv::Rect(9, 7, 100, 80));
    cv::Mat mask = noise(src.size(), CV_8U, 2) > 90;
    const cv::Mat expected = masked(src.clone(), mask, 3);
    eb::maskedBlur(src, mask, mask, 3);
    EXPECT_TRUE(sameBytes(mask, expected));
}

TEST(MaskedBlur, TakesKernelsThatOutgrowTheImage) {
    const cv::Mat src = noise({260, 200}, CV_32F);
    for (const double sigma : {150.0, 10000.0}) {
        EXPECT_TRUE(keepsMaskedPromise(src, maskWithHole(src.size(), {5, 5, 250, 150}), sigma));
    }
}

TEST(MaskedBlur, RefusesBadArgumentsByNameAndLeavesTheOutput) {
    const cv::Mat src = noise({20, 10}, CV_32F);
    cv::Mat dst = noise({3, 3}, CV_8U);
    const auto with = [&](const cv::Mat& mask, double sigma) {
        return [&, mask, sigma] { eb::maskedBlur(src, mask, dst, sigma); };
    };
    EXPECT_TRUE(isRefused(with(cv::Mat::ones(20, 10, CV_8U), 2), {"size of mask", "10x20", "20x10"}));
    EXPECT_TRUE(isRefused(with(src, 2), {"type of mask", "CV_32FC1", "CV_8UC1"}));
    EXPECT_TRUE(isRefused(with(noise(src.size(), CV_8UC3), 2), {"type of mask", "CV_8UC3"}));
    EXPECT_TRUE(isRefused(with({}, 0), {"sigma"}));
    EXPECT_TRUE(sameBytes(dst, noise({3, 3}, CV_8U)));
}

}  // namespace
}  // namespace support
