// The accumulator chain: the method's figures measured from filtered images, and agreement with the
// reference.
#include <opencv2/imgproc.hpp>

#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Chain);

/// The response, summed over the other axis, to a line across the middle of an image.
Kernel measuredKernel(const Blur& blur, bool across, int depth = CV_64F, double height = 1) {
    const cv::Size window = blur.filter->getKernelSize(depth);
    const int length = across ? window.width : window.height;
    cv::Mat line = cv::Mat::zeros(3 * length, 64, depth);
    const int middle = length + (length - 1) / 2;
    line.row(middle).setTo(height);
    const cv::Mat response = across ? cv::Mat(blur(line.t()).t()) : blur(line);
    Kernel kernel;
    response.col(32).rowRange(length, 2 * length).clone().convertTo(kernel, CV_64F);
    return kernel;
}

TEST_P(Chain, HasThePublishedWeights) {
    const std::vector<std::tuple<int, int, Kernel>> examples{{2, 3, {1, 2, 3, 2, 1}},
                                                             {3, 4, {1, 3, 6, 10, 12, 12, 10, 6, 3, 1}},
                                                             {5, 2, {1, 5, 10, 10, 5, 1}},
                                                             {1, 5, {1, 1, 1, 1, 1}},
                                                             {4, 1, {1}}};
    for (const auto& [degree, step, weights] : examples) {
        for (const int depth : {CV_8U, CV_16U, CV_16S}) {
            for (const bool across : {true, false}) {
                const Blur blur = filterWithStep({step, step}, degree);
                EXPECT_EQ(measuredKernel(blur, across, depth, std::pow(step, degree)), weights)
                    << blur.name << depth;
            }
        }
    }
}

TEST_P(Chain, StepHasThePublishedVariance) {
    for (int degree = 1; degree <= 8; ++degree) {
        for (const int step : {2, 3, 8, 13}) {
            const Kernel kernel = measuredKernel(filterWithStep({step, step}, degree), step % 2 == 0);
            EXPECT_EQ(kernel.size(), static_cast<size_t>(degree * (step - 1) + 1));
            EXPECT_NEAR(std::pow(standardDeviation(kernel), 2), degree * (step * step - 1) / 12.0, 1e-9);
        }
    }
}

TEST_P(Chain, KeepsThePublishedContrast) {
    const int table[][6] = {{1, 2, 81, 71, 50, 0}, {1, 3, 54, 33, 0, -33}, {1, 5, 0, -20, -20, 20},
                            {2, 3, 29, 11, 0, 11}, {2, 4, 6, 0, 6, 0},     {3, 3, 16, 4, 0, -4},
                            {3, 4, 2, 0, -2, 0},   {4, 2, 43, 25, 6, 0}};
    for (const auto& row : table) {
        const int degree = row[0];
        const int step = row[1];
        for (int period = 5; period >= 2; --period) {
            const auto wave = [period](double shift) {
                cv::Mat_<float> image(1, 120);
                for (int x = 0; x < image.cols; ++x) {
                    image(x) = static_cast<float>(std::cos(2 * CV_PI * (x - shift) / period));
                }
                return image;
            };
            const cv::Mat blurred = filterWithStep({step, 1}, degree, cv::BORDER_WRAP)(wave(0));
            // A kernel of even length moves the wave by half a pixel.
            const cv::Mat expected = wave(degree * (step - 1) % 2 * 0.5);
            const double percent = 100 * blurred.dot(expected) / std::max(expected.dot(expected), 1.0);
            EXPECT_NEAR(percent, row[7 - period], 0.5)
                << "degree " << degree << ", step " << step << ", period " << period;
        }
    }
}

TEST_P(Chain, IsSymmetricWithTheRightSigma) {
    for (int degree = 1; degree <= 8; ++degree) {
        for (const double sigma : {0.05, 0.3, 0.82, 1.0, 2.31, 4.4, 9.7}) {
            for (const bool across : {true, false}) {
                const Kernel kernel = measuredKernel(filterOf(sigma, 0, degree), across);
                ASSERT_EQ(kernel.size() % 2, 1U);
                EXPECT_TRUE(
                    isNear(cv::Mat(kernel), cv::Mat(Kernel(kernel.rbegin(), kernel.rend()), true), 1e-14));
                EXPECT_NEAR(standardDeviation(kernel), sigma, 1e-4 * sigma) << "degree " << degree;
            }
        }
    }
}

TEST(ChainKernel, IsContinuousInSigma) {
    cv::Mat impulse = cv::Mat::zeros(1, 101, CV_64F);
    impulse.at<double>(50) = 1;
    for (int degree = 1; degree <= 8; ++degree) {
        cv::Mat previous = impulse;
        for (int hundredths = 1; hundredths < 700; ++hundredths) {
            const cv::Mat next = filterOf(hundredths / 100.0, 0, degree)(impulse);
            ASSERT_LT(cv::norm(next, previous, cv::NORM_L1), 0.04)
                << "degree " << degree << ", sigma " << hundredths / 100.0;
            previous = next;
        }
    }
}

TEST(ChainKernel, AtAnOddStepsSigmaIsThatStep) {
    const cv::Mat src = noise({70, 60}, CV_64F);
    for (int degree = 1; degree <= 8; ++degree) {
        EXPECT_TRUE(isNear(filterOf(eb::sigmaFromStep(7, degree), 0, degree)(src),
                           filterWithStep({7, 7}, degree)(src), 1e-10));
    }
}

TEST(ChainResult, MatchesTheReferenceForEveryTypeAndBorder) {
    int round = 0;
    for (const int depth : kDepths) {
        for (const int border : kBorders) {
            for (int degree = 1; degree <= 8; ++degree, ++round) {
                const cv::Mat src = noise({67 + round % 5, 41}, CV_MAKETYPE(depth, 1 + round % 3), round);
                ASSERT_TRUE(keepsPromise(filterOf(3.3 + round % 7, 2.9 + round % 4, degree, border), src));
            }
        }
    }
}

TEST(ChainResult, MatchesTheReferenceWithSteps) {
    for (const int depth : kDepths) {
        for (int degree = 1; degree <= 8; ++degree) {
            const int border = kBorders[(depth + degree) % 6];
            ASSERT_TRUE(
                keepsPromise(filterWithStep({6, 2 + degree % 4}, degree, border), noise({65, 37}, depth)));
        }
    }
}

TEST(ChainResult, NeitherOverflowsNorDriftsOnLongLines) {
    for (const int depth : kDepths) {
        for (const int degree : {1, 4, 8}) {
            const cv::Mat row = pattern({2500, 1}, depth, [](int x, int) { return x < 1400 || x % 3 == 0; });
            ASSERT_TRUE(keepsPromise(filterOf(230, 0, degree), row));
            ASSERT_TRUE(keepsPromise(filterOf(230, 0, degree), cv::repeat(row.t(), 1, degree == 4 ? 16 : 1)));
        }
    }
}

TEST_P(Chain, ResultDoesNotDependOnPanelsOrBatches) {
    // A narrow image keeps its sums all the way down. A wide one is taken in panels or, in place, in tall
    // batches.
    for (const int type : {CV_8UC4, CV_32FC2}) {
        const cv::Mat wide = noise({4000, 260}, type);
        const Blur blur = filterOf(3, 11, 2);
        const cv::Mat inPanels = blur(wide);
        EXPECT_TRUE(sameBytes(inPanels.colRange(3900, 4000), blur(wide.colRange(3900, 4000))));
        blur.apply(wide, wide);
        EXPECT_TRUE(sameBytes(wide, inPanels));
    }
}

TEST(ChainResult, OfDegreeOneIsBoxFilterWithItsAnchor) {
    const cv::Mat src = noise({70, 30}, CV_64F);
    cv::Mat expected;
    cv::blur(src, expected, {6, 4});
    EXPECT_TRUE(isNear(filterWithStep({6, 4}, 1)(src), expected, 1e-13));
}

TEST_P(Chain, TinySigmaOrStepOneLeavesTheImageAlone) {
    for (const int depth : kDepths) {
        const cv::Mat src = noise({70, 9}, depth);
        EXPECT_TRUE(sameBytes(filterOf(1e-9, 0, 3)(src), src));
        EXPECT_TRUE(sameBytes(filterOf(1e-300, 0, eb::DEGREE_AUTO)(src), src));
        EXPECT_TRUE(sameBytes(filterWithStep({1, 1}, 5)(src), src));
    }
}

}  // namespace
}  // namespace support
