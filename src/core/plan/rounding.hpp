// What a work type does to weights and to sums. The forms build their bounds from these. All are shares of
// full scale, and leave out products of two errors.
#pragma once

#include <cmath>
#include <limits>

#include "core/base/border.hpp"
#include "core/base/limits.hpp"

namespace extb {

/// The most that one rounding errs: half of fixed work's last bit, or of a real number's at full scale.
inline double oneRounding(WorkType work) {
    if (work == WorkType::Fixed) return 0.5 / (255 << kFixedFractionBits);
    return (work == WorkType::Float ? std::numeric_limits<float>::epsilon()
                                    : std::numeric_limits<double>::epsilon()) /
           2;
}

/// Of a sum of `terms` products whose weights' magnitudes add up to 1.
///
/// Fixed work has exact weights and additions. It rounds each product, and each mean of a pair; the means are
/// weighted, so together they count once. In real work a term is rounded as a pair, as a weight, as a product
/// and in at most `terms - 1` additions. Each time it errs in proportion to its weight.
inline double sumError(Index terms, WorkType work) {
    return static_cast<double>(terms + (work == WorkType::Fixed ? 1 : 2)) * oneRounding(work);
}

/// Real work rounds in proportion to the weight inside the image, so the gain that divides by that weight
/// only restores the usual error. Fixed work rounds by as much whatever the weight, and the gain magnifies
/// it.
inline bool magnifiesRounding(const Axis& axis, WorkType work) {
    return work == WorkType::Fixed && axis.border == Border::Renormalize;
}

/// One over the least weight inside the image, for a kernel that is not known. On an axis longer than its
/// reach one half of it is always inside, less its error of at most 1/255: 1 / (1/2 - 1/255) is below 2.02.
inline double largestGain(const Axis& axis, Index reach) {
    return axis.length > reach ? 2.02 : HUGE_VAL;
}

/// Of multiplying by a gain in fixed work. Half of the gain's excess over 1 is rounded to a weight, which
/// errs by one rounding at full scale, and the product by another. It is then added twice.
constexpr double kFixedGainError = 4 * 0.5 / (255 << kFixedFractionBits);

/// What `error` becomes in fixed work, once the result is multiplied by `gain`.
inline double magnified(double error, double gain) {
    return gain > kMaxFixedColumnGain ? HUGE_VAL : kFixedGainError + gain * error;
}

/// Rounds running totals instead of weights, so that the errors cannot pile up.
class FixedRounder {
public:
    double next(double weight) {
        exact_ += weight;
        const double before = rounded_;
        rounded_ = std::floor(exact_ * kFixedWeightOne + 0.5) / kFixedWeightOne;
        return rounded_ - before;
    }

private:
    double exact_ = 0;
    double rounded_ = 0;
};

}  // namespace extb
