// FIRs of a length that is known when compiling, so that their weights and addresses stay in registers. They
// give the bytes of the loops in fir.hpp.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

/// The most taps of fixed work that have a loop of their own along a row.
constexpr int kShortTaps = 9;

template <class Math, int Count>
class ShortFir {
public:
    static constexpr int kTerms = (Count + 1) / 2;

    explicit EXTB_INLINE ShortFir(const void* weights) {
        EXTB_UNROLL
        for (int t = 0; t < kTerms; ++t) {
            weights_[t] = Math::splat(static_cast<const typename Math::Weight*>(weights)[t]);
        }
    }

    /// `pair(a, b)` and `single(a)` give the samples of those taps.
    template <class Pair, class Single>
    EXTB_INLINE auto sum(const Pair& pair, const Single& single) const {
        auto result = Math::product(pair(0, Count - 1), weights_[0]);
        EXTB_UNROLL
        for (int t = 1; t < kTerms; ++t) {
            Math::addProduct(result, 2 * t + 1 < Count ? pair(t, Count - 1 - t) : single(t), weights_[t]);
        }
        return result;
    }

    /// Of `value(0)`, `value(1)` and so on.
    template <class Value>
    EXTB_INLINE auto sumOf(const Value& value) const {
        return sum([&](int a, int b) EXTB_INLINE_LAMBDA { return Math::pair(value(a), value(b)); }, value);
    }

    /// Of the units at `at(0)`, `at(1)` and so on.
    template <class At>
    EXTB_INLINE auto sumAt(const At& at) const {
        return sum([&](int a, int b) EXTB_INLINE_LAMBDA { return Math::loadPair(at(a), at(b)); },
                   [&](int a) EXTB_INLINE_LAMBDA { return Math::load(at(a)); });
    }

private:
    typename Math::Vector weights_[kTerms];
};

/// Makes one row of fixed work.
template <class Math, int Count>
void sumFewByteRows(const Byte* const* rows, const FirTaps& taps, Byte* out, Index width) {
    const ShortFir<Math, Count> fir(taps.weights);
    const bool isNegated = taps.isNegated;
    const Byte* in[Count];
    EXTB_UNROLL
    for (int t = 0; t < Count; ++t) in[t] = rows[t];
    forEachUnit<typename Math::Unit>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
        prefetch(in[Count - 1] + x, kAheadInOneRow);  // the row that is not yet in any cache
        auto sum = fir.sumAt([&](int t) EXTB_INLINE_LAMBDA { return in[t] + x; });
        if (isNegated) sum = Math::Unit::zero() - sum;
        Math::template inOrder<Byte>(sum).store(reinterpret_cast<typename Math::Work*>(out) + x);
    });
}

/// Along a row of fixed work, which is at least kShortStepUnits long.
template <class Math, class Out, int Count>
void sumFewOfRow(const Byte* row, Index pixelBytes, const void* weights, Byte* out, Index width) {
    using Set = typename Math::Set;
    using Work = typename Math::Work;
    using Unit = typename Math::Unit;
    constexpr int kUnits = kShortStepUnits<Set>;
    const ShortFir<Math, Count> fir(weights);
    const Work* in[Count];
    EXTB_UNROLL
    for (int t = 0; t < Count; ++t) in[t] = reinterpret_cast<const Work*>(row + t * pixelBytes);
    Out* to[] = {reinterpret_cast<Out*>(out)};
    const auto step = [&](Index x) EXTB_INLINE_LAMBDA {
        prefetch(to[0] + x, kAheadInOutput);
        EXTB_UNROLL
        for (int k = 0; k < kUnits; ++k, x += Unit::kLanes) {
            Math::store(to[0] + x, fir.sumAt([&](int t) EXTB_INLINE_LAMBDA { return in[t] + x; }));
        }
    };
    forEachStep<Set, kUnits * Unit::kLanes>(width, step, in, to);
}

}  // namespace extb
