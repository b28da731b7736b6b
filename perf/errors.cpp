// Errors against OpenCV's kernel in exact arithmetic, in the image's levels.
#include <map>
#include <opencv2/extbinomial.hpp>

#include "common/levels.hpp"
#include "suite.hpp"

namespace perf {
namespace {

const cv::Size kSize(800, 600);

struct Sample {
    cv::Mat image;
    cv::Mat exact;  ///< rounded for 8 bits, as the promise is worded
};

/// The scene, then noise, a corner, and stripes and checkerboards of several periods.
std::vector<Sample> samplesFor(int type, double sigma, int border) {
    std::vector<cv::Mat> images{scene(kSize, type)};
    const auto addPattern = [&](const std::function<bool(int, int)>& isWhite) {
        cv::Mat_<uchar> image(kSize);
        for (int y = 0; y < image.rows; ++y) {
            for (int x = 0; x < image.cols; ++x) image(y, x) = isWhite(x, y) ? 255 : 0;
        }
        images.push_back(tools::toDepth(image, type));
    };
    cv::RNG random;
    addPattern([&](int, int) { return random.uniform(0, 2) == 0; });
    addPattern([](int x, int y) { return 2 * x > kSize.width && 2 * y > kSize.height; });
    for (const int period : {2, 3, cvRound(1.2 * sigma) + 3, cvRound(4 * sigma)}) {
        addPattern([=](int x, int) { return x % period < period / 2; });
        addPattern([=](int x, int y) { return (x % period < period / 2) != (y % period < period / 2); });
    }

    std::vector<Sample> result;
    for (const cv::Mat& image : images) {
        cv::Mat exact = tools::exactBlur(image, sigma, border);
        if (type == CV_8UC1) exact.convertTo(exact, CV_8U);
        exact.convertTo(exact, CV_64F);
        result.push_back({image, exact});
    }
    return result;
}

void measure(const Contender& contender, const std::vector<Sample>& samples,
             benchmark::UserCounters& counters) {
    double worst = 0;
    for (const Sample& sample : samples) {
        cv::Mat result;
        contender.blur(sample.image, result);
        cv::Mat error;
        cv::subtract(result, sample.exact, error, cv::noArray(), CV_64F);
        worst = std::max(worst, cv::norm(error, cv::NORM_INF));
        if (&sample != &samples.front()) continue;
        counters[contender.name + " largest"] = worst;
        counters[contender.name + " mean"] = cv::mean(cv::abs(error))[0];
    }
    counters[contender.name + " worst"] = worst;
}

}  // namespace

void addErrorMeasurements() {
    for (const int type : {CV_8UC1, CV_16UC1, CV_32FC1}) {
        for (const double sigma : {1, 3, 10, 30, 100}) {
            addMeasurement(nameOf("error", type, sigmaCase(sigma), "all"),
                           [=](benchmark::UserCounters& counters) {
                               std::vector<Contender> contenders{tools::dropIn(sigma)};
                               for (const auto& more : {tools::openCvBlurs(sigma), rivals(sigma)}) {
                                   contenders.insert(contenders.end(), more.begin(), more.end());
                               }
                               for (int degree = 1; degree <= 8; ++degree) {
                                   contenders.push_back(chain(sigma, degree));
                               }
                               std::map<int, std::vector<Sample>> samplesByBorder;
                               for (const Contender& contender : contenders) {
                                   std::vector<Sample>& samples = samplesByBorder[contender.border];
                                   if (samples.empty()) samples = samplesFor(type, sigma, contender.border);
                                   measure(contender, samples, counters);
                               }
                           });
        }
    }
}

}  // namespace perf
