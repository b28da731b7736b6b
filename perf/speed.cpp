// Times at 1920x1080 on one thread.
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#include "race.hpp"

namespace perf {
namespace {

namespace eb = cv::extbinomial;

void addSigmas(int type) {
    for (const double sigma : {1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0, 50.0, 100.0}) {
        const Timing timing{"speed", type, sigmaCase(sigma)};
        timing.add(tools::dropIn(sigma));
        for (const Contender& blur : tools::openCvBlurs(sigma)) timing.add(blur);
        for (int degree = 2; degree <= 4 && sigma >= 5; degree += 2) timing.add(chain(sigma, degree));
    }
    Timing{"speed", type, "none"}.add(plainCopy());
}

void addChains(int type) {
    for (int degree = 2; degree <= 4; ++degree) {
        for (const double sigma : {5, 20, 100}) {
            Contender atFive = chain(5, degree);
            atFive.name = sigmaCase(5);
            const Contender ours = chain(sigma, degree);
            addRace(nameOf("chain", type, sigmaCase(sigma), ours.name), kFullHd, type,
                    {ours, tools::openCvBlurs(sigma).back(), atFive});
        }
    }
}

void addBackends(int type) {
    for (const std::string& backend : eb::getAvailableBackends()) {
        const Timing timing{"backends", type, sigmaCase(10)};
        timing.add(tools::dropIn(10), backend);
        for (const int degree : {2, 4, 8}) timing.add(chain(10, degree), backend);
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
    addRace(nameOf("uses", type, sigmaCase(10), "blurSharpen"), kFullHd, type,
            {{"", [](const cv::Mat& src, cv::Mat& dst) { eb::blurSharpen(src, dst, 10, 0.5, 1.5, 4); }},
             tools::dropIn(10)});
    const Contender bySobel{"Sobel", [](const cv::Mat& src, cv::Mat& /*dst*/) {
                                static std::array<cv::Mat, 4> steps;  // kept, as a careful program would
                                cv::GaussianBlur(src, steps[0], {}, 10);
                                cv::Sobel(steps[0], steps[1], CV_32F, 1, 0);
                                cv::Sobel(steps[0], steps[2], CV_32F, 0, 1);
                                cv::magnitude(steps[1], steps[2], steps[3]);
                            }};
    addRace(nameOf("uses", type, sigmaCase(10), "edgeMagnitude"), kFullHd, type,
            {{"", [](const cv::Mat& src, cv::Mat& dst) { eb::edgeMagnitude(src, dst, 10); }}, bySobel});
}

}  // namespace

void addSpeedBenchmarks() {
    for (const int type : {CV_8UC1, CV_8UC3, CV_32FC1}) addSigmas(type);
    for (const int type : {CV_8UC3, CV_32FC1}) addBackends(type);
    for (const int type : kTypes) {
        addChains(type);
        addApplications(type);
    }
    addRivals();
}

}  // namespace perf
