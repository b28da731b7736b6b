#include "suite.hpp"

#include <map>
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#include "common/levels.hpp"
#include "common/scene.hpp"

namespace perf {

namespace eb = cv::extbinomial;

/// Google Benchmark's versions have this class in different namespaces.
using Registered =
    decltype(benchmark::RegisterBenchmark("", static_cast<void (*)(benchmark::State&)>(nullptr)));

#ifdef __clang_analyzer__  // it would take for a leak what the registry owns
Registered registered(const std::string& name, const std::function<void(benchmark::State&)>& run);
#else
static Registered registered(const std::string& name, const std::function<void(benchmark::State&)>& run) {
    return benchmark::RegisterBenchmark(name.c_str(), run);
}
#endif

std::string nameOf(const std::string& group, int type, const std::string& variant,
                   const std::string& contender) {
    return group + "/" + cv::typeToString(type).substr(3) + "/" + variant + "/" + contender;
}

std::string sigmaCase(double sigma) {
    return cv::format("sigma:%g", sigma);
}

std::string sizeCase(cv::Size size) {
    return cv::format("%dx%d", size.width, size.height);
}

const cv::Mat& scene(cv::Size size, int type) {
    static std::map<std::tuple<int, int, int>, cv::Mat> scenes;
    cv::Mat& image = scenes[{size.width, size.height, type}];
    if (image.empty()) {
        image = tools::drawScene(size);
        if (CV_MAT_CN(type) == 2) {
            image = image.reshape(1).colRange(0, 2 * size.width).clone().reshape(2);
        } else if (CV_MAT_CN(type) != 3) {
            cv::cvtColor(image, image, CV_MAT_CN(type) == 1 ? cv::COLOR_BGR2GRAY : cv::COLOR_BGR2BGRA);
        }
        image = tools::toDepth(image, CV_MAT_DEPTH(type));
    }
    return image;
}

void Timing::add(const Contender& contender, const std::string& backend) const {
    const auto run = [timing = *this, contender, backend](benchmark::State& state) {
        cv::Mat src = scene(timing.size, timing.type);
        if (timing.prepare) timing.prepare(src = src.clone());
        const std::string usual = eb::getBackend();
        eb::setBackend(backend.empty() ? usual : backend);
        cv::setNumThreads(timing.threads);
        cv::Mat dst;
        contender.blur(src, dst);  // allocates dst and warms the caches
        for ([[maybe_unused]] auto iteration : state) contender.blur(src, dst);
        eb::setBackend(usual);
    };
    const std::string name =
        nameOf(group, type, variant, contender.name + (backend.empty() ? "" : "@" + backend));
    registered(name, run)->UseRealTime()->Unit(benchmark::kMillisecond);
}

void addMeasurement(const std::string& name, const std::function<void(benchmark::UserCounters&)>& measure) {
    const auto run = [measure](benchmark::State& state) {
        cv::setNumThreads(1);
        for ([[maybe_unused]] auto iteration : state) measure(state.counters);
    };
    registered(name, run)->Iterations(1)->Repetitions(1)->Unit(benchmark::kMillisecond);
}

Contender plainCopy() {
    return {"copy", [](const cv::Mat& src, cv::Mat& dst) { src.copyTo(dst); }};
}

Contender chain(double sigma, int degree) {
    const auto filter = eb::ExtBinomialFilter::create(sigma, 0, degree);
    return {"degree" + std::to_string(degree),
            [filter](const cv::Mat& src, cv::Mat& dst) { filter->apply(src, dst); }};
}

std::vector<Contender> rivals(double sigma) {
    return {
        {"downsampledBlur", [=](const cv::Mat& src, cv::Mat& dst) { eb::downsampledBlur(src, dst, sigma); }},
        {"recursiveBlur", [=](const cv::Mat& src, cv::Mat& dst) { eb::recursiveBlur(src, dst, sigma); }}};
}

}  // namespace perf
