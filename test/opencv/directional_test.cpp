// directionalBlur.
#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Directional);

struct Ellipse {
    double along;
    double across;
    double angle;

    cv::Matx22d covariance() const {
        const double c = std::cos(angle * CV_PI / 180);
        const double s = std::sin(angle * CV_PI / 180);
        const cv::Matx22d turn(c, -s, s, c);
        return turn * cv::Matx22d(along * along, 0, 0, across * across) * turn.t();
    }

    /// Of a window that holds 5 sigma, and a few pixels.
    cv::Size radii() const {
        return {cvCeil(5 * std::sqrt(covariance()(0, 0))) + 4, cvCeil(5 * std::sqrt(covariance()(1, 1))) + 4};
    }

    cv::Mat_<double> sampled() const {
        const cv::Size radius = radii();
        const cv::Matx22d inverse = covariance().inv();
        cv::Mat_<double> kernel(2 * radius.height + 1, 2 * radius.width + 1);
        for (int y = 0; y < kernel.rows; ++y) {
            for (int x = 0; x < kernel.cols; ++x) {
                const cv::Vec2d offset(x - radius.width, y - radius.height);
                const double square = offset.dot(inverse * offset);
                kernel(y, x) = square < 40 ? std::exp(-0.5 * square) : 0;
            }
        }
        return kernel / cv::sum(kernel)[0];
    }

    cv::Mat operator()(const cv::Mat& src, int border = cv::BORDER_DEFAULT) const {
        cv::Mat dst;
        eb::directionalBlur(src, dst, along, across, angle, border);
        return dst;
    }

    /// The blur of one pixel, `shift` from the middle of a window like that of `sampled`.
    cv::Mat_<double> response(int shift = 0) const {
        const cv::Size radius = radii();
        cv::Mat_<float> image =
            cv::Mat_<float>::zeros(2 * radius.height + 1 + shift, 2 * radius.width + 1 + shift);
        image(radius.height + shift, radius.width + shift) = 1;
        return (*this)(image, cv::BORDER_CONSTANT)(cv::Range(shift, image.rows),
                                                   cv::Range(shift, image.cols));
    }
};

std::ostream& operator<<(std::ostream& out, const Ellipse& ellipse) {
    return out << "sigmas " << ellipse.along << " and " << ellipse.across << " at " << ellipse.angle
               << " degrees";
}

cv::Mat convolveNaively(const cv::Mat& src, const cv::Mat_<double>& kernel, int border) {
    cv::Mat image;
    src.convertTo(image, CV_64F);
    if (border == eb::BORDER_RENORMALIZE) {
        return convolveNaively(image, kernel, cv::BORDER_CONSTANT) /
               convolveNaively(flat(src.size(), image.type(), 1), kernel, cv::BORDER_CONSTANT);
    }
    cv::Mat padded;
    cv::copyMakeBorder(image, padded, kernel.rows / 2, kernel.rows / 2, kernel.cols / 2, kernel.cols / 2,
                       border);
    cv::Mat sum = cv::Mat::zeros(image.size(), image.type());
    const int width = sum.cols * sum.channels();
    for (int dy = 0; dy < kernel.rows; ++dy) {
        for (int dx = 0; dx < kernel.cols; ++dx) {
            const double weight = kernel(dy, dx);
            for (int y = 0; y < sum.rows && weight > 0; ++y) {
                const auto* in = padded.ptr<double>(y + dy, dx);
                auto* out = sum.ptr<double>(y);
                for (int i = 0; i < width; ++i) out[i] += weight * in[i];
            }
        }
    }
    return sum;
}

double oneLevel(int depth) {
    return (whiteOf(depth) - blackOf(depth)) / 255 + roundingOf(depth);
}

/// The most that two kernels' results can differ on any 8-bit image.
double levelsBetween(const cv::Mat& a, const cv::Mat& b) {
    return 255 * cv::norm(a, b, cv::NORM_L1) / 2;
}

TEST(DirectionalKernel, IsWithinTheBoundAtEveryAngle) {
    const std::vector<std::array<double, 3>> sweeps{
        {1.5, 1.5, 45}, {1.55, 1.5, 5}, {1.62, 1.5, 1.5}, {1.75, 1.5, 3}, {3.45, 3.4, 5}, {3.7, 1.5, 1},
        {5.3, 1.5, 1},  {7, 3.4, 2},    {17, 1.5, 1},     {2, 1.5, 1.5},  {1.5, 3, 1.5},  {4, 2, 1.5},
        {10, 1.5, 0.7}, {10, 2, 1.5},   {12, 4.5, 3},     {30, 3, 3.1},   {25, 24, 13},   {60, 1.5, 6.1}};
    for (const auto& [along, across, step] : sweeps) {
        // The rest of a level is for the rounding of fixed work, of which short kernels have little.
        const double mostLevels = along < 3 ? 0.85 : 0.6;
        for (int i = 0; i * step < 180; ++i) {
            const Ellipse ellipse{along, across, i * step};
            ASSERT_LE(levelsBetween(ellipse.response(i % 7), ellipse.sampled()), mostLevels) << ellipse;
        }
    }
}

TEST(DirectionalKernel, HasItsCentreAndCovarianceWhenThin) {
    for (const auto& [along, across] :
         {std::pair(0.5, 0.5), {0.7, 0.5}, {3.0, 0.5}, {1.0, 9.0}, {25.0, 0.5}}) {
        for (int i = 0; i < 60; ++i) {
            const Ellipse ellipse{along, across, 3.03 * i - 90};
            const cv::Mat_<double> kernel = ellipse.response(i % 5);
            // In the ellipse's own axes and units, where the covariance is the identity.
            const cv::Vec2d axis(std::cos(ellipse.angle * CV_PI / 180),
                                 std::sin(ellipse.angle * CV_PI / 180));
            const cv::Matx22d toUnits(axis[0] / along, axis[1] / along, -axis[1] / across, axis[0] / across);
            cv::Vec2d centre;
            cv::Matx22d moments;
            for (int y = 0; y < kernel.rows; ++y) {
                for (int x = 0; x < kernel.cols; ++x) {
                    const cv::Vec2d at =
                        toUnits * cv::Vec2d(x - ellipse.radii().width, y - ellipse.radii().height);
                    centre += kernel(y, x) * at;
                    moments += kernel(y, x) * at * at.t();
                }
            }
            ASSERT_LT(cv::norm(centre), 0.01) << ellipse;
            ASSERT_LT(cv::norm(moments - cv::Matx22d::eye(), cv::NORM_INF), 0.01) << ellipse;
        }
    }
}

TEST(DirectionalKernel, TurnsWithoutAJump) {
    // These steps pass several changes of directions and of grids.
    for (const auto& [along, across] : {std::pair(4.0, 1.5), {2.0, 1.5}, {10.0, 2.0}}) {
        for (int i = 0; i < 460; ++i) {
            const Ellipse from{along, across, 0.2 * i - 1};
            const Ellipse to{along, across, from.angle + 0.2};
            cv::Mat_<float> impulse = cv::Mat_<float>::zeros(101, 101);
            impulse(50, 50) = 1;
            // A Gaussian that turns by t radians moves (ratio - 1 / ratio) t / pi of its weight.
            // A change of stages may add the difference of their errors, which is under a level.
            const double turning = 255 * (along / across - across / along) * 0.2 / 180;
            ASSERT_LT(levelsBetween(from(impulse), to(impulse)), turning + 0.75) << from;
        }
    }
}

TEST(DirectionalBlur, MatchesTheConvolutionForEveryDepthBorderAndBackEnd) {
    const SettingsScope scope;
    cv::RNG random(15);
    for (int i = 0; i < 90; ++i) {
        const int depth = std::array{CV_8U, CV_16U, CV_16S, CV_32F, CV_64F}[i % 5];
        const int border = std::array{0, 1, 2, 3, 4, +eb::BORDER_RENORMALIZE}[i % 6];
        const Ellipse ellipse{1.5 * std::pow(12, random.uniform(0.0, 1.0)),
                              random.uniform(1.5, i % 4 == 0 ? 7 : 2.0), random.uniform(-360.0, 360.0)};
        const cv::Size size(i % 7 == 0 ? random.uniform(1, 4) : random.uniform(30, 80),
                            random.uniform(1, 30));
        const int type = CV_MAKETYPE(depth, random.uniform(1, 4));
        const cv::Mat src = i % 4 < 2
                                ? noise(size, type, i)
                                : pattern(size, type, [](int x, int y) { return (x / 9 + y / 5) % 2 == 0; });
        const cv::Mat expected = convolveNaively(src, ellipse.sampled(), border);
        cv::Mat first;
        for (const std::string& backend : eb::getAvailableBackends()) {
            eb::setBackend(backend);
            const cv::Mat result = ellipse(src, border);
            ASSERT_TRUE(isNear(result, expected, oneLevel(depth)))
                << ellipse << ", case " << i << " on " << backend;
            if (first.empty()) first = result;
            ASSERT_TRUE(depth != CV_8U || sameBytes(result, first)) << ellipse << " on " << backend;
        }
    }
}

TEST(DirectionalBlur, KeepsItsBoundInARenormalisedCorner) {
    // A corner's own kernel is read off the blurs of single pixels, one in each channel.
    constexpr int kSide = 11;
    cv::Mat pixels =
        cv::Mat(cv::Mat::eye(kSide * kSide, kSide * kSide, CV_32F)).reshape(kSide * kSide, kSide);
    for (const double along : {1.5, 2.0, 3.0, 10.0}) {
        for (int angle = 0; angle < 180; angle += 6) {
            const Ellipse ellipse{along, 1.5, static_cast<double>(angle)};
            const cv::Mat inside =
                ellipse.sampled()(cv::Rect(cv::Point(ellipse.radii()), cv::Size(kSide, kSide)));
            cv::Mat weights;
            ellipse(pixels, eb::BORDER_RENORMALIZE)(cv::Rect(0, 0, 1, 1))
                .clone()
                .reshape(1, kSide)
                .convertTo(weights, CV_64F);
            ASSERT_LE(levelsBetween(weights, inside / cv::sum(inside)[0]), 1) << ellipse;
        }
    }
}

TEST_P(Directional, GivesTheSameBytesInPlaceOnThreadsAndInParts) {
    for (const int border : {+cv::BORDER_REFLECT_101, +cv::BORDER_WRAP, +eb::BORDER_RENORMALIZE}) {
        for (const Ellipse ellipse : {Ellipse{9, 1, 33}, Ellipse{20, 6, 110}}) {
            const cv::Mat src = noise({140, 230}, border == cv::BORDER_WRAP ? CV_32FC1 : CV_8UC2);
            cv::setNumThreads(1);
            const cv::Mat whole = ellipse(src, border);
            const cv::Rect part(61, 17, 70, 190);
            ASSERT_TRUE(sameBytes(ellipse(src(part), border), whole(part))) << ellipse;
            ASSERT_TRUE(sameBytes(ellipse(src(part), border | cv::BORDER_ISOLATED),
                                  ellipse(src(part).clone(), border)));
            for (const int threads : {1, 3}) {
                cv::setNumThreads(threads);
                cv::Mat image = src.clone();
                eb::directionalBlur(image, image, ellipse.along, ellipse.across, ellipse.angle, border);
                ASSERT_TRUE(sameBytes(image, whole)) << ellipse << " on " << threads;
            }
            ASSERT_TRUE(sameBytes(ellipse(src, border), whole)) << ellipse;
        }
    }
}

TEST(DirectionalBlur, LeavesAFlatImageFlatAtTheLimits) {
    for (const Ellipse ellipse :
         {Ellipse{0.5, 0.5, 1e9}, Ellipse{10000, 10000, 0}, Ellipse{10000, 0.5, 31},
          Ellipse{0.5, 10000, 0.004}, Ellipse{10000, 0.5, 0.004}, Ellipse{3000, 40, -45}}) {
        const cv::Mat src = flat({9, 5}, CV_8U, 201);
        EXPECT_TRUE(sameBytes(ellipse(src), src)) << ellipse;
    }
    for (const int border : {+cv::BORDER_DEFAULT, +eb::BORDER_RENORMALIZE}) {
        for (int i = 0; i < 30; ++i) {
            const cv::Mat result =
                Ellipse{1 + 0.9 * i, 0.5 + 0.2 * i, 17.0 * i}(flat({70, 9}, CV_32F, 1), border);
            ASSERT_TRUE(cv::checkRange(result, true, nullptr, 1 - 2e-6, std::nextafter(1.0F, 2.0F))) << i;
        }
    }
}

TEST(DirectionalBlur, RefusesAnEllipseOutOfAllProportionToTheImage) {
    const cv::Mat src = noise({3, 100000}, CV_8U);
    cv::Mat dst = noise({3, 3}, CV_8U);
    EXPECT_TRUE(isRefused([&] { eb::directionalBlur(src, dst, 1000, 2, 30); }, {"sigmaAlong", "3x100000"}));
    EXPECT_TRUE(isRefused([&] { eb::directionalBlur(src, dst, 2, 1000, 120); }, {"sigmaAcross", "too long"}));
    EXPECT_TRUE(sameBytes(dst, noise({3, 3}, CV_8U)));
}

TEST(DirectionalBlur, RefusesBadArgumentsByName) {
    const cv::Mat src = noise({20, 10}, CV_8U);
    EXPECT_TRUE(isRefused([&] { Ellipse{0.49, 2, 0}(src); }, {"sigmaAlong", "0.5"}));
    EXPECT_TRUE(isRefused([&] { Ellipse{2, 10001, 0}(src); }, {"sigmaAcross", "10000"}));
    EXPECT_TRUE(isRefused([&] { Ellipse{2, NAN, 0}(src); }, {"sigmaAcross"}));
    EXPECT_TRUE(isRefused([&] { Ellipse{2, 1, INFINITY}(src); }, {"angle"}));
    EXPECT_TRUE(isRefused([&] { Ellipse{2, 1, 0}(src, cv::BORDER_TRANSPARENT); }, {"borderType"}));
    EXPECT_TRUE(isRefused([&] { Ellipse{2, 1, 0}(cv::Mat()); }, {"src", "empty"}));
}

}  // namespace
}  // namespace support
