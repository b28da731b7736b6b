// By every name a result is as exact as its depth allows, and one tolerance trades that for speed.
#include <cfloat>
#include <opencv2/imgproc.hpp>

#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(OnePromise);

using eb::ExtBinomialFilter;

struct Name {
    const char* name;
    std::function<void(const cv::Mat& src, cv::Mat& dst, double sigma, double tolerance)> apply;
    bool leavesOutNan = false;

    cv::Mat operator()(const cv::Mat& src, double sigma, double tolerance = -1) const {
        cv::Mat dst;
        apply(src, dst, sigma, tolerance);
        return dst;
    }
};

/// Every way to the plain blur.
std::vector<Name> everyName() {
    constexpr int kBorder = cv::BORDER_DEFAULT;
    const auto filter = [](double sigma, double tolerance) {
        return tolerance < 0 ? ExtBinomialFilter::create(sigma)
                             : ExtBinomialFilter::createGaussian({}, sigma, 0, kBorder, tolerance);
    };
    return {{"GaussianBlur",
             [](auto& src, auto& dst, double sigma, double tolerance) {
                 eb::GaussianBlur(src, dst, {}, sigma, 0, kBorder, eb::HINT_DEFAULT, tolerance);
             }},
            {"a filter", [=](auto& src, auto& dst, double sigma,
                             double tolerance) { filter(sigma, tolerance)->apply(src, dst); }},
            {"a stream",
             [=](auto& src, auto& dst, double sigma, double tolerance) {
                 dst = streamed(*filter(sigma, tolerance), src, [] { return 50; });
             }},
            {"GaussianBlurND",
             [](auto& src, auto& dst, double sigma, double tolerance) {
                 eb::GaussianBlurND(src, dst, {sigma, sigma}, kBorder, tolerance);
             }},
            {"GaussianDerivative",
             [](auto& src, auto& dst, double sigma, double tolerance) {
                 eb::GaussianDerivative(src, dst, 0, 0, sigma, 0, kBorder, tolerance);
             }},
            {"blurSharpen",
             [](auto& src, auto& dst, double sigma, double tolerance) {
                 eb::blurSharpen(src, dst, sigma, 1, 0, 0, eb::DEGREE_AUTO, kBorder, tolerance);
             }},
            {"maskedBlur",
             [](auto& src, auto& dst, double sigma, double tolerance) {
                 eb::maskedBlur(src, cv::noArray(), dst, sigma, false, tolerance);
             },
             true}};
}

cv::Mat exactBlur(const cv::Mat& src, double sigma) {
    return convolve(src, gaussianKernels({}, sigma, 0, CV_32F), cv::BORDER_DEFAULT);
}

int countNan(const cv::Mat_<float>& image) {
    return static_cast<int>(std::count_if(image.begin(), image.end(), [](float x) { return std::isnan(x); }));
}

TEST_P(OnePromise, NoLightFallsBeyondTheRadiusUnlessAToleranceLetsIt) {
    cv::Mat sky = flat({960, 540}, CV_32F, 1);
    sky(cv::Rect(400, 200, 100, 100)) = 65535;
    for (const Name& name : everyName()) {
        EXPECT_EQ(name(sky, 15).at<float>(250, 339), 1) << name.name;
        EXPECT_GT(name(sky, 15, 1e-4).at<float>(250, 339), 1.1) << name.name;
    }
}

TEST_P(OnePromise, ANanReachesAsFarAsTheKernel) {
    cv::Mat src = noise({300, 280}, CV_32F);
    src.at<float>(140, 150) = NAN;
    for (const Name& name : everyName()) {
        EXPECT_EQ(countNan(name(src, 10)), name.leavesOutNan ? 1 : 81 * 81) << name.name;
    }
    cv::Mat dx;
    eb::gradient(src, dx, cv::noArray(), 10);
    EXPECT_EQ(countNan(dx), 83 * 81);
}

TEST_P(OnePromise, TheFaintestWeightIsRight) {
    cv::Mat impulse = flat({256, 256}, CV_32F, 0);
    impulse.at<float>(128, 128) = 1;
    const cv::Mat exact = exactBlur(impulse, 32);
    for (const Name& name : everyName()) {
        if (name.leavesOutNan) continue;  // and the border
        cv::Mat ratio;
        cv::divide(name(impulse, 32), exact, ratio, 1, CV_64F);
        ratio.at<double>(128, 128) = 1;  // blurSharpen rounds it as it does the impulse
        EXPECT_TRUE(isNear(ratio, flat(ratio.size(), CV_64F, 1), 1e-3)) << name.name;
    }
}

TEST(OnePromiseOfIntegers, IsOneLevelAtSixteenBits) {
    for (const int depth : {CV_16U, CV_16S}) {
        const cv::Mat src =
            pattern({420, 380}, depth, [](int x, int y) { return (x / 43 + y / 61) % 2 == 0; });
        const cv::Rect inside(80, 80, 260, 220);
        const cv::Mat exact = exactBlur(src, 20);
        for (const Name& name : everyName()) {
            EXPECT_TRUE(isNear(name(src, 20)(inside), exact(inside), 1.5)) << name.name;
        }
    }
}

TEST_P(OnePromise, AMeanReadsNothingBeyondTheRadius) {
    for (const int depth : {CV_32F, CV_64F}) {
        cv::Mat src = flat({300, 280}, depth, 1);
        src(cv::Rect(150, 140, 1, 1)) = 1e9;
        for (const bool fill : {false, true}) {
            cv::Mat means;
            eb::maskedBlur(src, cv::noArray(), means, 10, fill);
            EXPECT_GT(cv::sum(means(cv::Rect(190, 140, 1, 1)))[0], 500);
            means(cv::Rect(110, 100, 81, 81)) = 1;
            EXPECT_TRUE(isNear(means, flat(src.size(), depth, 1), 0));
        }
    }
}

TEST_P(OnePromise, SumsOfTheLargestFloatsDoNotOverflow) {
    const cv::Size size(260, 250);
    cv::Mat map = noise(size, CV_32F) * 1000;
    map(cv::Rect(25, 25, 130, 125)) = -FLT_MAX;
    map.at<float>(200, 200) = -FLT_MAX;
    const cv::Mat signs = pattern(size, CV_32F, [](int x, int y) { return (x * x + 3 * y) % 7 < 3; }) * 2 - 1;
    for (const cv::Mat& src : {map, cv::Mat(signs * 1e38)}) {
        for (const auto& [sigma, form] : {std::pair(1.0, Form::Fir), {5, Form::Fir}, {25, Form::Moments}}) {
            for (const int border : {+cv::BORDER_DEFAULT, +eb::BORDER_RENORMALIZE}) {
                const Blur blur = filterOf(sigma, 0, eb::DEGREE_AUTO, border);
                ASSERT_EQ(formsOf(blur, src), Forms(form, form));
                const cv::Mat whole = blur(src);
                ASSERT_TRUE(isNear(whole, blur.reference(src), 1e-6 * FLT_MAX)) << blur.name;
                const cv::Rect part(170, 160, 80, 70);
                ASSERT_TRUE(sameBytes(blur(src(part)), whole(part))) << blur.name;
            }
        }
    }
}

TEST_P(OnePromise, TinyFloatsKeepTheAbsoluteErrorThatTheManualGives) {
    const cv::Mat src = noise({260, 250}, CV_32F) * 1e-35;
    for (const double sigma : {0.5, 2.0, 10.0, 25.0}) {
        EXPECT_TRUE(isNear(dropIn({}, sigma)(src), exactBlur(src, sigma), 3e-37)) << sigma;
    }
}

TEST(Hints, HaveOpenCvsNumbersAndNameATolerance) {
    const auto with = [](const cv::Mat& src, int hint, double tolerance = -1) {
        cv::Mat dst;
        eb::GaussianBlur(src, dst, {}, 12, 0, cv::BORDER_DEFAULT, hint, tolerance);
        return dst;
    };
    static_assert(eb::HINT_DEFAULT == 0 && eb::HINT_BITEXACT == 1 && eb::HINT_APPROX == 2 &&
                  eb::HINT_ACCURATE == 3);
    for (const int depth : kDepths) {
        const cv::Mat src =
            pattern({260, 250}, depth, [](int x, int y) { return (x / 29 + y / 17) % 2 == 0; });
        const bool isLoosened = depth != CV_8U && depth != CV_64F;
        EXPECT_TRUE(
            sameBytes(with(src, eb::HINT_APPROX), with(src, eb::HINT_DEFAULT, isLoosened ? 1e-4 : -1)));
        EXPECT_NE(sameBytes(with(src, eb::HINT_APPROX), with(src, eb::HINT_DEFAULT)), isLoosened) << depth;
        EXPECT_TRUE(sameBytes(with(src, eb::HINT_ACCURATE), with(src, eb::HINT_DEFAULT, 0)));
        EXPECT_TRUE(sameBytes(with(src, eb::HINT_APPROX, 0), with(src, eb::HINT_ACCURATE, 0)));
    }
}

TEST(Tolerance, IsRefusedByNameWhereItIsNoNumberOrWouldGoUnheeded) {
    const cv::Mat src = noise({20, 10}, CV_32F);
    cv::Mat dst;
    for (const Name& name : everyName()) {
        EXPECT_TRUE(isRefused([&] { name(src, 2, INFINITY); }, {"tolerance is inf"})) << name.name;
    }
    constexpr int kBorder = cv::BORDER_DEFAULT;
    for (const int hint : {eb::HINT_BITEXACT, eb::HINT_ACCURATE}) {
        EXPECT_TRUE(isRefused([&] { eb::GaussianBlur(src, dst, {}, 2, 0, kBorder, hint, 1e-4); },
                              {"tolerance is 0.0001", "hint"}));
    }
    EXPECT_TRUE(
        isRefused([&] { eb::edgeMagnitude(src, dst, 2, 3, kBorder, 0); }, {"tolerance is 0", "chain"}));
    EXPECT_TRUE(isRefused([&] { eb::blurSharpen(src, dst, 2, 1, 1, 0, 3, kBorder, 0); }, {"chain"}));
    EXPECT_TRUE(dst.empty());
}

using Smooth = std::function<cv::Mat(const cv::Mat& src, double sigma)>;
using Pipeline = std::function<cv::Mat(const cv::Mat& src, double sigma, const Smooth& blur)>;

cv::Mat localVariance(const cv::Mat& src, double sigma, const Smooth& blur) {
    const cv::Mat mean = blur(src, sigma);
    return blur(src.mul(src), sigma) - mean.mul(mean);
}

cv::Mat differenceOfGaussians(const cv::Mat& src, double sigma, const Smooth& blur) {
    return blur(src, sigma) - blur(src, 1.6 * sigma);
}

/// The logarithms are taken in doubles, as OpenCV's of floats would hide the blur's error.
cv::Mat retinex(const cv::Mat& src, double sigma, const Smooth& blur) {
    cv::Mat result;
    cv::divide(src, blur(src, sigma), result, 1, CV_64F);
    cv::log(result, result);
    return result;
}

/// Unit noise beside a step of 220.
cv::Mat noisyStep() {
    cv::Mat src(260, 400, CV_32F);
    cv::RNG(5).fill(src, cv::RNG::NORMAL, 10, 1);
    src.colRange(200, 400) += 220;
    return src;
}

TEST_P(OnePromise, ALocalVarianceIsRightToOnePercent) {
    const cv::Mat src = noisyStep() - 10;
    cv::Mat doubles;
    src.convertTo(doubles, CV_64F);
    const Smooth ours = [](const cv::Mat& image, double sigma) { return dropIn({}, sigma)(image); };
    cv::Mat ratio;
    cv::divide(localVariance(src, 15, ours), localVariance(doubles, 15, &exactBlur), ratio, 1, CV_64F);
    // Rounding the exact blurs to floats, and the square, would leave 0.7%.
    EXPECT_TRUE(isNear(ratio, flat(ratio.size(), CV_64F, 1), 0.01));
}

TEST_P(OnePromise, OpenCvsFloatPipelinesComeOutAtLeastAsNearAfterTheChangeOfName) {
    const cv::Mat src = noisyStep();
    cv::Mat doubles;
    src.convertTo(doubles, CV_64F);
    const Smooth ours = [](const cv::Mat& image, double sigma) { return dropIn({}, sigma)(image); };
    const Smooth theirs = [](const cv::Mat& image, double sigma) {
        cv::Mat result;
        cv::GaussianBlur(image, result, {}, sigma);
        return result;
    };
    for (const Pipeline pipeline : {&localVariance, &differenceOfGaussians, &retinex}) {
        for (const double sigma : {1.0, 1.5, 2.0, 3.0, 5.0, 15.0, 30.0}) {
            const cv::Mat exact = pipeline(doubles, sigma, &exactBlur);
            const auto errorOf = [&](const Smooth& blur) {
                cv::Mat result;
                pipeline(src, sigma, blur).convertTo(result, CV_64F);
                return cv::norm(result, exact);
            };
            EXPECT_LE(errorOf(ours), errorOf(theirs)) << sigma;
        }
    }
}

}  // namespace
}  // namespace support
