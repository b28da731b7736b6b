#include "compare/calls.hpp"

#include <cstdlib>

#include "support/operations.hpp"
#include "support/random_case.hpp"

namespace compare {
namespace {

using namespace support;

std::vector<Result> results(std::uint64_t seed) {
    const RandomCase test(seed);
    const Blur& blur = test.blur();
    std::vector<Operation> calls{{blur.name, blur.apply, true, {}}};
    if (blur.filter && blur.filter->getStep().empty() && seed % 3 == 0) {
        for (const auto list :
             {+[](double sigma, int border) { return operationsAndStreams(sigma, border, {}); }, &rivals}) {
            const std::vector<Operation> more = list(blur.filter->getSigmaX(), blur.borderType);
            calls.insert(calls.end(), more.begin(), more.end());
        }
    }
    std::vector<Result> all;
    for (const std::string& backend : eb::getAvailableBackends()) {
        eb::setBackend(backend);
        for (const Operation& call : calls) all.push_back({call.name + " on " + backend, call(test.src())});
    }
    return all;
}

std::vector<TimedCall> timedCalls() {
    const char* wanted = std::getenv("EXTBINOMIAL_BACKEND");
    eb::setBackend(wanted != nullptr ? wanted : eb::getAvailableBackends().back());
    std::vector<TimedCall> calls;
    for (const int type : {CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_32FC1, CV_64FC1}) {
        for (const cv::Size size : {cv::Size(1920, 1080), cv::Size(64, 64)}) {
            const auto add = [&](const std::string& name, const auto& apply) {
                calls.push_back(
                    {name, size, type, [apply](const cv::Mat& src, Outputs& out) { apply(src, out.dst); }});
            };
            for (const double sigma : {1.0, 2.0, 3.0, 5.0, 10.0, 30.0, 100.0}) {
                add(cv::format("sigma %g", sigma), dropIn({}, sigma).apply);
            }
            for (const auto& [ksize, sigma] : {std::pair(3, 0),
                                               {3, 1},
                                               {5, 0},
                                               {5, 1},
                                               {7, 0},
                                               {9, 0},
                                               {15, 0},
                                               {15, 1},
                                               {25, 0},
                                               {25, 30},
                                               {51, 0},
                                               {99, 30},
                                               {151, 0},
                                               {301, 300}}) {
                add(cv::format("ksize %d, sigma %d", ksize, sigma), dropIn({ksize, ksize}, sigma).apply);
            }
            for (const auto& [degree, sigma] : {std::pair(2, 5), {3, 20}, {4, 100}, {7, 10}}) {
                add(cv::format("degree %d, sigma %d", degree, sigma), filterOf(sigma, 0, degree).apply);
            }
            for (const double sigma : {5.0, 10.0, 30.0, 100.0}) {
                add(cv::format("tolerance 1e-4, sigma %g", sigma),
                    gaussianFilter({}, sigma, 0, cv::BORDER_DEFAULT, 1e-4).apply);
            }
            // By its number, as the default was not always exact.
            const double exact = type == CV_16UC1 ? 1.0 / 65535 : type == CV_64FC1 ? 0 : 1e-6;
            for (const double sigma : {1.0, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0, 30.0, 50.0, 100.0}) {
                if (CV_MAT_DEPTH(type) == CV_8U) break;
                add(cv::format("exact, sigma %g", sigma),
                    gaussianFilter({}, sigma, 0, cv::BORDER_DEFAULT, exact).apply);
            }
            cv::Mat mask(size, CV_8U, cv::Scalar(1));
            mask(cv::Rect(cv::Point(size / 4), size / 2)) = 0;
            for (const double sigma : {1.0, 3.0, 10.0}) {
                add(cv::format("maskedBlur, sigma %g", sigma),
                    [=](const cv::Mat& src, cv::Mat& dst) { eb::maskedBlur(src, mask, dst, sigma); });
            }
            add("GaussianDerivative",
                [](const cv::Mat& src, cv::Mat& dst) { eb::GaussianDerivative(src, dst, 2, 0, 3); });
            add("renormalised", dropIn({}, 10, 0, eb::BORDER_RENORMALIZE).apply);
            add("in place", [blur = dropIn({}, 10)](const cv::Mat& src, cv::Mat& dst) {
                if (dst.size() != src.size() || dst.type() != src.type()) src.copyTo(dst);
                blur.apply(dst, dst);
            });
            add("blurSharpen",
                [](const cv::Mat& src, cv::Mat& dst) { eb::blurSharpen(src, dst, 3, 0.5, 1.5, 4); });
            add("edgeMagnitude", [](const cv::Mat& src, cv::Mat& dst) { eb::edgeMagnitude(src, dst, 10); });
            calls.push_back({"gradient", size, type, [](const cv::Mat& src, Outputs& out) {
                                 eb::gradient(src, out.dst, out.dy, 3);
                             }});
            add("stream", [filter = eb::ExtBinomialFilter::create(10)](const cv::Mat& src, cv::Mat& dst) {
                filter->start(src.size(), src.type())->proceed(src, dst);
            });
        }
    }
    return calls;
}

}  // namespace

Library currentLibrary() {
    return {&results, &timedCalls};
}

}  // namespace compare
