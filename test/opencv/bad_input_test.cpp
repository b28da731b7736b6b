// Bad input is refused by name, and the output stays as it was.
#include <climits>

#include "support/checks.hpp"
#include "support/operations.hpp"

namespace support {
namespace {

using eb::ExtBinomialFilter;

class BadInput : public ::testing::Test {
protected:
    void TearDown() override { EXPECT_TRUE(sameBytes(dst, noise({3, 2}, CV_16U))); }

    const cv::Mat src = noise({20, 10}, CV_8UC3);
    cv::Mat dst = noise({3, 2}, CV_16U);

    /// Every way to pass a sigma, a degree and a border.
    std::vector<std::function<void()>> callsWith(double sigma, int degree, int border) {
        return {[=] { ExtBinomialFilter::create(sigma, 0, degree, border); },
                [=] { eb::gradient(src, dst, cv::noArray(), sigma, degree, border); },
                [=] { eb::edgeMagnitude(src, dst, sigma, degree, border); },
                [=] { eb::blurSharpen(src, dst, sigma, 1, 1, 0, degree, border); }};
    }

    /// And those without a degree.
    std::vector<std::function<void()>> callsWith(double sigma, int border) {
        auto calls = callsWith(sigma, 2, border);
        calls.emplace_back([=] { eb::GaussianBlur(src, dst, {}, sigma, 0, border); });
        calls.emplace_back([=] { eb::downsampledBlur(src, dst, sigma, border); });
        calls.emplace_back([=] { eb::recursiveBlur(src, dst, sigma, border); });
        return calls;
    }
};

TEST_F(BadInput, Images) {
    const int cube[] = {4, 4, 4};
    const std::vector<std::pair<cv::Mat, std::string>> images{{cv::Mat(), "src is empty"},
                                                              {cv::Mat(0, 5, CV_8U), "src is empty"},
                                                              {cv::Mat(3, cube, CV_8U), "3 dimensions"},
                                                              {cv::Mat(4, 4, CV_8S), "CV_8S"},
                                                              {cv::Mat(4, 4, CV_32SC2), "CV_32S"},
                                                              {cv::Mat(4, 4, CV_16F), "CV_16F"}};
    for (const auto& list : {operations(2), rivals(2)}) {
        for (const Operation& operation : list) {
            for (const auto& image : images) {
                if (operation.takesVolumes && image.first.dims > 2) continue;
                EXPECT_TRUE(isRefused([&] { operation.apply(image.first, dst); }, {image.second}))
                    << operation.name;
            }
            EXPECT_TRUE(isRefused([&] { operation.apply(std::vector<cv::Mat>{src, src}, dst); }, {"a list"}));
        }
    }
}

TEST_F(BadInput, WildSigmas) {
    const std::vector<std::pair<double, std::string>> sigmas{
        {NAN, "nan"}, {INFINITY, "inf"}, {-INFINITY, "-inf"}, {1e300, "1e+300"}, {10000.5, "10000.5"}};
    for (const auto& sigma : sigmas) {
        for (const auto& call : callsWith(sigma.first, cv::BORDER_DEFAULT)) {
            EXPECT_TRUE(isRefused(call, {"sigma", sigma.second, "10000"}));
        }
        EXPECT_TRUE(isRefused(
            [&] {
                eb::GaussianBlur(src, dst, {3, 3}, 1, sigma.first);
            },
            {"sigmaY", sigma.second}));
        EXPECT_TRUE(isRefused([&] { ExtBinomialFilter::create(1, sigma.first); }, {"sigmaY", sigma.second}));
    }
    for (const double sigma : {0, -1}) {
        for (const auto& call : callsWith(sigma, cv::BORDER_DEFAULT)) EXPECT_TRUE(isRefused(call, {"sigma"}));
    }
}

TEST_F(BadInput, Borders) {
    for (const int border : {-1, +cv::BORDER_TRANSPARENT, 6, 9, 32}) {
        for (const auto& call : callsWith(2, border)) {
            EXPECT_TRUE(isRefused(call, {"borderType is " + std::to_string(border), "BORDER_WRAP"}));
        }
        EXPECT_TRUE(isRefused([&] { ExtBinomialFilter::createWithStep({3, 3}, 2, border); }, {"borderType"}));
    }
}

TEST_F(BadInput, Degrees) {
    for (const int degree : {-1, 9, INT_MAX}) {
        for (const auto& call : callsWith(2, degree, cv::BORDER_DEFAULT)) {
            EXPECT_TRUE(isRefused(call, {"degree is " + std::to_string(degree), "1 to 8"}));
        }
    }
    EXPECT_TRUE(isRefused(
        [] {
            ExtBinomialFilter::createWithStep({3, 3}, eb::DEGREE_AUTO);
        },
        {"degree is 0"}));
}

TEST_F(BadInput, SizesAndSteps) {
    for (const int size : {4, 100003, INT_MAX}) {
        EXPECT_TRUE(isRefused(
            [&] {
                eb::GaussianBlur(src, dst, {size, 3}, 1);
            },
            {"ksize.width is " + std::to_string(size), "100001"}));
        EXPECT_TRUE(isRefused(
            [&] {
                eb::GaussianBlur(src, dst, {3, size}, 1);
            },
            {"ksize.height is " + std::to_string(size)}));
    }
    for (const int step : {0, -2, 40000, INT_MAX}) {
        EXPECT_TRUE(isRefused(
            [&] {
                ExtBinomialFilter::createWithStep({3, step}, 8);
            },
            {"step.height is " + std::to_string(step)}));
    }
}

TEST_F(BadInput, TheRest) {
    EXPECT_TRUE(
        isRefused([&] { eb::GaussianBlur(src, dst, {}, 1, 0, cv::BORDER_DEFAULT, 8); }, {"hint is 8"}));
    EXPECT_TRUE(isRefused([&] { eb::blurSharpen(src, dst, 1, NAN, 1); }, {"blurAmount"}));
    EXPECT_TRUE(isRefused([&] { eb::blurSharpen(src, dst, 1, 1, INFINITY); }, {"sharpenAmount"}));
    EXPECT_TRUE(isRefused([&] { eb::blurSharpen(src, dst, 1, 1, 1, -2); }, {"threshold is -2"}));
    EXPECT_TRUE(isRefused([&] { eb::gradient(src, dst, dst, 1); }, {"same array"}));
    EXPECT_TRUE(isRefused([] { ExtBinomialFilter::create()->getKernelSize(CV_32S); }, {"depth is CV_32S"}));
    EXPECT_TRUE(isRefused([] { ExtBinomialFilter::create()->getKernelSize(-5); }, {"depth is -5"}));
}

}  // namespace
}  // namespace support
