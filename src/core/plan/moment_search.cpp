#include <array>
#include <cmath>
#include <utility>

#include "core/plan/bell_curve.hpp"
#include "core/plan/candidates.hpp"
#include "core/plan/given_taps.hpp"
#include "core/plan/moment_fit.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"
#include "core/plan/tap_curve.hpp"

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
    LongestRuns(const KernelCurve& curve, int mostOrder, FitErrors allowed) {
        for (int order = 2; order <= mostOrder; ++order) lengths_[order] = curve.longestBlock(order, allowed);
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
        const double longest = std::min(static_cast<double>(length - 1),
                                        static_cast<double>(length) * std::pow(excess, -1.0 / (order + 1)));
        for (int lower = 2; lower <= order; ++lower) lengths_[lower] = std::min(lengths_[lower], longest);
    }

private:
    ByOrder lengths_{};
};

int mostOrderIn(WorkType work) {
    return work == WorkType::Fixed ? kMaxFixedMoments : kMaxMoments;
}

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
    return fits(form.toMoments, 0.5) && fits(form.toCurve, 0.5) && curveFits && fits(form.rim.in, 1) &&
           fits(form.rim.out, 1);
}

/// Fits the cheapest sizes and orders that are expected to do, and learns from each failure.
class MomentSearch {
public:
    MomentSearch(const Fir& kernel, const KernelCurve& curve, const Axis& axis, WorkType work,
                 const Tolerance& tolerance, double widestBlock)
        : kernel_(kernel),
          curve_(curve),
          axis_(axis),
          work_(work),
          tolerance_(tolerance),
          blocks_(curve, mostOrderIn(work),
                  {tolerance.total() / (checksEachTap() ? 0.25 : 1.2), tolerance.ofTap()}),
          // The stage after it keeps as many rows, so only a kernel of very many blocks gets the largest.
          largestSize_(static_cast<int>(std::clamp<double>(
              widestBlock, kLeastUsefulSize,
              kernel.size() > Index{64} * kMaxBlockSize ? kMaxBlockSize : kMaxBlockSize / 2))) {}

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
        return mustCheckEachTap() ||
               (!tolerance_.isFaithful() && !kernel_.isAsymmetric && kernel_.size() <= kLongForMoments);
    }

    /// What the fit's own bounds may come to.
    FitErrors allowed(double share) const {
        return {share * std::min(tolerance_.total() / (checksEachTap() ? 0.5 : 1), mostForMiddle_),
                share * tolerance_.ofTap()};
    }

    /// With more running sums, a rim costs less tap by tap.
    int mostRimOrder(const BlockMoments& form) const {
        const Index most = productsOfDirectRims(form) / productsOfRimSum(form);
        return static_cast<int>(
            std::min<Index>(most, work_ == WorkType::Double ? kMaxMoments : kMaxNarrowRimOrder));
    }

    /// Rounding has the tails' share of a tap, however close the fit must be.
    double shareOfRounding() const { return tolerance_.promise().shareOfTap / kShareOfTail; }

    MomentFit::Terms termsFor(const BlockMoments& form) const {
        // Fixed work rounds by as much whatever the values, and keeps its results from below zero itself.
        return {work_ == WorkType::Fixed ? 0 : shareOfRounding() * oneRounding(work_),
                {allowed(kRimShare).summed, allowed(kRoundingShare).ofTap},
                mostRimOrder(form)};
    }

    /// The running sums that a rim is expected to need, or 0 if it is better summed tap by tap.
    int rimOrderFor(const BlockMoments& form, const MomentFit::Terms& terms) const {
        int order = curve_.rimOrderFor(form, terms.ofRims, terms.rounding);
        while (order < kMaxMoments && tooLongRims_[order] > 0 &&
               static_cast<double>(form.rimLength()) >= tooLongRims_[order]) {
            ++order;
        }
        return order > terms.mostRimOrder ? 0 : order;
    }

    std::optional<BlockMoments> nextCandidate(double toBeat) const {
        // Fixed work cannot hold the weight of a lone block.
        const Index largest =
            std::min<Index>(largestSize_, (kernel_.size() + 1) / (work_ == WorkType::Fixed ? 3 : 2));
        std::optional<BlockMoments> best;
        for (int size = 4; size <= largest; size += 2) {
            BlockMoments form{kernel_.offsets(), size, blocks_.orderFor(size)};
            form.isOdd = kernel_.isOdd;
            form.isAsymmetric = kernel_.isAsymmetric;
            if (form.isOdd || form.isAsymmetric) form.order += form.order % 2;
            if (form.order > mostOrderIn(work_)) break;
            form.keepsRemainders =
                work_ == WorkType::Float && tolerance_.needsPivots() && form.blocks() <= kFewBlocks;
            const MomentFit::Terms terms = termsFor(form);
            if (tolerance_.counted(leastRounding(form, work_)) > kRoundingShare * tolerance_.total() ||
                curve_.drownsLightTaps(form, allowed(kRoundingShare), terms.rounding)) {
                continue;
            }
            form.rimOrder = rimOrderFor(form, terms);
            const double cost = rulesOf(form).cost(form, axis_, axis_.inside());
            if (cost >= toBeat) continue;
            toBeat = cost;
            best = form;
        }
        return best;
    }

    std::optional<AxisRecipe> fit(const BlockMoments& candidate) {
        const bool isFixed = work_ == WorkType::Fixed;
        MomentFit fit = fitMoments(kernel_, curve_, candidate, termsFor(candidate));
        if (fit.form.rimOrder != candidate.rimOrder) {
            tooLongRims_[candidate.rimOrder] = 0.95 * static_cast<double>(candidate.rimLength());
        }
        if (isFixed) rulesOf(fit.form).roundToFixed(fit.form);
        const bool fitsWork = !isFixed || fitsFixedWork(fit.form);
        AxisRecipe stages{axis_, std::move(fit.form)};
        const Rounding roundings = roundingOf(stages, work_);
        if (roundings.onFlatImage > tolerance_.flatRounding()) {
            const double share = tolerance_.flatRounding() / roundings.onFlatImage;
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
        const double ofMiddle =
            isFixed ? 0 : (summed - fit.cancelled + shareOfRounding() * rounding) / fit.ofMiddle;
        const double ofBlockTap = (fit.ofBlocks.ofTap + ofMiddle) / tolerance_.ofTap();
        const double ofRimTap = fit.ofRims.ofTap / tolerance_.ofTap();
        if (fitsWork && ofBlockTap <= 1 && ofRimTap <= 1 && tolerance_.admits(stages, work_, error)) {
            return stages;
        }

        // The middle block's own taps are light where a kernel passes through zero there.
        if (!isFixed) mostForMiddle_ = tolerance_.ofTap() * fit.ofMiddle;
        if (!fitsWork || ofRimTap > 1 || candidate.order == candidate.size ||
            fit.tapRounding > kRoundingShare * tolerance_.ofTap() ||
            rounded > kRoundingShare * tolerance_.total()) {
            largestSize_ = candidate.size * 9 / 10;  // no order mends rounding
        } else {
            const double ofSums = (error + rounded) / tolerance_.total();
            blocks_.correct(candidate.order, candidate.size, std::max({1.0, ofBlockTap, ofSums}));
        }
        return std::nullopt;
    }

    const Fir& kernel_;
    const KernelCurve& curve_;
    const Axis& axis_;
    WorkType work_;
    const Tolerance& tolerance_;
    LongestRuns blocks_;
    ByOrder tooLongRims_{};  ///< in samples, once an order has failed
    int largestSize_;
    double mostForMiddle_ = HUGE_VAL;  ///< of the summed error, which the middle block makes up for
    /// What the latest check of each tap left of the fit's bound. It spares the check of a fit that will
    /// fail.
    double shareOfBound_ = 0.25;
};

}  // namespace

std::optional<AxisRecipe> findMoments(const Fir& kernel, std::optional<Bell> bell, const Axis& axis,
                                      WorkType work, const Tolerance& tolerance, double toBeat) {
    // Moments are nearly all products, and fixed work cannot fuse one with its addition.
    if (work == WorkType::Fixed) toBeat *= 0.85;
    if (kernel.terms() <= Tolerance::kShortFirTerms || toBeat <= kLeastMomentsCost ||
        tolerance.promise().widestBlock == 0) {
        return std::nullopt;
    }
    if (!bell) {
        // Without a promise for each tap, only a blur's must keep their sign.
        const TapCurve curve(kernel, mostOrderIn(work),
                             tolerance.isFaithful() || kernel.isBlur() ? kLeastTapWeight : 1);
        return MomentSearch(kernel, curve, axis, work, tolerance, HUGE_VAL).cheapest(toBeat);
    }
    // A float must hold the weights of the outermost taps, and those of the higher moments are lighter still.
    constexpr double kMargin = 1e7;
    if (work == WorkType::Float && tolerance.isFaithful() &&
        isFaint(kernel.taps.front() * std::pow(bell->sigma, -bell->order) / kMargin)) {
        return std::nullopt;
    }
    const BellCurve curve(kernel, *bell, mostOrderIn(work));
    return MomentSearch(kernel, curve, axis, work, tolerance, tolerance.promise().widestBlock * bell->sigma)
        .cheapest(toBeat);
}

}  // namespace extb
