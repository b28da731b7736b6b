// The drop-in beside cv::GaussianBlur over the arguments that programs pass, to find its slowest calls. A
// name is sweep/type/arguments/variant.
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#include "ipp.hpp"
#include "race.hpp"

namespace perf {
namespace {

namespace eb = cv::extbinomial;

constexpr int kSweptTypes[] = {CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16SC1, CV_32FC1, CV_32FC3, CV_64FC1};
constexpr int kSizes[] = {3, 5, 7, 9, 11, 15, 21, 31, 51, 101, 301};
const cv::Size kVga(640, 480);

struct Call {
    int ksize = 0;
    double sigma = 0;
    int border = cv::BORDER_DEFAULT;
    int hint = eb::HINT_DEFAULT;
    bool isInPlace = false;

    std::string arguments() const {
        if (ksize == 0) return sigmaCase(sigma);
        return "ksize:" + std::to_string(ksize) + (sigma > 0 ? "," + sigmaCase(sigma) : "");
    }

    Contender ours(const std::string& name = "extbinomial") const {
        return {name, [call = *this](const cv::Mat& src, cv::Mat& dst) {
                    eb::GaussianBlur(call.isInPlace ? dst : src, dst, {call.ksize, call.ksize}, call.sigma, 0,
                                     call.border, call.hint);
                }};
    }

    /// With its default border in place of those that it does not take at every depth.
    Contender openCvs() const {
        const int itsBorder =
            border == cv::BORDER_WRAP || border == eb::BORDER_RENORMALIZE ? cv::BORDER_DEFAULT : border;
        return {"GaussianBlur", [call = *this, itsBorder](const cv::Mat& src, cv::Mat& dst) {
                    cv::GaussianBlur(call.isInPlace ? dst : src, dst, {call.ksize, call.ksize}, call.sigma, 0,
                                     itsBorder);
                }};
    }
};

void addCell(int type, const Call& call, const std::string& variant, cv::Size size) {
    addRace(nameOf("sweep", type, call.arguments(), variant), size, type, {call.ours(), call.openCvs()});
}

void addKernels(int type) {
    const std::string variant = sizeCase(kFullHd);
    for (const int ksize : kSizes) {
        const Call call{ksize};
        std::vector<Contender> contenders{call.ours(), call.openCvs()};
        if (const auto ipp = ksize <= 15 ? ippGaussian(kFullHd, type, ksize) : std::nullopt) {
            contenders.push_back(*ipp);
        }
        addRace(nameOf("sweep", type, call.arguments(), variant), kFullHd, type, contenders);
    }
    for (const Call call : {Call{7, 2}, {15, 6}, {31, 12}, {51, 20}, {99, 30}, {301, 300}}) {
        addCell(type, call, variant, kFullHd);
    }
    for (const double sigma : {0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 30.0}) {
        addCell(type, {0, sigma}, variant, kFullHd);
    }
}

void addImages(int type) {
    for (const int ksize : kSizes) {
        for (const cv::Size size : {cv::Size(32, 32), cv::Size(128, 128), kVga, cv::Size(5472, 3648)}) {
            addCell(type, {ksize}, sizeCase(size), size);
        }
        addCell(type, {ksize, 0, cv::BORDER_CONSTANT}, "constant", kVga);
        addCell(type, {ksize, 0, cv::BORDER_REPLICATE}, "replicate", kVga);
        addCell(type, {ksize, 0, cv::BORDER_WRAP}, "wrap", kVga);
        addCell(type, {ksize, 0, eb::BORDER_RENORMALIZE}, "renormalize", kVga);
        addCell(type, {ksize, 0, cv::BORDER_DEFAULT, eb::HINT_DEFAULT, true}, "in place", kVga);
    }
}

/// Calls whose time should be near that of another of ours.
void addSteadyTimes(int type) {
    const auto add = [type](const Call& call, const std::string& variant, const Call& usual) {
        addRace(nameOf("steady", type, call.arguments(), variant), kFullHd, type,
                {call.ours(), usual.ours("usual")});
    };
    for (const Call call : {Call{31},
                            {51},
                            {71},
                            {101},
                            {301},
                            {51, 20},
                            {99, 30},
                            {301, 300},
                            {0, 1000},
                            {0, 3000},
                            {0, 10000}}) {
        add(call, "default", {0, 10});
    }
    for (const double sigma : {1, 3, 10, 30, 100}) {
        add({0, sigma, eb::BORDER_RENORMALIZE}, "renormalize", {0, sigma});
    }
}

}  // namespace

void addSweep() {
    for (const int type : kSweptTypes) addKernels(type);
    for (const int type : {CV_8UC3, CV_32FC1}) addImages(type);
    for (const int type : {CV_8UC1, CV_8UC3, CV_16UC1}) {
        for (const int ksize : kSizes) {
            addCell(type, {ksize, 0, cv::BORDER_DEFAULT, eb::HINT_BITEXACT}, "bit-exact", kVga);
        }
    }
    for (const int type : kTypes) addSteadyTimes(type);
}

}  // namespace perf
