// The chain in 16-bit sums and in floats, on its worst inputs, at the largest sigmas that take them.
#include <cfloat>
#include <numeric>

#include "support/checks.hpp"

namespace support {
namespace {

enum Axes { kAcross = 1, kDown = 2, kBoth = 3 };

int narrowAxesOf(const std::string& plan) {
    const auto isNarrow = [&](const char* axis) {
        const std::string entry = entryOf(plan, axis);
        return entry.find("sums of 16 bits") != std::string::npos ||
               entry.find("sums of floats") != std::string::npos;
    };
    return (isNarrow("across") ? kAcross : 0) | (isNarrow("down") ? kDown : 0);
}

int narrowAxesOf(const Blur& blur, int depth) {
    return narrowAxesOf(eb::describePlan(blur.filter, {1920, 1080}, depth));
}

/// It leaves the other axis alone.
Blur chainAlong(Axes axes, double sigma, int degree, int border = cv::BORDER_DEFAULT) {
    constexpr double kNoSigma = 1e-3;
    return filterOf((axes & kAcross) != 0 ? sigma : kNoSigma, (axes & kDown) != 0 ? sigma : kNoSigma, degree,
                    border);
}

/// A sigma that is narrow on all of `axes`, while one a hair larger is not.
double largestNarrowSigma(Axes axes, int degree, int depth, int border = cv::BORDER_DEFAULT) {
    double narrow = 3;
    for (double wide = 200; wide - narrow > 1e-3;) {
        const double sigma = (narrow + wide) / 2;
        (narrowAxesOf(chainAlong(axes, sigma, degree, border), depth) == axes ? narrow : wide) = sigma;
    }
    return narrow;
}

/// The error that the planner computed for an image of 0 to 1, and half a level for 8 bits.
double plannedError(const Blur& blur, const cv::Mat& src) {
    const double share = std::stod(entryOf(planFor(blur, src), "error bound"));
    return src.depth() == CV_8U ? 255 * share + 0.5 : share;
}

/// On every back end it is within `tolerance` of the reference, in narrow sums along `axes`.
AssertionResult isNarrowAndNear(Axes axes, const Blur& blur, const cv::Mat& src, double tolerance) {
    const std::string plan = planFor(blur, src);
    if (narrowAxesOf(plan) != axes) return testing::AssertionFailure() << blur.name << "\n" << plan;
    if (src.depth() == CV_8U) tolerance = std::min(tolerance, promisedError(blur, CV_8U));
    return isNearOnEveryBackend(blur, src, blur.reference(src), tolerance);
}

/// Lines that differ from each other, side by side, which run along `axis`.
cv::Mat linesAlong(Axes axis, int length, int count, int depth,
                   const std::function<double(int at, int line)>& value) {
    cv::Mat_<double> lines(count, length);
    for (int line = 0; line < count; ++line) {
        for (int at = 0; at < length; ++at) lines(line, at) = value(at, line);
    }
    cv::Mat image;
    lines.convertTo(image, depth);
    return axis == kAcross ? image : cv::Mat(image.t());
}

int lengthOf(const Blur& blur, int depth) {
    const cv::Size window = blur.filter->getKernelSize(depth);
    return std::max(window.width, window.height);
}

TEST(NarrowChain, ServesTheCommonSigmasAndNoOtherDepth) {
    for (int degree = 1; degree <= 4; ++degree) {
        for (int halves = 4; halves <= 40; ++halves) {
            for (const int depth : kDepths) {
                ASSERT_EQ(narrowAxesOf(filterOf(halves / 2.0, 0, degree), depth),
                          depth == CV_8U || depth == CV_32F ? kBoth : 0)
                    << "degree " << degree << ", sigma " << halves / 2.0 << ", depth " << depth;
            }
        }
        EXPECT_EQ(narrowAxesOf(filterOf(100, 0, degree), CV_8U), 0);
        EXPECT_EQ(narrowAxesOf(filterOf(100, 0, degree), CV_32F), 0);
        EXPECT_EQ(narrowAxesOf(filterOf(5, 0, degree, eb::BORDER_RENORMALIZE), CV_32F), 0);
    }
}

TEST(NarrowChain, KeepsItsBoundOnHardImages) {
    for (const int depth : {CV_8U, CV_32F}) {
        for (const int degree : {1, 2, 4, 7}) {
            const double sigma = largestNarrowSigma(kBoth, degree, depth);
            const Blur blur = filterOf(sigma, 0, degree, kBorders[degree % 5]);
            const int side = lengthOf(blur, depth) + 2;
            for (const auto& [name, image] : hardImages({side, side}, depth, sigma)) {
                const cv::Mat middle = image(cv::Rect(side / 2 - 32, side / 2 - 9, 65, 18));
                ASSERT_TRUE(isNarrowAndNear(kBoth, blur, middle, plannedError(blur, middle))) << name;
                // A plan rounds its bound up to two digits, so half a level reads as 0.51.
                ASSERT_LE(plannedError(blur, middle), depth == CV_8U ? 1.01 : 1e-5);
            }
        }
    }
}

// Neighbours that are alike round alike, so nothing averages out. White is the largest sum.
TEST(NarrowChain, KeepsItsBoundOnSlowRampsOfBytes) {
    for (const Axes axis : {kAcross, kDown}) {
        for (int degree = 1; degree <= 8; ++degree) {
            for (const int border : {+cv::BORDER_CONSTANT, +eb::BORDER_RENORMALIZE}) {
                const Blur blur =
                    chainAlong(axis, largestNarrowSigma(axis, degree, CV_8U, border), degree, border);
                const int length = 2 * lengthOf(blur, CV_8U);
                const cv::Mat src = linesAlong(axis, length, 64, CV_8U, [&](int at, int line) {
                    return line == 63 ? 255 : 4 * line + (at % 7 * length < 7 * at ? 1 : 0);
                });
                ASSERT_TRUE(isNarrowAndNear(axis, blur, src, plannedError(blur, src)));
            }
        }
    }
}

TEST(NarrowChain, LeavesEveryLevelAsItIs) {
    constexpr int kChannels = 128;  // the most that OpenCV 5 has
    for (int degree = 1; degree <= 8; ++degree) {
        const Blur round = filterOf(largestNarrowSigma(kBoth, degree, CV_8U), 0, degree);
        const int side = lengthOf(round, CV_8U) / 2 + 2;
        for (const int first : {0, kChannels}) {
            cv::Mat pixel(1, 1, CV_8UC(kChannels));
            std::iota(pixel.data, pixel.data + kChannels, static_cast<uchar>(first));
            const cv::Mat corner = cv::repeat(pixel, side, side)(cv::Rect(0, 0, 1, 1));
            ASSERT_EQ(narrowAxesOf(planFor(round, corner)), kBoth);
            ASSERT_TRUE(sameBytes(round(corner), corner)) << round.name;
        }
        for (const Axes axis : {kAcross, kDown}) {
            for (const int border : {+cv::BORDER_DEFAULT, +eb::BORDER_RENORMALIZE}) {
                const Blur blur =
                    chainAlong(axis, largestNarrowSigma(axis, degree, CV_8U, border), degree, border);
                const cv::Mat src =
                    linesAlong(axis, lengthOf(blur, CV_8U), 256, CV_8U, [](int, int line) { return line; });
                ASSERT_EQ(narrowAxesOf(planFor(blur, src)), axis) << blur.name;
                ASSERT_TRUE(sameBytes(blur(src), src)) << blur.name;
            }
        }
    }
}

TEST(NarrowChain, NeitherDarkensNorBrightens) {
    cv::RNG random(5);
    for (int degree = 1; degree <= 8; ++degree) {
        const Blur blur = filterOf(largestNarrowSigma(kBoth, degree, CV_8U), 0, degree);
        for (const int darkest : {0, 191}) {
            const cv::Mat src = linesAlong(kAcross, 300, 130, CV_8U, [&](int at, int line) {
                return darkest + (at + line) / 8.0 + random.uniform(0, 10);
            });
            ASSERT_EQ(narrowAxesOf(planFor(blur, src)), kBoth);
            EXPECT_NEAR(cv::mean(blur(src))[0], cv::mean(blur.reference(src))[0], 0.03) << blur.name;
        }
    }
}

// If a pivot is a lone spot, every term of its sums is the same, and they all round the same way.
TEST(NarrowChain, KeepsItsBoundAndItsRangeAroundSpotsOfFloats) {
    for (const Axes axis : {kAcross, kDown}) {
        for (int degree = 1; degree <= 8; ++degree) {
            const Blur blur = chainAlong(axis, largestNarrowSigma(axis, degree, CV_32F), degree);
            const int length = lengthOf(blur, CV_32F);
            // Each line has its spot at another place in the blocks.
            const int lines = length / degree + 2;
            for (const auto& levels : {std::pair(0.0, 1.0), {1.0, 0.0}, {0.9871, 0.0}, {0.0, 0.6113}}) {
                const cv::Mat src = linesAlong(axis, length + lines, lines, CV_32F, [&](int at, int line) {
                    return at == length / 2 + line ? levels.second : levels.first;
                });
                ASSERT_TRUE(isNarrowAndNear(axis, blur, src, plannedError(blur, src)));
                cv::Vec2d had;
                cv::Vec2d has;
                cv::minMaxLoc(src, &had[0], &had[1]);
                cv::minMaxLoc(blur(src), &has[0], &has[1]);
                ASSERT_TRUE(had[0] <= has[0] && has[1] <= had[1]) << blur.name << has;
            }
        }
    }
}

TEST(NarrowChain, RoundsAnOffsetOnceForEachBox) {
    for (const int degree : {1, 2, 4, 8}) {
        const Blur blur = filterOf(largestNarrowSigma(kBoth, degree, CV_32F), 0, degree);
        const int side = lengthOf(blur, CV_32F);
        for (const double offset : {1000.0, -16000.0}) {
            const cv::Mat image = noise({side, side}, CV_32F) + offset;
            const double rounding = 2 * degree * (FLT_EPSILON / 2) * (std::abs(offset) + 1);
            ASSERT_TRUE(isNarrowAndNear(kBoth, blur, image(cv::Rect(0, 0, 65, 18)), 1e-5 + rounding));
        }
    }
}

TEST(NarrowChain, TakesFloatsOfAnyMagnitude) {
    for (const int degree : {1, 3, 8}) {
        const Blur blur = filterOf(largestNarrowSigma(kBoth, degree, CV_32F), 0, degree);
        const int side = lengthOf(blur, CV_32F);
        const cv::Rect part(0, 0, 65, 18);
        for (const double value : {FLT_MIN, 0.1F, 1.0F, -12345.678F, FLT_MAX / 2}) {
            const cv::Mat src = flat({side, side}, CV_32F, value)(part);
            ASSERT_EQ(narrowAxesOf(planFor(blur, src)), kBoth);
            EXPECT_TRUE(sameBytes(blur(src), src)) << blur.name << " of " << value;
        }
        const cv::Mat extremes =
            (pattern({side, side}, CV_32F, [](int x, int y) { return (x % 5 == 0) != (y % 7 == 0); }) - 0.5) *
            FLT_MAX;
        EXPECT_TRUE(isNarrowAndNear(kBoth, blur, extremes(part), 1e-5 * FLT_MAX));
    }
}

BACKEND_SUITE(NarrowChains);

TEST_P(NarrowChains, SpreadAnInfinityOverJustTheirKernelEvenFromAPivot) {
    const Blur blur = filterOf(4, 0, 2);
    const cv::Size window = blur.filter->getKernelSize(CV_32F);
    const cv::Mat clean = noise({70, 60}, CV_32F);
    ASSERT_EQ(narrowAxesOf(planFor(blur, clean)), kBoth);
    for (int corner = 10; corner < 10 + window.width / 2; ++corner) {
        cv::Mat src = clean.clone();
        src.at<float>(corner + window.height / 2, corner + window.width / 2) = INFINITY;
        cv::Mat expected = blur(clean);
        for (int y = 0; y < window.height; ++y) {
            std::fill_n(expected.ptr<float>(corner + y, corner), window.width, INFINITY);
        }
        ASSERT_TRUE(sameBytes(blur(src), expected)) << corner;
    }
}

TEST_P(NarrowChains, AreNotWhatSharpeningMagnifies) {
    constexpr double kAmount = -8;  // the largest that stays in fixed work
    const Blur blur = filterOf(90, 0, 2);
    const cv::Mat src = linesAlong(kDown, 700, 230, CV_8U, [](int at, int) { return 80 + at / 20.0; });
    ASSERT_EQ(narrowAxesOf(planFor(blur, src)), kDown);
    const cv::Mat strip = src.colRange(0, 64);
    cv::Mat result;
    eb::blurSharpen(strip, result, 90, kAmount, 0, 0, 2);
    EXPECT_TRUE(isNear(result, sharpened(strip, blur.reference(strip), kAmount, 0, 0), 1));
}

TEST_P(NarrowChains, AreNotWhatGradientsAndSharpeningSubtract) {
    // Its blocks are 73 long, so the first dark column is a pivot.
    const double sigma = eb::sigmaFromStep(75, 1);
    const Blur blur = filterOf(sigma, 0, 1);
    const cv::Mat src =
        linesAlong(kAcross, 400, 90, CV_32F, [](int at, int) { return at % 74 == 72 ? 0 : 0.6113; });
    const cv::Mat blurred = blur.reference(src);
    ASSERT_EQ(narrowAxesOf(planFor(blur, src)), kBoth);

    // Each axis rounds its doubles to floats once.
    const Gradient expected = gradientOf(src, chainKernel(sigma, 1), cv::BORDER_DEFAULT);
    cv::Mat result;
    eb::gradient(src, result, cv::noArray(), sigma, 1);
    EXPECT_TRUE(isNear(result, expected.dx, FLT_EPSILON / 2));
    eb::edgeMagnitude(src, result, sigma, 1);
    EXPECT_TRUE(isNear(result, expected.magnitude, FLT_EPSILON / 2));
    eb::blurSharpen(src, result, sigma, 1, 0, 0, 1);
    EXPECT_TRUE(isNear(result, blurred, FLT_EPSILON));
}

}  // namespace
}  // namespace support
