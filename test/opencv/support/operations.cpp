#include "support/operations.hpp"

namespace support {
namespace {

using cv::InputArray;
using cv::OutputArray;

std::function<int(int)> reachOf(double sigma, int degree, int borderType, int extra = 0) {
    return [=](int depth) {
        return eb::ExtBinomialFilter::create(sigma, 0, degree, borderType)->getKernelSize(depth).width / 2 +
               extra;
    };
}

}  // namespace

cv::Mat Operation::operator()(const cv::Mat& src) const {
    cv::Mat dst;
    apply(src, dst);
    return dst;
}

std::vector<Operation> operations(double sigma, int borderType, const std::vector<int>& degrees) {
    const auto named = [&](const char* name) {
        return cv::format("%s at sigma %g, border %d", name, sigma, borderType);
    };
    const auto gaussianReach = reachOf(sigma, eb::DEGREE_AUTO, borderType);
    const auto gradientReach = reachOf(sigma, 3, borderType, 1);
    std::vector<Operation> all{
        {named("GaussianBlur"), dropIn({}, sigma, 0, borderType).apply, true, gaussianReach},
        {named("blurSharpen"),
         [=](InputArray src, OutputArray dst) {
             eb::blurSharpen(src, dst, sigma, 0.5, 0.75, 0.1, eb::DEGREE_AUTO, borderType);
         },
         true, gaussianReach},
        {named("dx"),
         [=](InputArray src, OutputArray dst) {
             eb::gradient(src, dst, cv::noArray(), sigma, 3, borderType);
         },
         false, gradientReach},
        {named("dy"),
         [=](InputArray src, OutputArray dst) {
             eb::gradient(src, cv::noArray(), dst, sigma, 3, borderType);
         },
         false, gradientReach},
        {named("edgeMagnitude"),
         [=](InputArray src, OutputArray dst) { eb::edgeMagnitude(src, dst, sigma, 3, borderType); }, false,
         gradientReach}};
    for (const int degree : degrees) {
        const Blur blur = filterOf(sigma, 0, degree, borderType);
        all.push_back({blur.name, blur.apply, true, reachOf(sigma, degree, borderType)});
    }
    return all;
}

std::vector<Operation> operationsAndStreams(double sigma, int borderType, const std::vector<int>& degrees) {
    std::vector<Operation> all = operations(sigma, borderType, degrees);
    if ((borderType & ~cv::BORDER_ISOLATED) == cv::BORDER_WRAP) return all;
    for (const int degree : {0, 4}) {
        const Blur blur = filterOf(sigma, 0, degree, borderType);
        const auto stream = [blur](InputArray src, OutputArray dst) {
            const cv::Mat image = src.getMat();
            streamed(*blur.filter, image, [&] { return 1 + image.rows / 4; }).copyTo(dst);
        };
        all.push_back({"a stream of " + blur.name, stream, true, reachOf(sigma, degree, borderType)});
    }
    return all;
}

std::vector<Operation> rivals(double sigma, int borderType) {
    return {{"downsampledBlur",
             [=](InputArray src, OutputArray dst) { eb::downsampledBlur(src, dst, sigma, borderType); },
             true,
             {}},
            {"recursiveBlur",
             [=](InputArray src, OutputArray dst) { eb::recursiveBlur(src, dst, sigma, borderType); },
             true,
             {}}};
}

}  // namespace support
