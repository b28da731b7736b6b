#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Edges);

TEST_P(Edges, ARampOfSlopeOneGivesOne) {
    cv::Mat_<double> ramp(80, 85);
    ramp.forEach([](double& value, const int* at) { value = at[1] + 2 * (79 - at[0]); });
    const cv::Rect middle(25, 25, 35, 30);
    for (const int depth : kDepths) {
        for (int degree = 0; degree <= 8; ++degree) {
            cv::Mat src;
            cv::Mat dx;
            cv::Mat dy;
            ramp.convertTo(src, depth);
            eb::gradient(src, dx, dy, 4.2, degree);
            ASSERT_EQ(dx.type(), CV_32FC1);
            EXPECT_TRUE(isNear(dx(middle), flat(middle.size(), CV_32F, 1), 1e-3)) << depth << " " << degree;
            EXPECT_TRUE(isNear(dy(middle), flat(middle.size(), CV_32F, -2), 1e-3)) << depth << " " << degree;
        }
    }
}

TEST_P(Edges, MatchTheReference) {
    int round = 0;
    for (const int depth : kDepths) {
        for (const int border : kBorders) {
            for (const cv::Size size : {cv::Size(66, 30), {1, 5}, {4, 1}}) {
                const int degree = 1 + round % 8;
                const double sigma = std::array{0.005, 0.7, 2.5, 6.0, 25.0}[round % 5];
                const cv::Mat src = noise(size, CV_MAKETYPE(depth, 1 + round++ % 7));
                const Gradient expected = gradientOf(src, chainKernel(sigma, degree), border);
                Gradient actual;
                eb::gradient(src, actual.dx, actual.dy, sigma, degree, border);
                eb::edgeMagnitude(src, actual.magnitude, sigma, degree, border);
                SCOPED_TRACE(
                    cv::format("depth %d, border %d, sigma %g, degree %d", depth, border, sigma, degree));
                const double tolerance = 2e-6 * (whiteOf(depth) - blackOf(depth));
                ASSERT_EQ(actual.dy.type(), CV_32FC(src.channels()));
                ASSERT_EQ(actual.magnitude.type(), CV_32FC1);
                ASSERT_TRUE(isNear(actual.dx, expected.dx, tolerance));
                ASSERT_TRUE(isNear(actual.dy, expected.dy, tolerance));
                ASSERT_TRUE(isNear(actual.magnitude, expected.magnitude, tolerance));
            }
        }
    }
}

TEST_P(Edges, AreByDefaultTheDifferencesOfTheGaussianBlur) {
    int round = 0;
    for (const int depth : kDepths) {
        // Rough terrain.
        const cv::Mat src = noise({250, 230}, depth) / 2 + pattern({250, 230}, depth, [](int x, int y) {
                                                               return (x / 23 + y / 37) % 3 == 0;
                                                           }) / 2;
        const double range = whiteOf(depth) - blackOf(depth);
        for (const double sigma : {0.6, 4.0, 20.0, 150.0}) {
            const int border = kBorders[round++ % 6];
            SCOPED_TRACE(cv::format("depth %d, border %d, sigma %g", depth, border, sigma));
            const Gradient expected = gradientOf(src, gaussianKernels({}, sigma, 0, CV_32F).x, border);
            for (const double tolerance : {-1.0, 1e-4}) {
                Gradient actual;
                eb::gradient(src, actual.dx, actual.dy, sigma, eb::DEGREE_AUTO, border, tolerance);
                eb::edgeMagnitude(src, actual.magnitude, sigma, eb::DEGREE_AUTO, border, tolerance);
                const double allowed = std::max(tolerance, 1e-6) * range;
                ASSERT_TRUE(isNear(actual.dx, expected.dx, allowed));
                ASSERT_TRUE(isNear(actual.dy, expected.dy, allowed));
                ASSERT_TRUE(isNear(actual.magnitude, expected.magnitude, allowed));
            }
        }
        cv::Mat byDefault;
        eb::edgeMagnitude(src, byDefault, 20);
        const Kernel kernel = gaussianKernels({}, 20, 0, CV_32F).x;
        EXPECT_TRUE(isNear(byDefault, gradientOf(src, kernel, cv::BORDER_DEFAULT).magnitude,
                           1e-5 * range * 0.4 / 20));
    }
}

TEST_P(Edges, AreCentredAndSeeColoursOfEqualBrightness) {
    cv::Mat src(20, 80, CV_8UC3, cv::Scalar(0, 0, 200));
    src.colRange(40, 80).setTo(cv::Scalar(0, 102, 0));
    for (int degree = 1; degree <= 8; ++degree) {
        cv::Mat magnitude;
        cv::Mat mirrored;
        eb::edgeMagnitude(src, magnitude, 3, degree);
        cv::flip(magnitude, mirrored, 1);
        EXPECT_TRUE(isNear(magnitude, mirrored, 1e-3)) << degree;
        // The step's root mean square is 130, and a Gaussian's peak is 0.4 / sigma.
        EXPECT_NEAR(magnitude.at<float>(10, 40), 130 * 0.4 / 3, degree == 1 ? 5 : 1.5) << degree;
    }
}

}  // namespace
}  // namespace support
