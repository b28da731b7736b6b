// The order in which the kernels add a FIR's terms, on which their rounding depends.
#pragma once

#include <type_traits>

#include "core/base/axis_forms.hpp"
#include "core/base/formats.hpp"

namespace extb {

/// What `fir` makes of a row of ones, in `Real` arithmetic. `seen` gets the result of each addition.
template <class Real, class Seen>
Real sumOfOnes(const Fir& fir, const Seen& seen) {
    const Index pairs = fir.size() / 2;
    const auto add = [&](Real& sum, Real term) { seen(sum += term); };
    const auto addPairs = [&](Real& sum, Span terms) {
        for (Index t = terms.begin; t < terms.end; ++t) add(sum, 2 * static_cast<Real>(fir.taps[t]));
    };
    Real sum = 0;
    Index first = 0;
    for (; std::is_same_v<Real, float> && pairs - first > 2 * kSubtotalTerms; first += kSubtotalTerms) {
        Real subtotal = 0;
        addPairs(subtotal, {first, first + kSubtotalTerms});
        add(sum, subtotal);
    }
    addPairs(sum, {first, pairs});
    if (fir.size() % 2 != 0) add(sum, static_cast<Real>(fir.taps[pairs]));
    return sum;
}

}  // namespace extb
