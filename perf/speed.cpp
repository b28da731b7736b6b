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

void addExact(int type) {
    for (const double sigma : {1, 2, 3, 4, 5, 10, 30, 100}) {
        addRace(nameOf("exact", type, sigmaCase(sigma), "extbinomial"), kFullHd, type,
                {tools::dropIn(sigma), tools::openCvGaussian(sigma)});
    }
}

void addChains(int type) {
    for (int degree = 2; degree <= 4; ++degree) {
        for (const double sigma : {5, 10, 20, 100}) {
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
        timing.add(chain(sigma, 4), "scalar");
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

Contender directional(const std::string& name, double along, double across, double angle) {
    return {name,
            [=](const cv::Mat& src, cv::Mat& dst) { eb::directionalBlur(src, dst, along, across, angle); }};
}

/// With the kernel cut at 3 sigma, as GaussianBlur cuts it for 8 bits.
Contender byFilter2D(double along, double across, double angle) {
    const double c = std::cos(angle * CV_PI / 180);
    const double s = std::sin(angle * CV_PI / 180);
    const cv::Point radius(cvCeil(3 * std::hypot(along * c, across * s)),
                           cvCeil(3 * std::hypot(along * s, across * c)));
    cv::Mat_<float> kernel(2 * radius.y + 1, 2 * radius.x + 1);
    for (int y = -radius.y; y <= radius.y; ++y) {
        for (int x = -radius.x; x <= radius.x; ++x) {
            const double sigmas = std::hypot((x * c + y * s) / along, (y * c - x * s) / across);
            kernel(radius + cv::Point(x, y)) = static_cast<float>(std::exp(-sigmas * sigmas / 2));
        }
    }
    kernel /= cv::sum(kernel)[0];
    return {"filter2D", [kernel](const cv::Mat& src, cv::Mat& dst) { cv::filter2D(src, dst, -1, kernel); }};
}

/// Other angles mirror these.
void addAngles() {
    for (const auto& [along, across] : {std::pair(10, 2), {30, 3}, {100, 30}}) {
        for (int angle = 0; angle <= 90; angle += 3) {
            std::vector<Contender> contenders{directional("", along, across, angle)};
            if (along < 100) contenders.push_back(byFilter2D(along, across, angle));
            addRace(nameOf("angles", CV_8UC3, cv::format("%d and %d", along, across), std::to_string(angle)),
                    kFullHd, CV_8UC3, contenders);
        }
    }
}

/// What programs write without maskedBlur, with its temporaries kept and its weights of one channel.
Contender byTwoBlurs(const cv::Mat& mask, double sigma) {
    return {"two blurs", [=](const cv::Mat& src, cv::Mat& dst) {
                static std::array<cv::Mat, 4> steps;
                auto& [weights, spread, values, floats] = steps;
                mask.convertTo(weights, CV_32F, 1.0 / 255);
                if (src.depth() != CV_32F) src.convertTo(floats, CV_32F);
                values.create(src.size(), CV_32FC(src.channels()));
                values = cv::Scalar::all(0);
                (src.depth() == CV_32F ? src : floats).copyTo(values, mask);
                eb::GaussianBlur(values, values, {}, sigma, 0, cv::BORDER_CONSTANT);
                eb::GaussianBlur(weights, weights, {}, sigma, 0, cv::BORDER_CONSTANT);
                if (src.channels() > 1) cv::merge(std::vector(src.channels(), weights), spread);
                cv::divide(values, src.channels() > 1 ? spread : weights, dst, 1, src.depth());
            }};
}

void addMasks(int type) {
    cv::Mat mask(kFullHd, CV_8U, cv::Scalar(255));
    cv::ellipse(mask, {900, 600}, {300, 450}, 10, 0, 360, 0, cv::FILLED);
    for (const double sigma : {1, 3, 10, 30}) {
        const Contender plain{"32F blur", [sigma](const cv::Mat& src, cv::Mat& /*dst*/) {
                                  static cv::Mat floats;
                                  eb::GaussianBlur(scene(kFullHd, CV_32FC(src.channels())), floats, {},
                                                   sigma);
                              }};
        for (const bool fill : {false, true}) {
            addRace(
                nameOf("masks", type, sigmaCase(sigma), fill ? "fill" : "keep"), kFullHd, type,
                {{"", [=](const cv::Mat& src, cv::Mat& dst) { eb::maskedBlur(src, mask, dst, sigma, fill); }},
                 plain,
                 byTwoBlurs(mask, sigma)});
        }
    }
}

}  // namespace

void addSpeedBenchmarks() {
    for (const int type : {CV_8UC1, CV_8UC3, CV_32FC1}) addSigmas(type);
    for (const int type : {CV_16UC1, CV_32FC1, CV_64FC1}) addExact(type);
    for (const int type : {CV_8UC3, CV_32FC1}) addBackends(type);
    for (const int type : kTypes) {
        addChains(type);
        addApplications(type);
    }
    addRivals();
    addAngles();
    for (const int type : {CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1, CV_32FC3}) addMasks(type);
}

}  // namespace perf
