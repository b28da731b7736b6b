// How time follows threads, image size, kernel size and content.
#include <opencv2/extbinomial.hpp>

#include "suite.hpp"

namespace perf {
namespace {

namespace eb = cv::extbinomial;

/// Each kind of stages, and a copy to show what the memory alone does.
void addEachEngine(const Timing& timing) {
    for (const double sigma : {1, 10, 100}) timing.add({sigmaCase(sigma), tools::dropIn(sigma).blur});
    timing.add(chain(10, 4));
    timing.add(plainCopy());
}

void addExtremes() {
    // Every degree and border, each planned afresh; the time is that of all 54 calls.
    Timing{"extremes", CV_8UC3, "64x64", {64, 64}}.add(
        {"sigma 10000, 54 calls", [](const cv::Mat& src, cv::Mat& dst) {
             for (const int border : {0, 1, 2, 3, 4, +eb::BORDER_RENORMALIZE}) {
                 for (int degree = 0; degree <= 8; ++degree) {
                     eb::ExtBinomialFilter::create(10000, 0, degree, border)->apply(src, dst);
                 }
             }
         }});
    Timing{"extremes", CV_8UC3, "64x64", {64, 64}}.add(
        {"ksize 100001", tools::dropIn(0, {100001, 100001}).blur});
    for (const cv::Size size : {cv::Size(1'000'000, 1), cv::Size(1, 1'000'000)}) {
        const Timing timing{
            "extremes",   CV_8UC3, sizeCase(size),
            {1000, 1000}, 1,       [size](cv::Mat& image) { image = image.reshape(0, size.height); }};
        timing.add({"sigma 10", tools::dropIn(10).blur});
        timing.add({"sigma 10, degree 8", chain(10, 8).blur});
    }
}

}  // namespace

void addScalingBenchmarks() {
    for (const int threads : {1, 2}) {
        addEachEngine({"threads", CV_8UC3, std::to_string(threads), {3840, 2160}, threads});
    }
    for (const cv::Size size : {cv::Size(607, 342), kFullHd, cv::Size(6072, 3415)}) {
        addEachEngine({"area", CV_8UC3, sizeCase(size), size});
    }
    for (const int type : {CV_8UC4, CV_32FC1}) {
        for (const int width : {2000, 2048, 4000, 4096}) {
            addEachEngine({"width", type, std::to_string(width), {width, 1080}});
        }
    }
    addEachEngine({"content", CV_32FC1, "scene"});
    addEachEngine({"content", CV_32FC1, "denormals", kFullHd, 1, [](cv::Mat& image) { image *= 1e-39; }});
    addEachEngine(
        {"content", CV_32FC1, "near-denormals", kFullHd, 1, [](cv::Mat& image) { image *= 1e-37; }});
    addEachEngine({"content", CV_32FC1, "zeros", kFullHd, 1,
                   [](cv::Mat& image) { image.colRange(100, image.cols) = 0; }});
    addExtremes();
}

}  // namespace perf
