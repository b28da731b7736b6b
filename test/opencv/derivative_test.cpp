// GaussianDerivative.
#include <numeric>

#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Derivatives);

/// To be correlated with the image. The polynomials are written out.
Kernel derivativeKernel(double sigma, int order) {
    const int radius = cvFloor(4 * sigma + 0.5);
    Kernel kernel;
    for (int i = -radius; i <= radius; ++i) kernel.push_back(std::exp(-0.5 * i * i / (sigma * sigma)));
    kernel = normalised(kernel);
    for (int i = -radius; i <= radius; ++i) {
        const double x = i / sigma;
        const double polynomials[] = {1, x, x * x - 1, x * x * x - 3 * x, x * x * x * x - 6 * x * x + 3};
        kernel[i + radius] *= polynomials[order] / std::pow(sigma, order);
    }
    return kernel;
}

double magnitudeOf(const Kernel& kernel) {
    return cv::norm(kernel, cv::NORM_L1);
}

cv::Mat derivative(const cv::Mat& src, int dx, int dy, double sigmaX, double sigmaY = 0,
                   int border = cv::BORDER_DEFAULT, double tolerance = -1) {
    cv::Mat result;
    eb::GaussianDerivative(src, result, dx, dy, sigmaX, sigmaY, border, tolerance);
    return result;
}

TEST(Derivative, KeepsThePromiseOnEveryBackEnd) {
    const SettingsScope scope;
    for (int round = 0; round < 75; ++round) {
        const int depth = kDepths[round / 2 % 5];
        const int dx = round % 5;
        const int dy = round / 5 % 5;
        const double sigmaX = std::array{0.1, 0.8, 3.0, 7.0, 15.0, 60.0, 11.0}[round % 7];
        const double sigmaY = std::array{12.0, 1.5, 25.0}[round % 3];
        const int border = kBorders[round / 3 % 5];
        const cv::Size size = round % 11 == 0 ? cv::Size(5, 2) : cv::Size(170, 130);
        const cv::Mat src = pattern(size, CV_MAKETYPE(depth, 1 + round % 2), [&](int x, int y) {
            return (cvFloor(x / (1.5 * sigmaX + 1)) + cvFloor(y / (1.5 * sigmaY))) % 2 == 0;
        });
        const Kernels kernels{derivativeKernel(sigmaX, dx), derivativeKernel(sigmaY, dy)};
        const cv::Mat expected = convolve(src, kernels, border);
        const double largest =
            (whiteOf(depth) - blackOf(depth)) / 2 * magnitudeOf(kernels.x) * magnitudeOf(kernels.y);
        for (const std::string& backend : eb::getAvailableBackends()) {
            eb::setBackend(backend);
            const cv::Mat result = derivative(src, dx, dy, sigmaX, sigmaY, border);
            ASSERT_EQ(result.depth(), depth == CV_64F ? CV_64F : CV_32F);
            ASSERT_TRUE(isNear(result, expected, largest * (depth == CV_64F ? 1e-12 : 1e-5)))
                << round << " on " << backend;
            ASSERT_TRUE(
                isNear(derivative(src, dx, dy, sigmaX, sigmaY, border, 2e-3), expected, largest * 2e-3))
                << round << " on " << backend;
        }
    }
}

TEST_P(Derivatives, ARisingRampHasAPositiveSlope) {
    cv::Mat_<float> ramp(200, 300);
    ramp.forEach([](float& value, const int* at) { value = static_cast<float>(3 * at[1] - 2 * at[0]); });
    const cv::Rect inside(100, 80, 100, 40);
    for (const double sigma : {1.0, 10.0}) {
        EXPECT_TRUE(isNear(derivative(ramp, 1, 0, sigma)(inside), flat(inside.size(), CV_32F, 3), 0.02));
        EXPECT_TRUE(isNear(derivative(ramp, 0, 1, sigma)(inside), flat(inside.size(), CV_32F, -2), 0.02));
    }
}

TEST_P(Derivatives, TheErrorFollowsTheRangeAndNotTheLevel) {
    const cv::Mat src = noise({200, 180}, CV_32F) + 100;
    const Kernels kernels{derivativeKernel(12, 2), derivativeKernel(12, 0)};
    EXPECT_TRUE(isNear(derivative(src, 2, 0, 12), convolve(src, kernels, cv::BORDER_DEFAULT),
                       1e-3 * magnitudeOf(kernels.x)));
}

TEST_P(Derivatives, WorkOnThreadsPartsAndInPlace) {
    const cv::Mat src = noise({600, 300}, CV_32F);
    cv::setNumThreads(1);
    const cv::Mat expected = derivative(src, 1, 2, 9);
    cv::setNumThreads(4);
    const cv::Rect area(70, 30, 200, 100);
    EXPECT_TRUE(sameBytes(derivative(src(area), 1, 2, 9), expected(area)));
    eb::GaussianDerivative(src, src, 1, 2, 9);
    EXPECT_TRUE(sameBytes(src, expected));
}

TEST(Derivative, BadInputIsRefusedByName) {
    const cv::Mat src = noise({9, 9}, CV_8U);
    EXPECT_TRUE(isRefused([&] { derivative(src, 5, 0, 1); }, {"dx is 5; expected 0 to 4"}));
    EXPECT_TRUE(isRefused([&] { derivative(src, 0, -1, 1); }, {"dy is -1"}));
    EXPECT_TRUE(isRefused([&] { derivative(src, 1, 0, 0); }, {"sigmaX is 0"}));
    EXPECT_TRUE(
        isRefused([&] { derivative(src, 1, 0, 1, 0, eb::BORDER_RENORMALIZE); }, {"BORDER_RENORMALIZE"}));
}

}  // namespace
}  // namespace support
