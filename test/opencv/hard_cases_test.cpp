// Inputs that have broken other blurs. Each comment names a report of that kind of fault.
#include <numeric>
#include <opencv2/imgproc.hpp>

#include "support/checks.hpp"
#include "support/guarded_image.hpp"
#include "support/operations.hpp"

namespace support {
namespace {

BACKEND_SUITE(HardCases);

cv::Mat outside(cv::Mat image, cv::Rect area) {
    image = image.clone();
    image(area & cv::Rect({}, image.size())).setTo(0);
    return image;
}

AssertionResult leavesFlat(const Operation& operation, const cv::Mat& src, double level) {
    const cv::Mat result = operation(src);
    const double tolerance = std::abs(level) * (src.depth() >= CV_32F  ? 1e-6
                                                : operation.keepsLevel ? 0
                                                                       : 4e-6);
    return isNear(result, flat(result.size(), result.type(), operation.keepsLevel ? level : 0), tolerance)
           << "\n"
           << operation.name;
}

TEST_P(HardCases, NanAndInfinityStayWithinReach) {  // scipy 7818
    for (const auto& [side, sigma] : {std::pair(51, 2), std::pair(51, 5), std::pair(170, 7)}) {
        const cv::Mat clean = noise({side, side}, CV_32F);
        const cv::Point spot(side / 3, side / 4);
        for (const Operation& operation : operationsAndStreams(sigma)) {
            const int reach = operation.reach(CV_32F);
            const cv::Rect area(spot.x - reach, spot.y - reach, 2 * reach + 1, 2 * reach + 1);
            const cv::Mat expected = outside(operation(clean), area);
            for (const float poison : {NAN, INFINITY}) {
                cv::Mat src = clean.clone();
                src.at<float>(spot) = poison;
                const cv::Mat result = operation(src);
                EXPECT_EQ(cv::checkRange(result), operation.fillsHoles) << operation.name;
                ASSERT_TRUE(sameBytes(outside(result, area), expected)) << operation.name;
            }
        }
    }
}

TEST_P(HardCases, AHugeValueLeavesNoNegativesAndExactZeros) {  // opencv 7124
    cv::Mat src = noise({260, 70}, CV_32F);
    src.colRange(100, 260).setTo(0);
    src.at<float>(30, 90) = 1e8;
    for (const Blur& blur : everyDegree(8)) {
        double least = 0;
        cv::minMaxLoc(blur(src), &least);
        EXPECT_EQ(least, 0) << blur.name;
    }
    for (const Operation& operation : operationsAndStreams(8)) {
        EXPECT_EQ(cv::countNonZero(operation(src).colRange(100 + operation.reach(CV_32F), 260)), 0)
            << operation.name;
    }
}

TEST_P(HardCases, EveryConstantIsUnchanged) {  // opencv 9863
    std::vector<Blur> blurs = everyDegree(30);
    blurs.push_back(dropIn({151, 151}, 30));
    constexpr int kChannels = 128;  // the most that OpenCV 5 has
    for (const int first : {0, kChannels}) {
        // Each channel holds another level.
        cv::Mat pixel(1, 1, CV_8UC(kChannels));
        std::iota(pixel.data, pixel.data + kChannels, static_cast<uchar>(first));
        const cv::Mat small = cv::repeat(pixel, 9, 8);
        const cv::Mat tall = cv::repeat(pixel, 400, 2);
        const cv::Mat wide = cv::repeat(pixel, 2, 400);
        for (const Blur& blur : blurs) {
            for (const cv::Mat& src : {small, tall.rowRange(0, 4), wide.colRange(0, 4)}) {
                ASSERT_TRUE(sameBytes(blur(src), src)) << blur.name;
            }
        }
    }
    for (const int level : {1, 127, 254, 255}) {
        const cv::Mat src = flat({200, 160}, CV_8U, level);
        EXPECT_TRUE(sameBytes(blurs.back()(src), src));
        for (const Operation& operation : operationsAndStreams(30, cv::BORDER_DEFAULT, {})) {
            ASSERT_TRUE(leavesFlat(operation, src, level));
        }
    }
}

TEST_P(HardCases, TheEndsOfTheRangeAreUnchanged) {  // opencv 20121
    const std::vector<std::pair<int, double>> extremes{{CV_8U, 255},     {CV_16U, 65535}, {CV_16S, 32767},
                                                       {CV_16S, -32768}, {CV_32F, 0.7},   {CV_32F, -1e38},
                                                       {CV_64F, 1e30}};
    int round = 0;
    for (const auto& [depth, level] : extremes) {
        for (const double sigma : {1, 14, 150, 2000}) {
            const int border = kBorders[1 + round++ % 5];
            const cv::Mat src = flat({64, 24}, depth, level);
            for (const Operation& operation : operationsAndStreams(sigma, border, {1, 4, 8})) {
                if (operation.keepsLevel || std::abs(level) < 1e18) {
                    ASSERT_TRUE(leavesFlat(operation, src, level)) << depth;
                }
            }
            // Long enough that the kernel is not folded.
            const cv::Mat row = flat({cvRound(6 * sigma), 1}, depth, level);
            for (const int degree : {0, 1, 2, 8}) {
                const Operation blur{"a long line", filterOf(sigma, 0, degree, border).apply, true, {}};
                ASSERT_TRUE(leavesFlat(blur, round % 2 == 0 ? row : row.t(), level))
                    << depth << " " << sigma << " " << degree;
            }
        }
    }
}

TEST(HardCase, TinySigmasGiveTheReference) {  // opencv 20792
    const cv::Mat src = noise({70, 20}, CV_16U);
    for (const double sigma : {0.1, 0.9}) {
        EXPECT_TRUE(keepsPromise(dropIn({7, 7}, sigma), src));
        for (const Blur& blur : everyDegree(sigma)) EXPECT_TRUE(keepsPromise(blur, src));
    }
}

TEST_P(HardCases, AnImpulseKeepsItsCentroid) {  // raylib 3631
    cv::Mat src = cv::Mat::zeros(131, 140, CV_32F);
    src.at<float>(65, 71) = 1;
    for (const double sigma : {0.4, 1.1, 1.9, 3.0, 4.6, 7.3, 10.0}) {
        for (const Blur& blur : everyDegree(sigma)) {
            const cv::Mat_<float> result = blur(src);
            cv::Point3d moments;  // of x, of y, and the mass
            for (auto at = result.begin(); at != result.end(); ++at) {
                moments += *at * cv::Point3d(at.pos().x, at.pos().y, 1);
            }
            EXPECT_NEAR(moments.z, 1, 1e-5) << blur.name;
            EXPECT_NEAR(moments.x / moments.z, 71, 1e-3) << blur.name;
            EXPECT_NEAR(moments.y / moments.z, 65, 1e-3) << blur.name;
        }
    }
}

TEST(HardCase, NarrowKernelsGiveTheReference) {  // image-rs 2858
    for (const int depth : {CV_8U, CV_32F}) {
        const cv::Mat src = pattern({64, 31}, depth, [](int x, int y) { return x == 30 && y == 15; });
        for (int tenths = 3; tenths <= 30; tenths += 3) {
            for (const Blur& blur : everyDegree(tenths / 10.0)) ASSERT_TRUE(keepsPromise(blur, src));
        }
    }
}

TEST(HardCase, KernelsLargerThanTheImageGiveTheReference) {  // opencv 25498, 28233
    int round = 0;
    for (const int border : kBorders) {
        for (const int ksize : {9, 741}) {
            for (const cv::Size size : {cv::Size(1, 1), {1, 9}, {9, 1}, {2, 2}}) {
                const cv::Mat src = noise(size, CV_MAKETYPE(kDepths[round++ % 5], 3));
                ASSERT_TRUE(keepsPromise(dropIn({ksize, ksize}, 0, 0, border), src));
                for (const Blur& blur : everyDegree(ksize / 12.0, border)) {
                    ASSERT_TRUE(keepsPromise(blur, src));
                }
                ASSERT_TRUE(keepsPromise(filterWithStep({ksize + 1, 8}, 3, border), src));
            }
            const cv::Mat src = noise({240, 346}, CV_8U) / 2 +
                                pattern({240, 346}, CV_8U, [](int x, int y) { return x + y < 100; }) / 2;
            ASSERT_TRUE(keepsPromise(dropIn({ksize, ksize}, 0, 0, border), src));
            ASSERT_TRUE(keepsPromise(filterOf(ksize / 6.0, 0, 1 + round % 7, border), src));
        }
    }
}

TEST_P(HardCases, ARoiIsItsParentsCropOrItsClone) {  // opencv 20111
    const cv::Mat parent = noise({190, 140}, CV_8UC2);
    int round = 0;
    for (const int border : kBorders) {
        const double sigma = border % 2 == 0 ? 8 : 2;
        const auto attached = operations(sigma, border, {1 + border % 8});
        const auto isolated = operations(sigma, border | cv::BORDER_ISOLATED, {1 + border % 8});
        for (size_t i = 0; i < attached.size(); ++i) {
            const cv::Rect area = std::array{cv::Rect(3, 5, 71, 50), cv::Rect(150, 100, 40, 40),
                                             cv::Rect(90, 0, 1, 77)}[round++ % 3];
            const cv::Mat ofClone = attached[i](parent(area).clone());
            EXPECT_TRUE(sameBytes(isolated[i](parent(area)), ofClone)) << isolated[i].name;
            // A narrow area gets a narrower back end, whose floats may differ in their last bits.
            const double rounding = area.width == 1 && ofClone.depth() == CV_32F ? 1e-6 : 0;
            EXPECT_TRUE(isNear(attached[i](parent(area)),
                               attached[i].readsParent ? attached[i](parent)(area) : ofClone, rounding))
                << attached[i].name;
        }
    }
}

TEST_P(HardCases, StoresStayInsideTheOutput) {  // opencv 28370
    cv::setNumThreads(4);
    for (const int width : {1, 7, 17, 33, 65}) {
        const cv::Mat src = noise({width, width < 30 ? 40 : 1500}, width % 3 == 2 ? CV_16UC1 : CV_8UC1);
        for (const Operation& operation : operations(4, cv::BORDER_DEFAULT, {3})) {
            const cv::Mat expected = operation(src);
            const cv::Mat guards = flat(src.size() + cv::Size(4, 2), expected.type(), 93);
            const cv::Mat canvas = guards.clone();
            const cv::Rect area({1, 1}, src.size());
            operation.apply(src, canvas(area));
            EXPECT_TRUE(sameBytes(canvas(area), expected)) << operation.name;
            EXPECT_TRUE(sameBytes(outside(canvas, area), outside(guards, area))) << operation.name;
        }
    }
}

TEST_P(HardCases, RowsPastFourGibibytes) {  // opencv 28385
    if (sizeof(size_t) < 8) GTEST_SKIP() << "needs 64-bit addresses";
    const GuardedImage huge({65536, 70000}, CV_8U, GuardedImage::Against::End);
    const cv::Mat content = noise({70, 60}, CV_8U);
    const cv::Mat roi = huge.mat()(cv::Rect(65536 - 70, 70000 - 60, 70, 60));
    for (const Operation& operation : operationsAndStreams(3, cv::BORDER_DEFAULT | cv::BORDER_ISOLATED)) {
        content.copyTo(roi);
        EXPECT_TRUE(sameBytes(operation(roi), operation(content))) << operation.name;
    }
    // With its parent's pixels, and in place.
    cv::Mat padded;
    cv::copyMakeBorder(content, padded, 60, 0, 60, 0, cv::BORDER_CONSTANT);
    for (const Blur& blur : everyDegree(3)) {
        content.copyTo(roi);
        blur.apply(roi, roi);
        EXPECT_TRUE(isNear(roi, blur.reference(padded(cv::Rect(60, 60, 70, 60))), promisedError(blur, CV_8U)))
            << blur.name;
    }
}

TEST_P(HardCases, EachChannelIsBlurredAlone) {  // Pillow 3494
    cv::Mat src(90, 100, CV_8UC4, cv::Scalar(0, 255, 0, 0));
    cv::circle(src, {50, 45}, 25, cv::Scalar(0, 0, 255, 255), cv::FILLED);
    std::vector<cv::Mat> planes;
    cv::split(src, planes);
    for (const Operation& operation : operationsAndStreams(5)) {
        const cv::Mat together = operation(src);
        for (int c = 0; c < 4 && together.channels() == 4; ++c) {
            cv::Mat plane;
            cv::extractChannel(together, plane, c);
            EXPECT_TRUE(sameBytes(plane, operation(planes[c]))) << operation.name;
        }
    }
}

}  // namespace
}  // namespace support
