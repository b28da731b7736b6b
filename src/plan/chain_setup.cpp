#include "plan/chain_setup.hpp"

#include <cmath>

namespace cv::extbinomial::detail {
namespace {

constexpr double kSumLimit = 2147483647;

/// The number of halvings that let `count` values of size `largest` be summed in 32 bits.
int halvingsToFit(double largest, int count) {
    int halvings = 0;
    while ((std::ldexp(largest, -halvings) + 1) * count > kSumLimit) ++halvings;
    return halvings;
}

/// Fills in the running sums' shifts and scales, and returns the error of the shifts as a share of full
/// scale.
double setUpRunningSums(const std::vector<Box>& boxes, Depth depth, Lanes lanes, bool readsPixels,
                        ChainBoxes& out) {
    const double fullScale = depth == Depth::U8 ? 256 : 65536;
    const double workLevel = lanes == Lanes::Fixed ? 1 << kFixedFractionBits : 1;
    double level = readsPixels ? 1 : workLevel;  // the integer that stands for one level
    double error = 0;
    if (!readsPixels && lanes == Lanes::Float) {
        level = std::ldexp(1, 30 - halvingsToFit(std::ldexp(fullScale, 30), boxes.front().taps));
        error = 1 / (level * fullScale);
    }
    if (halvingsToFit(level * fullScale, boxes.front().taps) > 0) return 1;
    out.inputScale = static_cast<float>(level);

    const std::size_t last = boxes.size() - 1;
    for (std::size_t k = 0; k < last; ++k) {
        out.delay[k] = boxes[k].taps;
        level *= boxes[k].taps;
        out.shift[k] = halvingsToFit(level * fullScale, boxes[k + 1].taps);
        level = std::ldexp(level, -out.shift[k]);
        if (out.shift[k] > 0) error += 1 / (level * fullScale);
    }
    out.delay[last] = boxes[last].taps - 1;
    const double scale = workLevel / (level * boxes[last].sum());
    out.innerScale = static_cast<float>(scale);
    out.endScale = static_cast<float>(scale * boxes[last].endWeight);
    return error;
}

void setUpBlockSums(const std::vector<Box>& boxes, ChainBoxes& out) {
    for (std::size_t k = 0; k < boxes.size(); ++k) {
        out.delay[k] = boxes[k].taps - 1;
        out.scale[k] = 1 / boxes[k].sum();
        out.endWeight[k] = boxes[k].endWeight;
    }
}

}  // namespace

Chain chainOf(const std::vector<Box>& boxes, Depth depth, Lanes lanes, Border border, bool readsPixels) {
    // A fifth of a 16-bit level. Fixed lanes need no test: at the widest boxes they lose a twentieth of a
    // level.
    constexpr double kAllowedError = 3e-6;

    Chain chain;
    chain.boxes.count = static_cast<int>(boxes.size());
    for (const Box box : boxes) chain.delay += box.taps - 1;
    chain.first = -((chain.delay + 1) / 2);

    // Renormalisation can magnify a sum's last bits many times.
    const bool hasIntegers = depth != Depth::F32 && lanes != Lanes::Double && border != Border::Renormalize;
    if (hasIntegers) {
        const double error = setUpRunningSums(boxes, depth, lanes, readsPixels, chain.boxes);
        chain.inIntegers = lanes == Lanes::Fixed || error <= kAllowedError;
    }
    if (!chain.inIntegers) setUpBlockSums(boxes, chain.boxes);
    return chain;
}

}  // namespace cv::extbinomial::detail
