#include <array>
#include <cmath>
#include <utility>

#include "core/plan/candidates.hpp"
#include "core/plan/moment_fit.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

using ByOrder = std::array<double, kMaxMoments + 1>;

/// The part of the summed error that the rims may take.
constexpr double kRimShare = 0.5;
/// The part of any error that rounding may take. The rest would need too high an order.
constexpr double kRoundingShare = 0.8;
/// Smaller blocks of floats are hardly faster than the direct FIR.
constexpr int kLeastUsefulSize = 11;

/// For each order, the most samples that it is expected to fit. It spares most fits; no promise rests on it.
class LongestRuns {
public:
    /// `excess(order, sigmas)` is the next derivative over the error that is allowed.
    template <class Excess>
    LongestRuns(double sigma, const Excess& excess) {
        double factorial = 1;
        for (int order = 1; order <= kMaxMoments; ++order) {
            // Chebyshev's bound for each unit of that derivative is 2 (sigmas / 4)^order / order!.
            factorial *= order;
            const auto longest = [&](double sigmas) {
                return 4 * std::pow(factorial / (2 * excess(order, sigmas)), 1.0 / order);
            };
            const double first = longest(0);
            lengths_[order] = sigma * longest(std::sqrt(first * longest(first)));
        }
    }

    /// The least from `least` on for `length` samples; past kMaxMoments if there is none.
    int orderFor(Index length, int least) const {
        while (least <= kMaxMoments && lengths_[least] < static_cast<double>(length)) ++least;
        return least;
    }

    /// Takes note of a fit that erred by `excess` times what it may.
    void correct(int order, Index length, double excess) {
        lengths_[order] = std::min(static_cast<double>(length - 1),
                                   static_cast<double>(length) * std::pow(excess, -1.0 / (order + 1)));
    }

private:
    ByOrder lengths_{};
};

/// About the magnitudes of a kernel's derivatives, where they do not happen to pass through 0.
struct Derivatives {
    Derivatives(const Fir& kernel, Bell bell) : cut(static_cast<double>(-kernel.first) / bell.sigma) {
        constexpr int kSamples = 8;
        for (int i = 0; i < kSamples; ++i) {
            const ByOrder sizes = at(cut * (i + 0.5) / kSamples, bell.order);
            for (int order = 0; order <= kMaxMoments; ++order) means[order] += sizes[order];
        }
        atCut = at(cut, bell.order);
        weightAtCut = atCut[0] * kSamples / (2 * cut * means[0]);
        for (int order = kMaxMoments; order >= 0; --order) {
            means[order] /= means[0];
            atCut[order] /= atCut[0];
        }
    }

    static ByOrder at(double x, int first) {
        ByOrder sizes{};
        double previous = 0;
        double value = std::exp(-0.5 * x * x);
        for (int n = 0; n <= first + kMaxMoments; ++n) {
            if (n >= first) {
                sizes[n - first] = std::max(std::abs(value), 0.7 * std::sqrt(n) * std::abs(previous));
            }
            previous = std::exchange(value, x * value - n * previous);
        }
        return sizes;
    }

    double cut;       ///< in sigmas
    ByOrder means{};  ///< over the kernel's own, as are those at the cut
    ByOrder atCut{};
    double weightAtCut = 0;  ///< of one sigma's length of such taps
};

/// About what rounding comes to at least, whatever the weights.
double leastRounding(const BlockMoments& form, WorkType work) {
    const auto blocks = static_cast<double>(form.blocks());
    return oneRounding(work) * (work == WorkType::Fixed ? form.size + (blocks + 3) * form.order
                                                        : 0.25 * form.size + 0.2 * blocks + 10);
}

bool fitsFixedWork(const BlockMoments& form) {
    const auto fits = [](const std::vector<double>& weights) {
        return std::all_of(weights.begin(), weights.end(),
                           [](double weight) { return std::abs(weight) < 1; });
    };
    return fits(form.toMoments) && fits(form.toCurve) && fits(form.curve) && fits(form.rim);
}

/// Fits the cheapest sizes and orders that are expected to do, and learns from each failure.
class MomentSearch {
public:
    MomentSearch(const Fir& kernel, Bell bell, const Axis& axis, WorkType work, const Tolerance& tolerance)
        : kernel_(kernel),
          bell_(bell),
          axis_(axis),
          work_(work),
          tolerance_(tolerance),
          sizes_(kernel, bell),
          // The factors err on the side of hope: a fit that fails costs time once, and one too fine at each
          // pixel.
          blocks_(bell.sigma,
                  [&](int order, double sigmas) {
                      const double spread = 1 + sizes_.cut * sigmas;  // from the cut inwards the taps grow
                      return std::max((checksEachTap() ? 0.25 : 1.2) * sizes_.means[order] * (1 + sigmas) /
                                          tolerance.total(),
                                      2 * sizes_.atCut[order] * spread * spread / tolerance.ofTap());
                  }),
          rims_(bell.sigma, [&](int order, double sigmas) {
              return sizes_.atCut[order] * std::max((checksEachTap() ? 0.1 : 1.2) * sizes_.weightAtCut *
                                                        sigmas / (kRimShare * tolerance.total()),
                                                    (1 + 0.3 * sizes_.cut * sigmas) / tolerance.ofTap());
          }) {}

    std::optional<AxisRecipe> cheapest(double toBeat) {
        constexpr int kMostFits = 30;  // a search that has failed this often will hardly succeed
        for (int fits = 0; fits < kMostFits; ++fits) {
            const std::optional<BlockMoments> candidate = nextCandidate(toBeat);
            if (!candidate) break;
            if (std::optional<AxisRecipe> stages = fit(*candidate)) return stages;
        }
        return std::nullopt;
    }

private:
    /// A fit knows neither the rounded weights of fixed work, nor how renormalising magnifies its error.
    /// Comparing each tap of each output does, and its bound is tighter, but for a long kernel it is slow.
    bool checksEachTap() const {
        return work_ == WorkType::Fixed || axis_.border == Border::Renormalize ||
               (!tolerance_.isFaithful() && kernel_.size() <= kLongKernel);
    }

    std::optional<BlockMoments> nextCandidate(double toBeat) const {
        const Index radius = -kernel_.first;
        const int most = work_ == WorkType::Fixed ? kMaxFixedMoments : kMaxMoments;
        std::optional<BlockMoments> best;
        for (int size = 3; size <= std::min<Index>(largestSize_, 2 * radius / 3); ++size) {
            BlockMoments form{radius, size, blocks_.orderFor(size, 2)};
            if (form.order > most) break;
            form.pivotsOnMean = work_ == WorkType::Float && tolerance_.needsPivots();
            form.rimOrder = rims_.orderFor(form.rimLength(), 1);
            if (form.order >= size || form.rimOrder >= std::min(most, size)) continue;
            if (tolerance_.counted(leastRounding(form, work_)) > kRoundingShare * tolerance_.total()) {
                continue;
            }
            const double cost = rulesOf(form).cost(form, axis_, axis_.inside());
            if (cost >= toBeat) continue;
            toBeat = cost;
            best = form;
        }
        return best;
    }

    std::optional<AxisRecipe> fit(const BlockMoments& candidate) {
        // Fixed work rounds by as much whatever the values, and keeps its results from below zero itself.
        const bool isFixed = work_ == WorkType::Fixed;
        // Rounding has the tails' share of a tap, however close the fit must be.
        const double ofRounding = tolerance_.promise().shareOfTap / kShareOfTail;
        MomentFit fit = fitMoments(kernel_, bell_, candidate, isFixed ? 0 : ofRounding * oneRounding(work_));
        if (isFixed) rulesOf(fit.form).roundToFixed(fit.form);
        const bool fitsWork = !isFixed || fitsFixedWork(fit.form);
        AxisRecipe stages{axis_, std::move(fit.form)};
        const double rounding = roundingOf(stages, work_).onAnyImage;
        const double rounded = tolerance_.counted(rounding);

        // Half of the summed error shows on the worst image, and as much again if the middle block has to
        // make up for all of it.
        const double summed = fit.ofBlocks.summed + fit.ofRims.summed;
        double error = summed * (checksEachTap() ? shareOfBound_ : 1);
        if (checksEachTap() && error + rounded <= tolerance_.total()) {
            error = worstError(stages, kernel_);
            shareOfBound_ = std::min(error / summed, 0.5);
        }
        const double ofMiddle = isFixed ? 0 : (summed + ofRounding * rounding) / fit.ofMiddle;
        const double ofBlockTap = (fit.ofBlocks.ofTap + ofMiddle) / tolerance_.ofTap();
        const double ofRimTap = fit.ofRims.ofTap / tolerance_.ofTap();
        if (fitsWork && ofBlockTap <= 1 && ofRimTap <= 1 && tolerance_.admits(stages, work_, error)) {
            return stages;
        }

        // No order mends rounding.
        if (fit.tapRounding > kRoundingShare * tolerance_.ofTap() ||
            rounded > kRoundingShare * tolerance_.total()) {
            largestSize_ = candidate.size * 9 / 10;
            return std::nullopt;
        }
        const double ofSums = (error + rounded) / tolerance_.total();
        const bool blamesRims = fit.ofRims.summed > kRimShare * summed;
        const double ofRims = std::max(ofRimTap, blamesRims ? ofSums : 0);
        const double ofBlocks = std::max(ofBlockTap, blamesRims ? 0 : ofSums);
        if (ofRims > 1) rims_.correct(candidate.rimOrder, candidate.rimLength(), ofRims);
        if (ofBlocks > 1 || !(ofRims > 1)) {
            blocks_.correct(candidate.order, candidate.size, std::max(1.0, ofBlocks));
        }
        return std::nullopt;
    }

    const Fir& kernel_;
    Bell bell_;
    const Axis& axis_;
    WorkType work_;
    const Tolerance& tolerance_;
    Derivatives sizes_;
    LongestRuns blocks_;
    LongestRuns rims_;
    int largestSize_ = static_cast<int>(
        std::clamp<double>(tolerance_.promise().widestBlock * bell_.sigma, kLeastUsefulSize, kMaxBlockSize));
    /// What the latest check of each tap left of the fit's bound. It spares the check of a fit that will
    /// fail.
    double shareOfBound_ = 0.25;
};

}  // namespace

std::optional<AxisRecipe> findMoments(const Fir& kernel, Bell bell, const Axis& axis, WorkType work,
                                      const Tolerance& tolerance, double toBeat) {
    // Moments are nearly all products, and fixed work cannot fuse one with its addition.
    if (work == WorkType::Fixed) toBeat *= 0.85;
    if (toBeat <= kLeastMomentsCost || tolerance.promise().widestBlock == 0) return std::nullopt;
    return MomentSearch(kernel, bell, axis, work, tolerance).cheapest(toBeat);
}

}  // namespace extb
