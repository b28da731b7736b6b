// The reach, the tails and flat areas, which floats are promised unless a tolerance trades them.
#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Faithful);

const cv::Size kSize{330, 290};
const cv::Point kStar{171, 140};

/// Every way to ask for those promises.
std::vector<Blur> faithfulBlurs(cv::Size ksize, double sigma, int depth, int border = cv::BORDER_DEFAULT) {
    std::vector<Blur> blurs{gaussianFilter(ksize, sigma, 0, border, 1e-6),
                            gaussianFilter(ksize, sigma, 0, border, 0),
                            dropIn(ksize, sigma, 0, border, eb::HINT_ACCURATE),
                            dropIn(ksize, sigma, 0, border, eb::HINT_BITEXACT)};
    blurs.push_back(dropIn(ksize, sigma, 0, border));
    if (depth == CV_64F) blurs.push_back(dropIn(ksize, sigma, 0, border, eb::HINT_APPROX));
    return blurs;
}

cv::Mat starOn(double sky, double star, int depth) {
    cv::Mat image = flat(kSize, depth, sky);
    image(cv::Rect(kStar, cv::Size(1, 1))) = star;
    return image;
}

TEST_P(Faithful, AStarShowsThroughTapsThatNoFloatHolds) {
    constexpr double kBrightest = 1e38;
    for (const auto& [size, sigma] : {std::pair(5, 0.12), {23, 0.5}, {23, 0.8}, {101, 1.5}, {121, 4.0}}) {
        for (const cv::Size ksize : {cv::Size(size, 1), cv::Size(1, size), cv::Size(size, size)}) {
            const Blur blur = gaussianFilter(ksize, sigma, 0, cv::BORDER_DEFAULT, -1);
            const cv::Mat star = starOn(0, kBrightest, CV_32F);
            ASSERT_EQ(entryOf(planFor(blur, star), "work type"), "float") << blur.name;
            cv::Mat result;
            blur(star).convertTo(result, CV_64F);
            const cv::Mat exact = blur.reference(star);
            ASSERT_EQ(cv::countNonZero(cv::abs(result - exact) > 1e-3 * exact + 3e-37), 0) << blur.name;
        }
    }
}

TEST(Faithfulness, TapsThatNoStarShowsThroughAreLeftOut) {
    const cv::Mat src = flat(kSize, CV_32F, 0);
    const std::string down =
        entryOf(planFor(gaussianFilter({141, 141}, 0.707, 0, cv::BORDER_DEFAULT, -1), src), "down");
    EXPECT_EQ(down, "kernel size 141, as a direct FIR of 27 taps; reach 13");
}

TEST_P(Faithful, AStarIsRightUpToTheRadiusAndGoneBeyond) {
    struct Case {
        int radius;
        double sigma;
        Form form;
    };
    for (const int depth : {CV_32F, CV_64F}) {
        for (const auto [radius, sigma, form] : {Case{24, 3, Form::Fir},
                                                 {100, 25, Form::Moments},
                                                 {130, 22, Form::Moments},
                                                 {90, 70, Form::Moments}}) {
            const cv::Size ksize{2 * radius + 1, 2 * radius + 1};
            const cv::Rect window(kStar - cv::Point(radius, radius), ksize);
            for (const Blur& blur : faithfulBlurs(ksize, sigma, depth)) {
                const cv::Mat star = starOn(0, 1e20, depth);
                if (blur.filter) {
                    ASSERT_EQ(formsOf(blur, star), Forms(form, form)) << blur.name;
                }
                std::vector<double> kernel = blur.kernels(depth).x;
                const cv::Mat taps(ksize.width, 1, CV_64F, kernel.data());
                cv::Mat ratio;
                cv::divide(blur(star)(window), cv::Mat(taps * taps.t()), ratio, 1e-20, CV_64F);
                ASSERT_TRUE(isNear(ratio, flat(ksize, CV_64F, 1), 1e-3)) << blur.name;

                const cv::Mat sky = blur(starOn(100, 100, depth));
                cv::Mat beyond = blur(starOn(100, NAN, depth));
                sky(window).copyTo(beyond(window));
                ASSERT_TRUE(sameBytes(beyond, sky)) << blur.name;
            }
        }
    }
}

TEST(Faithfulness, LongKernelsAreRightAtEveryBorderWholeInPartsAndStreamed) {
    for (const int depth : {CV_32F, CV_64F}) {
        const cv::Mat src =
            pattern({327, 240}, depth, [](int x, int y) { return (x / 47 + y / 31) % 2 == 0; });
        for (const int border : kBorders) {
            // The second is longer than the image, and meets each block of the border several times.
            for (const double sigma : {21.0, 190.0}) {
                const Blur blur = gaussianFilter({}, sigma, 0, border, depth == CV_32F ? 1e-6 : 0);
                ASSERT_EQ(formsOf(blur, src), Forms(Form::Moments, Form::Moments)) << blur.name;
                ASSERT_TRUE(keepsPromise(blur, src));
                const cv::Mat whole = blur(src);
                const cv::Rect part(37, 50, 201, 100);
                ASSERT_TRUE(sameBytes(blur(src(part)), whole(part))) << blur.name;
                if (border == cv::BORDER_WRAP) continue;
                ASSERT_TRUE(sameBytes(streamed(*blur.filter, src, [] { return 13; }), whole)) << blur.name;
            }
        }
    }
}

TEST_P(Faithful, AFlatAreaGivesOneNumberAtAnyTolerance) {
    for (const int depth : {CV_32F, CV_64F}) {
        for (const double level : {100.0, 0.1, -7e-9, 1 / 3.0}) {
            const cv::Mat src = flat({1000, 1000}, depth, level)(cv::Rect(0, 0, 140, 90));
            for (const auto& [tolerance, form] :
                 {std::pair(1e-6, Form::Moments), {1e-4, Form::Grid}, {1.0 / 255, Form::Grid}}) {
                for (const double sigma : {19, 30, 77}) {
                    const Blur blur = gaussianFilter({}, sigma, 0, cv::BORDER_DEFAULT, tolerance);
                    ASSERT_EQ(formsOf(blur, src), Forms(form, form)) << blur.name;
                    double least = 0;
                    double most = 0;
                    cv::minMaxLoc(blur(src), &least, &most);
                    ASSERT_EQ(least, most) << blur.name << " of " << level;
                }
            }
        }
    }
}

TEST_P(Faithful, AnInfinityStaysOneAboutAPivot) {
    const cv::Mat src = starOn(1, INFINITY, CV_32F);
    // Block moments do not pay for a kernel that is cut as late as the first.
    for (const auto& [sigma, tolerance, form] : {std::tuple(5.0, 1e-6, Form::Fir), {10, 1e-4, Form::Grid}}) {
        const Blur blur = gaussianFilter({81, 81}, sigma, 0, cv::BORDER_DEFAULT, tolerance);
        const std::string plan = eb::describePlan(blur.filter, src.size(), src.type());
        ASSERT_EQ(plan.find("about a pivot") != std::string::npos, form == Form::Fir) << plan;
        ASSERT_EQ(formsOf(blur, src), Forms(form, form));
        EXPECT_EQ(blur(src).at<float>(kStar), INFINITY) << blur.name;
    }
}

}  // namespace
}  // namespace support
