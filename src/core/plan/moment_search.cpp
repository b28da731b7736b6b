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
constexpr double kRimShare = 0.25;
/// The part of any error that rounding may take. The rest would need too high an order.
constexpr double kRoundingShare = 0.8;
/// The roundings of more blocks' means cancel well enough.
constexpr int kFewBlocks = 6;
/// Smaller blocks of floats are hardly faster than the direct FIR.
constexpr int kLeastUsefulSize = 8;

/// For each order, the most samples that it is expected to fit. It spares most fits; no promise rests on it.
class LongestRuns {
public:
    /// `excess(order, sigmas)` is the next derivative over the error that is allowed.
    template <class Excess>
    LongestRuns(double sigma, int mostOrder, const Excess& excess) {
        double factorial = 1;
        for (int order = 2; order <= mostOrder; ++order) {
            // Chebyshev's bound for each unit of that derivative is 2 (sigmas / 4)^order / order!.
            factorial *= order;
            const auto longest = [&](double sigmas) {
                return 4 * std::pow(factorial / (2 * excess(order, sigmas)), 1.0 / order);
            };
            const double first = longest(0);
            lengths_[order] = sigma * longest(std::sqrt(first * longest(first)));
        }
    }

    /// The least for `length` samples; past kMaxMoments if there is none. As many moments as samples
    /// leave nothing out.
    int orderFor(int length) const {
        int order = 2;
        while (order <= kMaxMoments && order < length && lengths_[order] < length) ++order;
        return order;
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
    Derivatives(const Fir& kernel, Bell bell, int mostOrder)
        : cut(static_cast<double>(-kernel.first) / bell.sigma) {
        constexpr int kSamples = 8;
        for (int i = 0; i < kSamples; ++i) {
            const ByOrder sizes = at(cut * (i + 0.5) / kSamples, bell.order, mostOrder);
            for (int order = 0; order <= mostOrder; ++order) means[order] += sizes[order];
        }
        atCut = at(cut, bell.order, mostOrder);
        weightAtCut = atCut[0] * kSamples / (2 * cut * means[0]);
        for (int order = mostOrder; order >= 0; --order) {
            means[order] /= means[0];
            atCut[order] /= atCut[0];
        }
    }

    static ByOrder at(double x, int first, int mostOrder) {
        ByOrder sizes{};
        double previous = 0;
        double value = std::exp(-0.5 * x * x);
        for (int n = 0; n <= first + mostOrder; ++n) {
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
    return oneRounding(work) * (work == WorkType::Fixed ? 0.5 * (form.size + (blocks + 3) * form.order)
                                                        : 0.25 * form.size + 0.1 * blocks + 10);
}

bool fitsFixedWork(const BlockMoments& form) {
    const auto fits = [](const std::vector<double>& weights, double limit) {
        return std::all_of(weights.begin(), weights.end(),
                           [limit](double weight) { return std::abs(weight) < limit; });
    };
    bool curveFits = true;
    for (std::size_t i = 0; i < form.curve.size(); ++i) {
        curveFits &= i % form.order == 0 || std::abs(form.curve[i]) < 1;  // the constant term is not weighed
    }
    // Some are doubled; see MomentTaps.
    return fits(form.toMoments, 0.5) && fits(form.toCurve, 0.5) && curveFits && fits(form.toRim, 1) &&
           fits(form.fromRim, 1);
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
          mostOrder_(work == WorkType::Fixed ? kMaxFixedMoments : kMaxMoments),
          sizes_(kernel, bell, mostOrder_),
          // The factors err on the side of hope: a fit that fails costs time once, and one too fine at each
          // pixel.
          blocks_(bell.sigma, mostOrder_, [&](int order, double sigmas) {
              const double spread = 1 + sizes_.cut * sigmas;  // from the cut inwards the taps grow
              return std::max(
                  (checksEachTap() ? 0.25 : 1.2) * sizes_.means[order] * (1 + sigmas) / tolerance.total(),
                  2 * sizes_.atCut[order] * spread * spread / tolerance.ofTap());
          }) {}

    std::optional<AxisRecipe> cheapest(double toBeat) {
        constexpr int kMostFits = 30;  // a search that has failed this often will hardly succeed
        std::optional<AxisRecipe> best;
        for (int fits = 0; fits < kMostFits; ++fits) {
            const std::optional<BlockMoments> candidate = nextCandidate(toBeat);
            if (!candidate) break;
            std::optional<AxisRecipe> stages = fit(*candidate);
            if (!stages) continue;
            const bool isAsExpected = stages->moments()->rimOrder == candidate->rimOrder;
            if (const double cost = costOf(*stages, axis_.inside()); cost < toBeat) {
                toBeat = cost;
                best = std::move(stages);
            }
            if (isAsExpected) break;
        }
        return best;
    }

private:
    /// A fit knows neither the rounded weights of fixed work, nor how renormalising magnifies its error.
    bool mustCheckEachTap() const { return work_ == WorkType::Fixed || axis_.border == Border::Renormalize; }
    /// Comparing each tap of each output also gives a tighter bound, but for a long kernel it is slow.
    bool checksEachTap() const {
        return mustCheckEachTap() || (!tolerance_.isFaithful() && kernel_.size() <= kLongForMoments);
    }

    /// What the fit's own bounds may come to.
    MomentFit::Errors allowed(double share) const {
        return {share * tolerance_.total() / (checksEachTap() ? 0.5 : 1), share * tolerance_.ofTap()};
    }

    /// With more running sums, a rim costs less tap by tap.
    int mostRimOrder(const BlockMoments& form) const {
        const Index most = productsOfDirectRims(form) / productsOfRimSum(form);
        return static_cast<int>(
            std::min<Index>(most, work_ == WorkType::Double ? kMaxMoments : kMaxNarrowRimOrder));
    }

    /// The running sums that a rim is expected to need: Chebyshev's bound for the exponential that its tilt
    /// leaves, which is steepest for the rims of middling length.
    int rimOrderFor(const BlockMoments& form) const {
        const double length = static_cast<double>(form.rimLength()) / bell_.sigma;
        const double middling = kTiltedFor * form.size + static_cast<double>(form.shared());
        const double rate = std::pow(middling / (4 * bell_.sigma), 2);
        const double weight =
            std::min(sizes_.weightAtCut * length * std::exp(0.25 * sizes_.cut * length), 1.0);
        double excess = 2 * std::max(weight / allowed(kRimShare).summed, 1 / allowed(kRoundingShare).ofTap);
        int order = 0;
        do {
            excess *= rate / ++order;
        } while (order < kMaxMoments &&
                 (excess > 1 || (tooLongRims_[order] > 0 && length >= tooLongRims_[order])));
        return order;
    }

    std::optional<BlockMoments> nextCandidate(double toBeat) const {
        const Index radius = -kernel_.first;
        // Fixed work cannot hold the weight of a lone block.
        const Index largest =
            std::min<Index>(largestSize_, (2 * radius + 2) / (work_ == WorkType::Fixed ? 3 : 2));
        std::optional<BlockMoments> best;
        for (int size = 4; size <= largest; size += 2) {
            BlockMoments form{radius, size, blocks_.orderFor(size)};
            if (kernel_.isOdd) form.order += form.order % 2;
            if (form.order > mostOrder_) break;
            form.keepsRemainders =
                work_ == WorkType::Float && tolerance_.needsPivots() && form.blocks() <= kFewBlocks;
            form.rimOrder = rimOrderFor(form);
            if (form.rimOrder > mostRimOrder(form)) form.rimOrder = 0;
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
        MomentFit fit = fitMoments(kernel_, bell_, candidate,
                                   {isFixed ? 0 : ofRounding * oneRounding(work_),
                                    {allowed(kRimShare).summed, allowed(kRoundingShare).ofTap},
                                    mostRimOrder(candidate)});
        if (fit.form.rimOrder != candidate.rimOrder) {
            tooLongRims_[candidate.rimOrder] =
                0.95 * static_cast<double>(candidate.rimLength()) / bell_.sigma;
        }
        if (isFixed) rulesOf(fit.form).roundToFixed(fit.form);
        const bool fitsWork = !isFixed || fitsFixedWork(fit.form);
        AxisRecipe stages{axis_, std::move(fit.form)};
        const Rounding roundings = roundingOf(stages, work_);
        if (const double share = tolerance_.flatRounding() / roundings.onFlatImage; share < 1) {
            // Only smaller blocks mend that, and it falls with about the root of their size.
            largestSize_ = static_cast<int>(candidate.size * share * share);
            return std::nullopt;
        }
        const double rounding = roundings.onAnyImage;
        const double rounded = tolerance_.counted(rounding);

        // Half of the summed error shows on the worst image, and as much again if the middle block has to
        // make up for all of it.
        const double summed = fit.ofBlocks.summed + fit.ofRims.summed;
        const bool isBoundEnough = summed + rounded <= tolerance_.total() && !mustCheckEachTap();
        const bool checks = checksEachTap() && !isBoundEnough;
        double error = summed * (checks ? shareOfBound_ : 1);
        if (checks && error + rounded <= tolerance_.total()) {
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
        if (!fitsWork || ofRimTap > 1 || candidate.order == candidate.size ||
            fit.tapRounding > kRoundingShare * tolerance_.ofTap() ||
            rounded > kRoundingShare * tolerance_.total()) {
            largestSize_ = candidate.size * 9 / 10;
        } else {
            const double ofSums = (error + rounded) / tolerance_.total();
            blocks_.correct(candidate.order, candidate.size, std::max({1.0, ofBlockTap, ofSums}));
        }
        return std::nullopt;
    }

    const Fir& kernel_;
    Bell bell_;
    const Axis& axis_;
    WorkType work_;
    const Tolerance& tolerance_;
    int mostOrder_;
    Derivatives sizes_;
    LongestRuns blocks_;
    ByOrder tooLongRims_{};  ///< in sigmas, once an order has failed
    /// The stage after it keeps as many rows, so only a kernel of very many blocks gets the largest.
    int largestSize_ = static_cast<int>(
        std::clamp<double>(tolerance_.promise().widestBlock * bell_.sigma, kLeastUsefulSize,
                           kernel_.size() > Index{64} * kMaxBlockSize ? kMaxBlockSize : kMaxBlockSize / 2));
    /// What the latest check of each tap left of the fit's bound. It spares the check of a fit that will
    /// fail.
    double shareOfBound_ = 0.25;
};

}  // namespace

std::optional<AxisRecipe> findMoments(const Fir& kernel, Bell bell, const Axis& axis, WorkType work,
                                      const Tolerance& tolerance, double toBeat) {
    // Moments are nearly all products, and fixed work cannot fuse one with its addition.
    if (work == WorkType::Fixed) toBeat *= 0.85;
    if (kernel.terms() <= Tolerance::kShortFirTerms || toBeat <= kLeastMomentsCost ||
        tolerance.promise().widestBlock == 0) {
        return std::nullopt;
    }
    // A float must hold the weights of the outermost taps, and those of the higher moments are lighter still.
    constexpr double kMargin = 1e7;
    if (work == WorkType::Float && tolerance.isFaithful() &&
        isFaint(kernel.taps.front() * std::pow(bell.sigma, -bell.order) / kMargin)) {
        return std::nullopt;
    }
    return MomentSearch(kernel, bell, axis, work, tolerance).cheapest(toBeat);
}

}  // namespace extb
