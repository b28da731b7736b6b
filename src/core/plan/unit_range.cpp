#include "core/plan/unit_range.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "core/plan/sum_order.hpp"

namespace extb {
namespace {

/// Takes from `heaviest` until `sum()` is at most 1. It counts `times` in that sum.
template <class Real, class Sum>
void lighten(double& heaviest, int times, const Sum& sum) {
    for (Real total = sum(); total > 1; total = sum()) {
        const auto weight = static_cast<Real>(heaviest);
        heaviest =
            std::min(weight - (total - 1) / static_cast<Real>(2 * times), std::nextafter(weight, Real{0}));
    }
}

template <class Real>
void lighten(Fir& fir) {
    const auto half = fir.taps.rend() - fir.terms();  // from the middle outwards
    const Index heaviest = fir.taps.rend() - 1 - std::max_element(half, fir.taps.rend());
    const Index mirrored = fir.size() - 1 - heaviest;
    lighten<Real>(fir.taps[heaviest], heaviest == mirrored ? 1 : 2,
                  [&] { return sumOfOnes<Real>(fir, [](Real /*partial*/) {}); });
    fir.taps[mirrored] = fir.taps[heaviest];
}

template <class Real>
void lighten(Interpolation& blend) {
    for (auto first = blend.weights.begin(); first != blend.weights.end(); first += blend.inputs) {
        const auto last = first + blend.inputs;
        lighten<Real>(*std::max_element(first, last), 1, [&] {
            return std::accumulate(first, last, Real{0},
                                   [](Real sum, double weight) { return sum + static_cast<Real>(weight); });
        });
    }
}

template <class Real>
void lighten(AxisForm& form) {
    match(
        form, [](Fir& fir) { lighten<Real>(fir); },
        [](CoarseGrid& grid) {
            for (Fir& fir : grid.firs) lighten<Real>(fir);
            lighten<Real>(grid.interpolation);
        },
        [](BlockMoments& /*moments*/) {},  // they sum differences
        [](Chain& chain) {
            // Block sums are doubles, whose excess a float cannot hold. Their order changes with the
            // position, so the worst case is allowed for.
            for (int k = 0; std::is_same_v<Real, double> && k < chain.boxes.count; ++k) {
                chain.boxes.scale[k] *=
                    1 - (chain.boxes.delay[k] + 8) * std::numeric_limits<double>::epsilon() / 2;
            }
        });
}

}  // namespace

void keepWithinOne(AxisForm& form, WorkType work) {
    work == WorkType::Float ? lighten<float>(form) : lighten<double>(form);
}

void keepWithinOne(Interpolation& blend, WorkType work) {
    work == WorkType::Float ? lighten<float>(blend) : lighten<double>(blend);
}

}  // namespace extb
