// The drop-in's table of errors, on the images most likely to break it.
#include <set>

#include "support/checks.hpp"
#include "support/guarded_image.hpp"
#include "support/worst_image.hpp"

namespace support {
namespace {

BACKEND_SUITE(WorstImages);

/// A small window of a large parent. A filter plans for a large image, and so picks its fastest stages, but
/// little has to be computed.
class WindowOnLargeImage {
public:
    WindowOnLargeImage(cv::Size window, int margin, int type)
        : parent_(cv::Size(kSide, kSide), type, GuardedImage::Against::Start),
          patch_(parent_.mat()(cv::Rect({}, window + cv::Size(margin, margin)))),
          window_({}, window) {}

    cv::Size patchSize() const { return patch_.size(); }

    AssertionResult keepsPromiseWith(const Blur& blur, const cv::Mat& content) const {
        content.copyTo(patch_);
        return keepsPromise(blur, patch_(window_), blur.reference(content(window_)));
    }

private:
    static constexpr int kSide = 3000;
    GuardedImage parent_;
    cv::Mat patch_;
    cv::Rect window_;
};

int reachOf(const Blur& blur, int depth) {
    return static_cast<int>(std::max(blur.kernels(depth).x.size(), blur.kernels(depth).y.size()));
}

TEST(Conformance, HardImages) {
    for (const int depth : {CV_8U, CV_16U, CV_32F}) {
        for (const double sigma : {0.7, 3.0, 5.0, 12.0}) {
            const Blur blur = filterOf(sigma, 0, eb::DEGREE_AUTO);
            const WindowOnLargeImage canvas({64, 56}, reachOf(blur, depth) / 2 + cvRound(3 * sigma), depth);
            for (const auto& [name, image] : hardImages(canvas.patchSize(), depth, sigma)) {
                ASSERT_TRUE(canvas.keepsPromiseWith(blur, image)) << name;
            }
        }
    }
}

TEST(Conformance, EverySigmaOnEachAxis) {
    for (const int depth : {CV_8U, CV_16U, CV_32F}) {
        for (int i = 0; i <= 120; ++i) {
            const double sigma = 0.1 * std::pow(3000, i / 120.0);
            // Edges, then stripes of ever longer periods, then noise.
            const int length = 64 + cvRound(14 * sigma);
            cv::RNG random(i);
            const cv::Mat line = pattern({length, 1}, depth, [&](int x, int) {
                const double at = static_cast<double>(x) / length;
                return at < 0.3   ? at < 0.2
                       : at < 0.9 ? std::sin(25 * std::log(at - 0.29)) > 0
                                  : random.uniform(0, 2) > 0;
            });
            const bool across = i % 2 == 0;
            const Blur blur =
                gaussianFilter(across ? cv::Size(0, 1) : cv::Size(1, 0), sigma, 0, cv::BORDER_DEFAULT, -1);
            const GuardedImage parent(across ? cv::Size(length, 4000) : cv::Size(4000, length), depth,
                                      GuardedImage::Against::End);
            const cv::Mat strip =
                across ? parent.mat().row(0) : parent.mat().colRange(0, i % 8 == 1 ? 64 : 1);
            const cv::Mat signal = across ? line : cv::Mat(line.t());
            const int copies = strip.cols / signal.cols;
            cv::repeat(signal, 1, copies).copyTo(strip);
            ASSERT_TRUE(keepsPromise(blur, strip, cv::repeat(blur.reference(signal), 1, copies)));
        }
    }
}

TEST_P(WorstImages, KeepThePromise) {
    for (const int depth : {CV_8U, CV_16U, CV_32F}) {
        for (const double sigma : {1.0, 2.5, 3.2, 5.0, 8.0, 20.0}) {
            for (const int hint : {eb::HINT_DEFAULT, eb::HINT_APPROX}) {
                const Blur blur = dropIn({}, sigma, 0, cv::BORDER_DEFAULT, hint);
                const WorstErrors errors = errorsOnWorstImages(sigma, depth, hint);
                EXPECT_LE(errors.measured, promisedError(blur, depth)) << blur.name << " at depth " << depth;
                // The engine applies the planner's weights: only rounding, in 8 bits also the sums', differs.
                EXPECT_NEAR(errors.measured, errors.predicted,
                            roundingOf(depth) + (depth == CV_8U ? 0.48 : 0))
                    << blur.name << " at depth " << depth;
                if (sigma >= 8 && (depth == CV_8U || hint == eb::HINT_APPROX)) {
                    // The images must be hard ones: a coarse grid uses a good part of its budget.
                    EXPECT_GE(errors.predicted, 0.1 * blur.share(depth) * whiteOf(depth)) << blur.name;
                }
            }
        }
    }
}

TEST(Conformance, CutKernelsHintsAndBorders) {
    int round = 0;
    for (const int depth : kDepths) {
        const cv::Mat src = noise({150, 130}, depth, depth) / 2 +
                            pattern({150, 130}, depth, [](int x, int y) { return x < 40 && y > 70; }) / 2;
        for (const auto& [ksize, sigma] : std::vector<std::pair<int, double>>{
                 {7, 2}, {99, 30}, {151, 30}, {61, 0}, {201, 4}, {0, 9}, {45, 5000}}) {
            const int hint =
                std::array{eb::HINT_DEFAULT, eb::HINT_APPROX, eb::HINT_DEFAULT, eb::HINT_ACCURATE}[round % 4];
            ASSERT_TRUE(keepsPromise(dropIn({ksize, ksize}, sigma, 0, kBorders[round++ % 6], hint), src));
        }
        for (const int hint : {eb::HINT_ACCURATE, eb::HINT_APPROX}) {
            ASSERT_TRUE(keepsPromise(dropIn({}, 13, 6, cv::BORDER_DEFAULT, hint), src));
        }
    }
}

/// With which a coarse grid serves at any depth.
double quickTolerance(int depth) {
    return depth == CV_8U ? -1 : 1e-4;
}

AssertionResult keepsPromiseAs(Forms forms, cv::Size ksize, double sigmaX, double sigmaY, int border,
                               const cv::Mat& src) {
    const Blur blur = gaussianFilter(ksize, sigmaX, sigmaY, border, quickTolerance(src.depth()));
    const Forms planned = formsOf(blur, src);
    if (planned == forms) return keepsPromise(blur, src);
    return ::testing::AssertionFailure()
           << blur.name << " at depth " << src.depth() << " runs as " << ::testing::PrintToString(planned);
}

constexpr Forms kGrids{Form::Grid, Form::Grid};

TEST(Conformance, CoarseGridsAtEveryBorder) {
    for (const int depth : {CV_8U, CV_16S, CV_32F}) {
        const cv::Mat src = pattern({230, 170}, depth, [](int x, int y) {
            return (x < 3 || x / 19 % 2 == 1) != (y > 166 || y % 23 < 7);
        });
        for (const int border : kBorders) {
            ASSERT_TRUE(keepsPromiseAs(kGrids, {}, 17, 14, border, src));
            ASSERT_TRUE(keepsPromiseAs(kGrids, {}, 120, 70, border, src));
        }
    }
}

TEST(Conformance, BlockMomentsAtEveryBorder) {
    for (const int depth : {CV_8U, CV_16S, CV_32F}) {
        const cv::Mat src = pattern({290, 270}, depth, [](int x, int y) {
            return (x < 3 || x / 49 % 2 == 1) != (y > 266 || y % 99 < 7);
        });
        for (const int border : kBorders) {
            ASSERT_TRUE(keepsPromiseAs({Form::Moments, Form::Moments}, {99, 91}, 30, 45, border, src));
        }
    }
}

TEST(Conformance, KernelsThatOutgrowTheImage) {
    for (const int depth : {CV_8U, CV_32F}) {
        const cv::Mat src =
            pattern({210, 170}, depth, [](int x, int y) { return (x < 2 || x > 120) && y > 30; });
        std::set<Form> across;
        for (const int border : kBorders) {
            ASSERT_TRUE(keepsPromise(dropIn({}, 190, 500, border), src));
            // Across, floats may find block moments cheaper.
            const Blur blur = gaussianFilter({}, 190, 500, border, quickTolerance(depth));
            ASSERT_EQ(formsOf(blur, src).second, Form::Grid) << blur.name;
            across.insert(formsOf(blur, src).first);
            ASSERT_TRUE(keepsPromise(blur, src));
            ASSERT_TRUE(keepsPromise(dropIn({2001, 15}, 900, 4, border), src));
        }
        EXPECT_EQ(across.count(Form::Grid), 1U) << depth;
    }
}

TEST(Conformance, RenormalisesEveryFormOfAGaussian) {
    for (const int depth : {CV_8U, CV_16U, CV_32F}) {
        const cv::Mat src =
            pattern({330, 290}, depth, [](int x, int y) { return (x < 3 || x / 41 % 2 == 1) != (y > 286); });
        const cv::Mat white = flat(src.size(), depth, whiteOf(depth));
        std::set<Form> across;
        std::set<Form> down;
        for (const auto& [ksize, sigma] : {std::pair(3, 0), {0, 2}, {0, 6}, {0, 40}, {75, 0}, {99, 30}}) {
            const Blur blur =
                gaussianFilter({ksize, ksize}, sigma, 0, eb::BORDER_RENORMALIZE, quickTolerance(depth));
            across.insert(formsOf(blur, src).first);
            down.insert(formsOf(blur, src).second);
            ASSERT_TRUE(keepsPromise(blur, src));
            ASSERT_TRUE(isNear(blur(white), white, depth == CV_32F ? 1e-6 : 0)) << blur.name;
        }
        EXPECT_EQ(across, (std::set{Form::Fir, Form::Grid, Form::Moments})) << depth;
        EXPECT_EQ(down, across) << depth;
    }
}

TEST(Conformance, LinesLongerThanASection) {
    for (const int type : {CV_8UC1, CV_32FC1}) {
        ASSERT_TRUE(keepsPromiseAs({Form::Grid, Form::Fir}, {}, 11, 0.3, cv::BORDER_DEFAULT,
                                   noise({17000, 7}, type)));
    }
}

TEST(Conformance, MeanErrorOfEightBitsIsSmall) {
    const cv::Mat src = noise({200, 160}, CV_8U) / 4 + pattern({200, 160}, CV_8U, [](int x, int y) {
                                                           return std::hypot(x - 90, y - 70) < 50;
                                                       }) * 0.7;
    for (const double sigma : {0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 10.0, 30.0, 100.0}) {
        const Blur blur = dropIn({}, sigma);
        cv::Mat rounded;
        blur.reference(src).convertTo(rounded, CV_8U);
        EXPECT_LT(cv::norm(blur(src), rounded, cv::NORM_L1) / static_cast<double>(src.total()), 0.05)
            << blur.name;
    }
}

TEST(Conformance, ErrorFollowsTheLocalRange) {
    cv::Mat src = noise({400, 120}, CV_32F) * 1e-3;
    src.colRange(0, 100) *= 1e9;
    for (const Blur& blur : {filterOf(9, 0, eb::DEGREE_AUTO), filterOf(9, 0, 4)}) {
        const cv::Range quiet(100 + blur.filter->getKernelSize(CV_32F).width / 2, 400);
        EXPECT_TRUE(isNear(blur(src).colRange(quiet), blur.reference(src).colRange(quiet),
                           blur.share(CV_32F) * 1e-3));
    }
}

TEST(Conformance, NothingJumpsWhereTheStagesChange) {
    const cv::Mat edge = pattern({256, 128}, CV_8U, [](int x, int y) { return (x < 128) != (y < 64); });
    EXPECT_EQ(formsOf(filterOf(2, 0, eb::DEGREE_AUTO), edge), Forms(Form::Fir, Form::Fir));
    EXPECT_EQ(formsOf(filterOf(16, 0, eb::DEGREE_AUTO), edge), kGrids);
    cv::Mat previous = dropIn({}, 2)(edge);
    for (int i = 1; i <= 300; ++i) {
        const double sigma = 2 * std::pow(1.007, i);
        const cv::Mat next = dropIn({}, sigma)(edge);
        // The reference itself moves by up to 0.6 level at each of these steps.
        ASSERT_LE(cv::norm(next, previous, cv::NORM_INF), 2) << "sigma " << sigma;
        previous = next;
    }
}

}  // namespace
}  // namespace support
