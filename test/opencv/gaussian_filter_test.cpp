// createGaussian.
#include "support/checks.hpp"

namespace support {
namespace {

using eb::ExtBinomialFilter;

TEST(GaussianFilter, GivesTheDropInsBytesWholeOrStreamed) {
    for (const int depth : kDepths) {
        const cv::Mat src = noise({190, 150}, CV_MAKETYPE(depth, 2));
        for (const auto& [ksize, sigma] :
             {std::pair(cv::Size(1, 1), 0.0), {{7, 9}, 0}, {{31, 3}, 0}, {{99, 99}, 30}, {{0, 5}, 6}}) {
            const Blur blur = gaussianFilter(ksize, sigma, 0, cv::BORDER_REPLICATE, -1);
            const cv::Mat expected = dropIn(ksize, sigma, 0, cv::BORDER_REPLICATE)(src);
            EXPECT_TRUE(sameBytes(blur(src), expected)) << blur.name;
            EXPECT_TRUE(sameBytes(streamed(*blur.filter, src, [] { return 17; }), expected)) << blur.name;
        }
    }
}

TEST(GaussianFilter, KeepsItsToleranceAtAnyDepth) {
    for (const int depth : kDepths) {
        const cv::Mat src =
            pattern({260, 200}, depth, [](int x, int y) { return (x / 23 + y / 90) % 2 == 0; });
        for (const double tolerance : {0.0, 1e-9, 1e-6, 1e-5, 1e-4, 1e-3, 0.5}) {
            for (const double sigma : {1.2, 11.0}) {
                ASSERT_TRUE(keepsPromise(gaussianFilter({}, sigma, 0, cv::BORDER_DEFAULT, tolerance), src));
            }
        }
    }
}

TEST(GaussianFilter, TakesACoarseGridWhereItsToleranceAllows) {
    const auto check = [](double tolerance, int depth, Form form) {
        const Blur blur = gaussianFilter({}, 20, 0, cv::BORDER_DEFAULT, tolerance);
        EXPECT_EQ(formsOf(blur, cv::Mat(900, 900, depth)), Forms(form, form)) << blur.name;
        // Only a grid reaches further than ksize.
        EXPECT_EQ(blur.filter->getKernelSize(depth).height > 161, form == Form::Grid) << blur.name;
    };
    check(-1, CV_64F, Form::Moments);
    check(1e-4, CV_64F, Form::Grid);
    check(-1, CV_32F, Form::Moments);
    check(1e-4, CV_32F, Form::Grid);
    check(1e-6, CV_32F, Form::Moments);
}

TEST(GaussianFilter, TellsItsSigmasAndKernels) {
    const auto filter = ExtBinomialFilter::createGaussian({5, 21}, 0, 3);
    EXPECT_DOUBLE_EQ(filter->getSigmaX(), 1.1);
    EXPECT_EQ(filter->getSigmaY(), 3);
    EXPECT_EQ(filter->getDegree(), eb::DEGREE_AUTO);
    Kernels kernels;
    eb::getKernels(filter, kernels.x, kernels.y);
    EXPECT_EQ(kernels.x, normalised({1, 4, 6, 4, 1}));
    EXPECT_TRUE(isNear(cv::Mat(kernels.y), cv::Mat(gaussianKernels({5, 21}, 0, 3, CV_32F).y), 1e-15));
}

TEST(GaussianFilter, RefusesBadArguments) {
    const auto refuses = [](cv::Size ksize, double sigma, double tolerance, const char* words) {
        return isRefused(
            [&] { ExtBinomialFilter::createGaussian(ksize, sigma, 0, cv::BORDER_DEFAULT, tolerance); },
            {words});
    };
    EXPECT_TRUE(refuses({4, 3}, 1, -1, "ksize.width is 4"));
    EXPECT_TRUE(refuses({3, 0}, 0, -1, "ksize.height is 0 and sigmaY is 0"));
    EXPECT_TRUE(refuses({}, 1e5, -1, "sigmaX is 100000"));
    EXPECT_TRUE(refuses({}, 1, NAN, "tolerance is nan"));
    EXPECT_TRUE(refuses({}, 1, INFINITY, "tolerance is inf"));
}

}  // namespace
}  // namespace support
