// sepFilter2D.
#include <opencv2/imgproc.hpp>

#include "core/plan/cost.hpp"
#include "core/plan/planner.hpp"
#include "support/checks.hpp"
#include "support/separable.hpp"

namespace support {
namespace {

BACKEND_SUITE(Separables);

Kernel sobelTaps(int size, int order) {
    cv::Mat x;
    cv::Mat y;
    cv::getDerivKernels(x, y, order, 1, size, false, CV_64F);
    return x;
}

const cv::Size kFrame(1920, 1080);

TEST(Separable, SmoothKernelsCostAboutTheSameAtAnyLength) {
    for (const int depth : {CV_8U, CV_16S, CV_32F, CV_64F}) {
        for (const Window shape : kWindows) {
            if (shape == Window::Triangle) continue;
            std::vector<double> costs;
            for (const int size : {240, 241, 2001}) {
                Separable call{windowOf(shape, size)};
                if (size == 241 && shape == Window::Box) call.anchor = {0, 240};
                const auto recipe = call.recipeFor({8000, 8000}, depth);
                ASSERT_TRUE(recipe->x.directFir() == nullptr && recipe->y.directFir() == nullptr)
                    << depth << ", window " << static_cast<int>(shape) << " of " << size;
                costs.push_back(extb::costOf(*recipe) / extb::workCost(recipe->formats.work));
            }
            EXPECT_LT(costs[2], 1.5 * costs[1]) << depth << ", window " << static_cast<int>(shape);
        }
    }
}

TEST(Separable, HannAndSavitzkyGolayWindowsRunInFloats) {
    for (const Window shape : {Window::Hann, Window::SavitzkyGolay}) {
        for (const Kernel& kernel : {windowOf(shape, 241), inFloats(windowOf(shape, 241))}) {
            const auto recipe = Separable{kernel}.recipeFor(kFrame, CV_32F);
            EXPECT_EQ(recipe->formats.work, extb::WorkType::Float);
            EXPECT_TRUE(recipe->x.moments() != nullptr && recipe->y.moments() != nullptr);
        }
    }
}

TEST(Separable, AGaussiansTapsCostWhatGaussianBlurDoes) {
    for (const int depth : kDepths) {
        for (const auto& [size, sigma] :
             {std::pair(3, 0.0), {5, 1.2}, {19, 3.0}, {71, 10.0}, {99, 30.0}, {801, 100.0}}) {
            const extb::Depths depths{extb::Depth{depth}, extb::Depth{depth}};
            const extb::Filter blur(
                extb::Settings::fromKernelSize({size, size}, sigma, 0, cv::BORDER_DEFAULT));
            const auto theirs = blur.recipeFor(depths, {kFrame.width, kFrame.height}, 1);
            const Kernel taps = cv::getGaussianKernel(size, sigma);
            const auto ours = Separable{depth == CV_64F ? taps : inFloats(taps)}.recipeFor(kFrame, depth);
            EXPECT_EQ(ours->passes, theirs->passes) << depth << ", " << size;
            EXPECT_LE(extb::costOf(*ours), 1.05 * extb::costOf(*theirs)) << depth << ", " << size;
        }
    }
}

/// Stars in the columns, each a row below the last, so that every place in a block has one.
AssertionResult hasEachTapRight(const Separable& call, int depth) {
    const int size = static_cast<int>(call.y.size());
    const int anchor = call.anchor.y < 0 ? size / 2 : call.anchor.y;
    cv::Mat stars = cv::Mat::zeros(2 * size + 520, 256, depth);
    stars(cv::Rect(0, size, 256, 256)).diag() = 1;
    cv::Mat_<double> result;
    call(stars).convertTo(result, CV_64F);
    const double heaviest = cv::norm(call.y, cv::NORM_INF);
    for (int x = 0; x < stars.cols; ++x) {
        for (int t = -1; t <= size; ++t) {
            const bool isInside = t >= 0 && t < size;
            const double tap = isInside ? call.y[t] : 0;
            const double found = result(size + x + anchor - t, x);
            if (std::abs(found - tap) <=
                (isInside ? std::max(1e-3 * std::abs(tap), 1e-7 * heaviest) / 2 : 0)) {
                continue;
            }
            return ::testing::AssertionFailure()
                   << "tap " << t << " of " << size << " is " << found << ", not " << tap;
        }
    }
    return ::testing::AssertionSuccess();
}

TEST_P(Separables, BlockMomentsHaveEachTapRight) {
    for (const Window shape : kWindows) {
        if (shape == Window::Triangle) continue;
        for (const int size : {200, 241, 1201}) {
            Separable call{{1}, windowOf(shape, size)};
            if (size == 200) call.anchor.y = 17;
            ASSERT_NE(call.recipeFor({256, 2 * size + 520}, CV_32F)->y.moments(), nullptr)
                << static_cast<int>(shape) << ", " << size;
            EXPECT_TRUE(hasEachTapRight(call, CV_32F)) << static_cast<int>(shape);
        }
    }
}

TEST(Separable, NoticesASingleWrongTapAndAKink) {
    for (const Window shape : {Window::Gaussian, Window::Hann, Window::Box}) {
        for (const int wrong : {0, 9, 30, 77, 120}) {
            for (const bool isMirrored : {false, true}) {
                Separable call{{1}, windowOf(shape, 241)};
                call.y[wrong] += 2e-3 * call.y[wrong] + 2e-7 * call.y[120];
                if (isMirrored) call.y[240 - wrong] = call.y[wrong];
                EXPECT_TRUE(hasEachTapRight(call, CV_32F)) << static_cast<int>(shape) << ", tap " << wrong;
            }
        }
    }
    // Too faint for any one tap to show, but an image that follows it adds them up.
    const Kernel smooth = windowOf(Window::Hann, 241);
    Separable kinked{{1}, smooth};
    for (int t = 0; t < 241; ++t) kinked.y[t] += 1e-9 * std::max(20 - std::abs(t - 70), 0);
    const cv::Mat edge = pattern({256, 900}, CV_64F, [](int x, int y) { return y > 300 + x; });
    EXPECT_TRUE(isNear(kinked(edge), kinked.reference(edge), 2e-13));
    EXPECT_NE(kinked.recipeFor(edge.size(), CV_64F)->y.directFir(), nullptr);
    EXPECT_NE(Separable{windowOf(Window::Triangle, 241)}.recipeFor(kFrame, CV_32F)->y.directFir(), nullptr);
}

TEST_P(Separables, WholeTapsOnIntegersGiveOpenCvsNumbers) {
    const std::vector<std::pair<Kernel, Kernel>> kernels{{sobelTaps(3, 1), sobelTaps(3, 0)},
                                                         {sobelTaps(5, 0), sobelTaps(5, 2)},
                                                         {{3, 10, 3}, {-1, 0, 1}},
                                                         {{1, -1}, {2, 0, 0, 1}},
                                                         {sobelTaps(3, 2), {1}},
                                                         {Kernel(9, 1), Kernel(15, -1)}};
    for (const int from : {CV_8U, CV_16U, CV_16S}) {
        const cv::Mat src = noise({131, 37}, CV_MAKETYPE(from, 3));
        for (const int to : kDepths) {
            for (const auto& [x, y] : kernels) {
                for (const double delta : {0.0, 128.0, 127.5}) {
                    // Here it sums integers, and treats a fraction in two ways along one row.
                    if (from == CV_8U && to == CV_16S && delta == 127.5) continue;
                    const Separable call{x, y, to, {-1, -1}, delta};
                    ASSERT_TRUE(isNear(call(src), call.byOpenCv(src), 0))
                        << from << " to " << to << ", " << x.size();
                }
            }
        }
    }
}

TEST_P(Separables, WholeTapsStayExactWhereFloatsWouldRound) {
    const cv::Mat src = pattern({300, 260}, CV_8U, [](int x, int y) { return x > 200 && (x + y) % 7 > 0; });
    for (const int to : {CV_8U, CV_16S, CV_64F}) {
        const Separable sobel{sobelTaps(15, 2), sobelTaps(15, 0), to};
        EXPECT_TRUE(isNear(sobel(src), sobel.reference(src), 0)) << to;
        const Separable box{Kernel(151, 1), Kernel(200, 3), to, {-1, -1}, -7};
        ASSERT_NE(box.recipeFor(src.size(), CV_8U)->x.moments(), nullptr);
        EXPECT_TRUE(isNear(box(src), box.reference(src), 0)) << to;
    }
}

TEST_P(Separables, ShortKernelsOnBytesTakeASinglePassIn16Bits) {
    const cv::Mat src = noise({701, 40}, CV_8UC3);
    for (const Kernel& kernel :
         {Kernel{-0.25, 1.5, -0.25}, {0.1, -0.3, 0.2, 0.7, 0.2}, windowOf(Window::Slope, 7), {-1, 0, 1}}) {
        for (const int to : {CV_8U, CV_16S}) {
            const Separable call{kernel, kernel, to, {-1, -1}, 100};
            ASSERT_EQ(call.recipeFor(src.size(), CV_8U)->passes, extb::Passes::SingleSigned);
            EXPECT_TRUE(isNear(call(src), call.reference(src), 1.5));
        }
    }
}

TEST_P(Separables, ThreeTapsFromBytesToFloatsTakeASinglePass) {
    const cv::Mat src = noise({701, 40}, CV_8UC3);
    const Separable call{{-0.3, 0, 0.3}, {0.2, 0.7, -0.1}, CV_32F};
    ASSERT_EQ(call.recipeFor(src.size(), CV_8U)->passes, extb::Passes::SingleWidened);
    EXPECT_TRUE(isNear(call(src), call.reference(src), 255e-6 * call.magnitude()));
    EXPECT_EQ(cv::countNonZero(call(flat(src.size(), CV_8U, 201))), 0);
}

TEST_P(Separables, ABlurOfBytesMayHaveAllItsWeightInOnePair) {
    const cv::Mat src = noise({100, 20}, CV_8U);
    const Separable call{{0.5, 0, 0.5}, {0, 0.5, 0, 0, 0, 0.5, 0}};
    ASSERT_EQ(call.recipeFor(src.size(), CV_8U)->formats.work, extb::WorkType::Fixed);
    EXPECT_TRUE(isNear(call(src), call.reference(src), 0.6));
}

TEST_P(Separables, IntegersSaturateAtAnyMagnitude) {
    const double values[] = {1e30, -1e30, NAN, HUGE_VAL, 7};
    for (const int to : {CV_8U, CV_16U, CV_16S}) {
        const double expected[] = {whiteOf(to), blackOf(to), 0, whiteOf(to), 7};
        for (int i = 0; i < 5; ++i) {
            for (const int from : {CV_32F, CV_64F}) {
                const cv::Mat src(9, 70, from, cv::Scalar(values[i]));
                EXPECT_TRUE(sameBytes(Separable{{0.3, 0.7}, {1}, to}(src), flat(src.size(), to, expected[i])))
                    << values[i];
            }
        }
        for (const double tap : {1e9, 1e9 + 0.5, -1e9}) {
            const cv::Mat src = flat({70, 9}, CV_8U, 200);
            EXPECT_TRUE(sameBytes(Separable{{tap}, {1}, to}(src),
                                  flat(src.size(), to, tap > 0 ? whiteOf(to) : blackOf(to))));
        }
    }
}

TEST_P(Separables, TakesKernelsOfAnyScale) {
    const cv::Mat src = noise({70, 60}, CV_32F);
    const Kernel ramp = windowOf(Window::Ramp, 9);
    const Separable call{scaled(ramp, 1e60), scaled(ramp, 1e-60)};
    EXPECT_TRUE(isNear(call(src), call.reference(src), 1e-6));
    EXPECT_TRUE(sameBytes(Separable{{0, 0, 0}, ramp, -1, {-1, -1}, 5}(src), flat(src.size(), CV_32F, 5)));
}

TEST(Separable, AnOffsetDoesNotMagnifyTheErrorThatAToleranceAllows) {
    const cv::Mat src = noise({200, 200}, CV_64F) + 1e6;
    Kernel nearlyOdd = windowOf(Window::Slope, 61);
    nearlyOdd[30] = 1e-5;
    for (const Kernel& kernel :
         {nearlyOdd, scaled(windowOf(Window::Hann, 61), 1 + 1e-7), Kernel{10000, 0, 10001}}) {
        const Separable call{kernel, {1}, -1, {-1, -1}, 0, cv::BORDER_DEFAULT, 1e-3};
        EXPECT_TRUE(isNear(call(src), call.reference(src), 1e-3 * call.magnitude()));
    }
}

TEST_P(Separables, ANanReachesNoFurtherThanTheKernel) {
    for (const int size : {4, 150}) {
        cv::Mat src = noise({500, 500}, CV_32F);
        src.at<float>(250, 250) = NAN;
        const cv::Mat result =
            Separable{windowOf(Window::Decay, size), windowOf(Window::Box, size), -1, {0, size - 1}}(src);
        cv::Mat isNumber;
        cv::compare(result, result, isNumber, cv::CMP_EQ);
        EXPECT_EQ(cv::countNonZero(~isNumber), size * size);
        EXPECT_EQ(cv::countNonZero(isNumber(cv::Rect(251 - size, 250, size, size))), 0);
    }
}

TEST(Separable, TakesKernelsOfEveryDepthAndLayout) {
    const cv::Mat src = noise({40, 30}, CV_16S);
    const cv::Mat expected = Separable{{1, 2, 4}, {1, 2, 4}, CV_32F}(src);
    const cv::Mat table(cv::Matx<int, 3, 2>(1, 9, 2, 9, 4, 9));
    for (const int depth : {CV_8U, CV_8S, CV_16U, CV_16S, CV_32S, CV_32F, CV_64F, CV_16F}) {
        cv::Mat converted;
        table.convertTo(converted, depth);
        cv::Mat result;
        eb::sepFilter2D(src, result, CV_32FC3, converted.col(0), cv::Matx13f(1, 2, 4));
        EXPECT_TRUE(sameBytes(result, expected)) << depth;
    }
}

TEST(Separable, AViewWithoutTheSubmatrixFlagReadsItsParentAsInOpenCv) {
    cv::Mat view = noise({40, 30}, CV_8U);
    view.adjustROI(-5, -5, -5, -5);
    const Separable call{sobelTaps(5, 1), sobelTaps(5, 0), CV_16S};
    EXPECT_TRUE(sameBytes(call(view), call.byOpenCv(view)));
}

TEST(Separable, RefusesBadArgumentsByName) {
    const cv::Mat src = noise({9, 9}, CV_32F);
    cv::Mat dst = src.clone();
    const Kernel good{1, 2, 1};
    const auto refusesKernel = [&](cv::InputArray bad, const std::string& word) {
        const auto across = isRefused([&] { eb::sepFilter2D(src, dst, -1, bad, good); }, {"kernelX", word});
        return across ? isRefused([&] { eb::sepFilter2D(src, dst, -1, good, bad); }, {"kernelY", word})
                      : across;
    };
    EXPECT_TRUE(refusesKernel(cv::Mat(), "empty"));
    EXPECT_TRUE(refusesKernel(cv::noArray(), "empty"));
    EXPECT_TRUE(refusesKernel(cv::Mat(3, 2, CV_32F, 1), "vector"));
    EXPECT_TRUE(refusesKernel(cv::Mat(3, 1, CV_32FC2, 1), "2 channels"));
    EXPECT_TRUE(refusesKernel(cv::Mat(std::vector<int>{3, 1, 1}, CV_32F, 1), "vector"));
    EXPECT_TRUE(refusesKernel(Kernel{1, NAN}, "tap 1"));
    EXPECT_TRUE(refusesKernel(Kernel{-HUGE_VAL}, "finite"));
    EXPECT_TRUE(refusesKernel(Kernel{1e308, 1e308}, "finite sum"));
    EXPECT_TRUE(refusesKernel(Kernel(100002, 1), "100001"));
    const auto refuses = [&](const Separable& call, const std::vector<std::string>& words) {
        return isRefused([&] { call.apply(src, dst); }, words);
    };
    EXPECT_TRUE(refuses({good, good, CV_32S}, {"ddepth", "CV_32S"}));
    EXPECT_TRUE(refuses({good, good, -1, {3, 0}}, {"anchor.x is 3", "0 to 2"}));
    EXPECT_TRUE(refuses({good, {1}, -1, {0, 1}}, {"anchor.y is 1", "kernelY"}));
    EXPECT_TRUE(refuses({good, good, -1, {-1, -1}, NAN}, {"delta"}));
    EXPECT_TRUE(refuses({good, good, -1, {-1, -1}, 0, cv::BORDER_TRANSPARENT}, {"borderType"}));
    EXPECT_TRUE(refuses({good, {-1, 3, -1}, -1, {-1, -1}, 0, eb::BORDER_RENORMALIZE},
                        {"BORDER_RENORMALIZE", "kernelY"}));
    EXPECT_TRUE(refuses({{1, 0, 1}, good, -1, {-1, -1}, 0, eb::BORDER_RENORMALIZE},
                        {"BORDER_RENORMALIZE", "kernelX"}));
    EXPECT_TRUE(refuses({good, good, -1, {-1, -1}, 0, cv::BORDER_DEFAULT, NAN}, {"tolerance"}));
    EXPECT_TRUE(sameBytes(dst, src));
}

TEST(Separable, TakesTheLongestKernelOnASmallImage) {
    const cv::Mat src = noise({33, 21}, CV_32FC2);
    for (const int border : kBorders) {
        const Separable call{
            windowOf(Window::Decay, 100000), windowOf(Window::Hann, 100001), -1, {40000, -1}, 0, border};
        EXPECT_TRUE(isNear(call(src), call.reference(src), 1.5e-6)) << border;
    }
}

}  // namespace
}  // namespace support
