// The drop-in beside cv::GaussianBlur on parts of a frame, and in seeded random calls, to find those that are
// behind. A name is group/type/arguments/image.
#include <random>

#include "call.hpp"
#include "race.hpp"

namespace perf {
namespace {

constexpr int kRandomCalls = 3000;
constexpr int kEveryDepth[] = {CV_8U, CV_16U, CV_16S, CV_32F, CV_64F};

std::string imageOf(const Call& call, cv::Size size) {
    constexpr const char* kBorders[] = {", constant", ", replicate", ", reflect", ", wrap", ""};
    const int border = call.border & ~cv::BORDER_ISOLATED;
    return (call.part.empty() ? "" : sizeCase(call.part.size()) + " of ") + sizeCase(size) +
           (border == cv::extbinomial::BORDER_RENORMALIZE ? ", renormalize" : kBorders[border]) +
           (border != call.border ? ", isolated" : "") + (call.isInPlace ? ", in place" : "");
}

void addBesideOpenCv(const std::string& group, const Call& call, cv::Size size, int type) {
    addMeasurement(nameOf(group, type, call.arguments(), imageOf(call, size)),
                   [=](benchmark::UserCounters& counters) {
                       std::vector<Contender> contenders{call.ours(), call.openCvs()};
                       if (call.sigmaX > 0) contenders.push_back(call.oursWithNewSigma());
                       if (size == kFullHd) return race(scene(size, type), contenders, counters);
                       cv::Mat noise(size, type);
                       cv::randu(noise, 0, 255);
                       race(noise, contenders, counters);
                   });
}

void addParts(int type) {
    for (const int side : {8, 16, 32, 64, 128}) {
        for (const int isolated : {0, int{cv::BORDER_ISOLATED}}) {
            for (Call call : {Call::round(5, 1), Call::round(23, 30), Call::round(41, 12),
                              Call::round(51, 15), Call::round(99, 30), Call::round(0, 2), Call::round(0, 4),
                              Call::round(0, 6), Call::round(0, 10), Call::round(0, 30)}) {
                call.border |= isolated;
                call.part = {901, 403, side, side};
                addBesideOpenCv("parts", call, kFullHd, type);
            }
        }
    }
}

/// Its numbers are the same with every standard library.
class Dice {
public:
    int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
    bool oneIn(int count) { return below(count) == 0; }
    /// Each factor of ten is as likely.
    double scale(double least, double most) { return least * std::pow(most / least, below(10001) / 1e4); }
    int length(int least, int most) { return std::min(static_cast<int>(scale(least, most + 1)), most); }
    template <class T>
    T oneOf(std::initializer_list<T> values) {
        return values.begin()[below(static_cast<int>(values.size()))];
    }

private:
    std::mt19937 engine_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run makes the same calls
};

/// Sets the call's part, if it has one.
cv::Size drawImage(Dice& dice, Call& call) {
    switch (dice.below(8)) {
        case 0:
            return {dice.length(1, 32), dice.length(100, 100000)};
        case 1:
            return {dice.length(100, 100000), dice.length(1, 32)};
        case 2:
            return dice.oneOf<cv::Size>({{224, 224}, {512, 512}, {640, 480}, kFullHd, {3840, 2160}});
        case 3:
        case 4: {
            const cv::Size size{dice.length(1, 512), dice.length(1, 512)};
            call.part = {cv::Point{dice.below(kFullHd.width - size.width + 1),
                                   dice.below(kFullHd.height - size.height + 1)},
                         size};
            if (dice.oneIn(3)) call.border |= cv::BORDER_ISOLATED;
            return kFullHd;
        }
        default:
            return {dice.length(1, 3840), dice.length(1, 2160)};
    }
}

void drawKernel(Dice& dice, Call& call) {
    const auto size = [&] { return dice.length(1, 301) | 1; };
    const auto sigma = [&] { return std::round(100 * dice.scale(0.3, 100)) / 100; };
    const int given = dice.below(3);  // ksize, sigma or both
    const bool isRound = !dice.oneIn(4);
    if (given != 1) {
        call.ksize.width = size();
        call.ksize.height = isRound ? call.ksize.width : size();
    }
    if (given != 0) {
        call.sigmaX = sigma();
        call.sigmaY = isRound ? 0 : sigma();
    }
}

/// Whether OpenCV would take a good part of a second. No such call is behind, and the run would take hours.
bool isLong(const Call& call, cv::Size size, int channels) {
    constexpr double kMostProducts = 5e8;
    const double taps =
        call.ksize.empty() ? 16 * std::max(call.sigmaX, call.sigmaY) : call.ksize.width + call.ksize.height;
    return taps * channels * (call.part.empty() ? size : call.part.size()).area() > kMostProducts;
}

void addDrawnCalls() {
    Dice dice;
    for (int added = 0; added < kRandomCalls;) {
        Call call;
        if (dice.oneIn(2)) {
            call.border = dice.oneOf<int>({cv::BORDER_CONSTANT, cv::BORDER_REPLICATE, cv::BORDER_REFLECT,
                                           cv::BORDER_WRAP, cv::extbinomial::BORDER_RENORMALIZE});
        }
        // Again and again, a border of zeros would darken the image into denormals, which slow OpenCV.
        call.isInPlace = dice.oneIn(5) && call.border != cv::BORDER_CONSTANT;
        const cv::Size size = drawImage(dice, call);
        drawKernel(dice, call);
        const int depth = dice.oneIn(4) ? CV_8U : kEveryDepth[dice.below(std::size(kEveryDepth))];
        const int channels = dice.oneOf({1, 1, 1, 2, 3, 3, 4});
        // A kernel of one tap is OpenCV's own copy in both.
        if (call.ksize.area() == 1 || isLong(call, size, channels)) continue;
        addBesideOpenCv("random", call, size, CV_MAKETYPE(depth, channels));
        ++added;
    }
}

}  // namespace

void addRandomCalls() {
    for (const int depth : kEveryDepth) {
        for (const int channels : {1, 3}) addParts(CV_MAKETYPE(depth, channels));
    }
    addDrawnCalls();
}

}  // namespace perf
