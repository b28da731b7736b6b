#include "core/plan/rim_fit.hpp"

#include <numeric>

namespace extb {
namespace {

/// The light sums come first, and none passes the range of what it takes in. Returns their scales.
std::array<double, kMaxMoments> setPowers(Values weights, int order, Values& in) {
    in.resize(weights.size() * order);
    std::array<double, kMaxMoments> scales{};
    for (int m = 0; m < order; ++m) {
        scales[m] = std::reduce(weights.begin(), weights.end()) / kHeadroom;
        for (std::size_t i = 0; i < weights.size(); ++i) {
            in[i * order + order - 1 - m] = weights[i] / scales[m];
            weights[i] *= static_cast<double>(i);
        }
    }
    return scales;
}

}  // namespace

FitErrors fitRunningSums(const BlockMoments& form, const Values& tilt,
                         const std::function<RimPolynomial(int output)>& polynomialOf, double rounding,
                         RimWeights& rim) {
    const int order = form.rimOrder;
    const auto scales = setPowers(tilt, order, rim.in);
    rim.out.assign(static_cast<std::size_t>(order) * form.size, 0);
    Values summed(static_cast<std::size_t>(form.size));
    FitErrors errors;
    Index samples = static_cast<Index>(tilt.size()) + 1 - form.size;
    double tiltSoFar = std::accumulate(tilt.begin(), tilt.begin() + std::max<Index>(samples - 1, 0), 0.0);
    for (int output = 0; output < form.size; ++output, ++samples) {
        if (samples == 0) continue;
        const RimPolynomial polynomial = polynomialOf(output);
        double magnitude = 0;
        for (int m = order - 1; m >= 0; --m) {
            rim.out[output * order + order - 1 - m] = polynomial.powers[m] * scales[m];
            magnitude = magnitude * static_cast<double>(samples - 1) + std::abs(polynomial.powers[m]);
        }
        tiltSoFar += tilt[samples - 1];
        summed[output] = polynomial.error * tiltSoFar;
        // A lone sample is rounded in two weights, two products and the additions of both rims' sums.
        const double ofRounding = magnitude * (2 * order + 4) * rounding;
        errors.ofTap = std::max(errors.ofTap, (polynomial.error + ofRounding) / polynomial.lightest);
    }
    // An output's two rims mirror each other.
    for (int output = 0; output < form.size; ++output) {
        errors.summed = std::max(errors.summed, summed[output] + summed[form.size - 1 - output]);
    }
    return errors;
}

}  // namespace extb
