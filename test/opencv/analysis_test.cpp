// The analysis functions reproduce the method's published figures.
#include "support/checks.hpp"

namespace support {
namespace {

double gaussian(double x) {
    return std::exp(-x * x / 2) / std::sqrt(2 * CV_PI);
}

TEST(Analysis, WeightsAreThePolynomialsCoefficients) {
    for (int degree = 1; degree <= 8; ++degree) {
        for (const int step : {1, 2, 3, 10, 51}) {
            EXPECT_EQ(Kernel(eb::getWeights(degree, step)), binomialWeights(degree, step));
        }
    }
}

TEST(Analysis, SigmaAndStepAreInverses) {
    for (int degree = 1; degree <= 8; ++degree) {
        const double sigma = standardDeviation(binomialWeights(degree, 12));
        EXPECT_NEAR(eb::sigmaFromStep(12, degree), sigma, 1e-12);
        EXPECT_NEAR(eb::stepFromSigma(sigma, degree), 12, 1e-12);
    }
}

TEST(Analysis, KernelsAreThoseOfTheReference) {
    for (const Blur& blur :
         {filterOf(2.2, 7, 0), filterOf(0.6, 7.3, 5), filterOf(12, 0, 2), filterWithStep({4, 1}, 3)}) {
        for (const int depth : {CV_8U, CV_32F}) {
            cv::Mat x;
            cv::Mat y;
            eb::getKernels(blur.filter, x, y, depth);
            const Kernels expected = blur.kernels(depth);
            EXPECT_TRUE(isNear(x, cv::Mat(expected.x), 1e-14)) << blur.name;
            EXPECT_TRUE(isNear(y, cv::Mat(expected.y), 1e-14)) << blur.name;
        }
    }
}

TEST(Analysis, DistancesFromTheGaussianAreThePublishedOnes) {
    const double oneDimension[] = {0.20370, 0.04652, 0.02531, 0.01812};
    const double twoDimensions[] = {0.15114, 0.03531, 0.01954, 0.01406};
    constexpr int kStep = 2001;
    for (int degree = 1; degree <= 4; ++degree) {
        const Kernel kernel = normalised(eb::getWeights(degree, kStep));
        const double sigma = eb::sigmaFromStep(kStep, degree);
        const int radius = static_cast<int>(kernel.size() / 2);
        // Inner products of the kernel (k) and the Gaussian (g), both scaled to sigma 1.
        double kk = 0;
        double kg = 0;
        const double gg = 1 / (2 * std::sqrt(CV_PI));
        for (int i = -radius; i <= radius; ++i) {
            kk += kernel[i + radius] * kernel[i + radius] * sigma;
            kg += kernel[i + radius] * gaussian(i / sigma);
        }
        EXPECT_NEAR(std::sqrt(kk - 2 * kg + gg), oneDimension[degree - 1], 1e-5);
        EXPECT_NEAR(std::sqrt(kk * kk - 2 * kg * kg + gg * gg), twoDimensions[degree - 1], 1e-5);
    }
}

TEST(Analysis, SpectrumHasThePublishedZeroAndSideLobe) {
    constexpr int kStep = 1001;
    for (int degree = 1; degree <= 8; ++degree) {
        const cv::Mat weights = eb::getWeights(degree, kStep);
        const auto response = [&](double omega) {
            return eb::frequencyResponse(weights, omega / (2 * CV_PI * eb::sigmaFromStep(kStep, degree)));
        };
        const double lobe = 2.59427 * std::sqrt(degree);
        EXPECT_NEAR(response(0), 1, 1e-12);
        EXPECT_NEAR(response(CV_PI * std::sqrt(degree / 3.0)), 0, 1e-6);
        EXPECT_NEAR(response(lobe) / std::pow(-4.60334, -degree), 1, 1e-4);
        EXPECT_GT(std::abs(response(lobe)),
                  std::max(std::abs(response(0.99 * lobe)), std::abs(response(1.01 * lobe))));
        EXPECT_NEAR(eb::frequencyResponse(eb::getWeights(degree, 3), 0.5), std::pow(-3, -degree), 1e-12);
    }
    EXPECT_NEAR(eb::degreeForBitDepth(8), 3.63, 0.005);
}

TEST(Analysis, RefusesBadInput) {
    cv::Mat kernel;
    EXPECT_TRUE(isRefused([] { eb::getWeights(0, 3); }, {"degree is 0"}));
    EXPECT_TRUE(isRefused([] { eb::getWeights(2, 0); }, {"step is 0"}));
    EXPECT_TRUE(isRefused([] { eb::sigmaFromStep(0.5, 2); }, {"step is 0.5"}));
    EXPECT_TRUE(isRefused([] { eb::stepFromSigma(-1, 2); }, {"sigma is -1"}));
    EXPECT_TRUE(isRefused([&] { eb::getKernels(nullptr, kernel, kernel); }, {"filter is null"}));
    EXPECT_TRUE(
        isRefused([] { eb::frequencyResponse(cv::Mat::ones(3, 3, CV_32F), 0.1); }, {"kernel is 3x3"}));
    EXPECT_TRUE(
        isRefused([] { eb::frequencyResponse(cv::Mat::zeros(3, 1, CV_32F), 0.1); }, {"sum of kernel"}));
    EXPECT_TRUE(isRefused([] { eb::degreeForBitDepth(0); }, {"bits is 0"}));
}

}  // namespace
}  // namespace support
