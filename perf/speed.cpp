// Times at 1920x1080 on one thread.
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#include "suite.hpp"

namespace perf {
namespace {

namespace eb = cv::extbinomial;

/// On the best back end and, if that is AVX-512, on AVX2 too.
void addOurs(const Timing& timing, const Contender& contender) {
    timing.add(contender);
    if (eb::getBackend() == "avx512") timing.add(contender, "avx2");
}

void addSigmas(int type) {
    for (const double sigma : {1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0, 30.0, 50.0, 100.0}) {
        const Timing timing{"speed", type, sigmaCase(sigma)};
        addOurs(timing, tools::dropIn(sigma));
        for (const Contender& blur : tools::openCvBlurs(sigma)) timing.add(blur);
        for (int degree = 2; degree <= 4 && sigma >= 5; ++degree) addOurs(timing, chain(sigma, degree));
    }
}

void addSizes(int type) {
    for (const auto& [size, sigma] : {std::pair(3, 0), std::pair(5, 0), std::pair(99, 30)}) {
        const Timing timing{"speed", type, "ksize:" + std::to_string(size)};
        addOurs(timing, tools::dropIn(sigma, {size, size}));
        timing.add(tools::openCvGaussian(sigma, {size, size}));
    }
    Timing{"speed", type, "none"}.add(plainCopy());
}

void addBackends(int type) {
    for (const std::string& backend : eb::getAvailableBackends()) {
        const Timing timing{"backends", type, sigmaCase(10)};
        timing.add(tools::dropIn(10), backend);
        for (int degree = 1; degree <= 8; ++degree) timing.add(chain(10, degree), backend);
    }
}

void addRivals() {
    for (const double sigma : {1, 10, 100}) {
        const Timing timing{"rivals", CV_8UC3, sigmaCase(sigma)};
        for (const Contender& rival : rivals(sigma)) timing.add(rival);
        timing.add({"direct", [=](const cv::Mat& src, cv::Mat& dst) {
                        eb::GaussianBlur(src, dst, {}, sigma, 0, cv::BORDER_DEFAULT, eb::HINT_ACCURATE);
                    }});
        timing.add(chain(sigma, 4));
        timing.add(chain(sigma, 4), "scalar");
        timing.add(tools::dropIn(sigma));
    }
}

void addApplications(int type) {
    for (const double sigma : {1, 10}) {
        Timing{"speed", type, sigmaCase(sigma)}.add({"blurSharpen", [=](const cv::Mat& src, cv::Mat& dst) {
                                                         eb::blurSharpen(src, dst, sigma, 0.5, 1.5, 4);
                                                     }});
    }
    const Timing timing{"speed", type, sigmaCase(10)};
    timing.add({"edgeMagnitude", [](const cv::Mat& src, cv::Mat& dst) { eb::edgeMagnitude(src, dst, 10); }});
    timing.add({"Sobel", [](const cv::Mat& src, cv::Mat& dst) {
                    static std::array<cv::Mat, 3> steps;  // kept, as a careful program would
                    cv::GaussianBlur(src, steps[0], {}, 10);
                    cv::Sobel(steps[0], steps[1], CV_32F, 1, 0);
                    cv::Sobel(steps[0], steps[2], CV_32F, 0, 1);
                    cv::magnitude(steps[1], steps[2], dst);
                }});
}

}  // namespace

void addSpeedBenchmarks() {
    for (const int type : kTypes) {
        addSigmas(type);
        addSizes(type);
        addBackends(type);
        addApplications(type);
    }
    addRivals();
}

}  // namespace perf
