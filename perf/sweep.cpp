// The drop-in beside cv::GaussianBlur over the arguments that programs pass, for the manual's map. A
// name is sweep/type/arguments/variant.
#include "call.hpp"
#include "ipp.hpp"
#include "race.hpp"

namespace perf {
namespace {

namespace eb = cv::extbinomial;

constexpr int kSweptTypes[] = {CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16SC1, CV_32FC1, CV_32FC3, CV_64FC1};
constexpr int kSizes[] = {3, 5, 7, 9, 11, 15, 21, 31, 51, 101, 301};
const cv::Size kVga(640, 480);

void addCell(int type, const Call& call, const std::string& variant, cv::Size size) {
    addRace(nameOf("sweep", type, call.arguments(), variant), size, type, {call.ours(), call.openCvs()});
}

void addKernels(int type) {
    const std::string variant = sizeCase(kFullHd);
    for (const int ksize : kSizes) {
        const Call call = Call::round(ksize);
        std::vector<Contender> contenders{call.ours(), call.openCvs()};
        if (const auto ipp = ksize <= 15 ? ippGaussian(kFullHd, type, ksize) : std::nullopt) {
            contenders.push_back(*ipp);
        }
        addRace(nameOf("sweep", type, call.arguments(), variant), kFullHd, type, contenders);
    }
    for (const auto& [ksize, sigma] : {std::pair(7, 2), {15, 6}, {31, 12}, {51, 20}, {99, 30}, {301, 300}}) {
        addCell(type, Call::round(ksize, sigma), variant, kFullHd);
    }
    for (const double sigma : {0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 30.0}) {
        addCell(type, Call::round(0, sigma), variant, kFullHd);
    }
}

void addImages(int type) {
    for (const int ksize : kSizes) {
        for (const cv::Size size : {cv::Size(32, 32), cv::Size(128, 128), kVga, cv::Size(5472, 3648)}) {
            addCell(type, Call::round(ksize), sizeCase(size), size);
        }
        addCell(type, Call::round(ksize, 0, cv::BORDER_CONSTANT), "constant", kVga);
        addCell(type, Call::round(ksize, 0, cv::BORDER_REPLICATE), "replicate", kVga);
        addCell(type, Call::round(ksize, 0, cv::BORDER_WRAP), "wrap", kVga);
        addCell(type, Call::round(ksize, 0, eb::BORDER_RENORMALIZE), "renormalize", kVga);
        addCell(type, {{ksize, ksize}, 0, 0, cv::BORDER_DEFAULT, eb::HINT_DEFAULT, true}, "in place", kVga);
    }
}

/// Calls whose time should be near that of another of ours.
void addSteadyTimes(int type) {
    const auto add = [type](const Call& call, const std::string& variant, const Call& usual) {
        addRace(nameOf("steady", type, call.arguments(), variant), kFullHd, type,
                {call.ours(), usual.ours("usual")});
    };
    for (const int ksize : {31, 51, 71, 101, 301}) add(Call::round(ksize), "ksize", Call::round(0, 10));
    for (const auto& [ksize, sigma] : {std::pair(51, 20), {99, 30}, {301, 300}}) {
        add(Call::round(ksize, sigma), "both", Call::round(0, 10));
    }
    for (const double sigma : {1000, 3000, 10000}) add(Call::round(0, sigma), "sigma", Call::round(0, 10));
    for (const double sigma : {1, 3, 10, 30, 100}) {
        add(Call::round(0, sigma, eb::BORDER_RENORMALIZE), "renormalize", Call::round(0, sigma));
    }
}

}  // namespace

void addSweep() {
    for (const int type : kSweptTypes) addKernels(type);
    for (const int type : {CV_8UC3, CV_32FC1}) addImages(type);
    for (const int type : {CV_8UC1, CV_8UC3, CV_16UC1}) {
        for (const int ksize : kSizes) {
            addCell(type, {{ksize, ksize}, 0, 0, cv::BORDER_DEFAULT, eb::HINT_BITEXACT}, "bit-exact", kVga);
        }
    }
    for (const int type : kTypes) addSteadyTimes(type);
}

}  // namespace perf
