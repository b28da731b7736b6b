// The three work types behind one interface: how samples are loaded, weighted and stored.
//
// A Unit is what row kernels handle at a time, a Cell what transposed kernels do. The weight of a pair of
// taps applies to whatever `pair` returns: their mean in fixed work, their sum otherwise.
#pragma once

#include <limits>

#include "core/kernels/loops.hpp"

namespace extb {

template <class Set, class Scalar>
using Vec = typename Set::template Vector<Scalar>;

/// What one vector becomes when its samples are widened to `Scalar`, which is twice their size.
template <class Set, class Scalar>
using Wide = Pack<Vec<Set, Scalar>, Set::kWideVectors>;

/// A cell of as many rows as a vector has bytes, or as a stage can take at once.
template <class Set, class Scalar, int Bytes = static_cast<int>(Vec<Set, Byte>::size)>
using TallCell =
    Pack<Vec<Set, Scalar>, (Bytes < kMaxCellRows ? Bytes : kMaxCellRows) / Vec<Set, Scalar>::size>;

/// Two vectors, if a stage can take their rows at once.
template <class Vector>
using PairedCell = Pack<Vector, (Vector::size > 1 && 2 * Vector::size <= kMaxCellRows) ? 2 : 1>;

template <class InstructionSet>
struct FixedMath {
    using Set = InstructionSet;
    using Work = std::int16_t;
    /// A weight times 2^15. It is mostly negated, because -1 fits in 16 bits and +1 does not; a FIR's taps
    /// say if theirs are. Both halves hold it, because x86 fills a vector with 32-bit values in one load, and
    /// with 16-bit ones needs a shuffle too.
    using Weight = std::int32_t;
    using Vector = Vec<Set, Work>;
    using Unit = Wide<Set, Work>;
    using Cell = Pack<Vector, 1>;
    static constexpr WorkType kType = WorkType::Fixed;
    static constexpr bool kIsUsual = true;  ///< worth more loops, and a longer build

    static EXTB_INLINE Vector splat(Weight weight) { return Set::splatPair(weight); }
    static EXTB_INLINE Vector half() { return Vector(Work{kFixedWeightOne / 2}); }

    template <int N>
    static EXTB_INLINE Pack<Vector, N> pair(const Pack<Vector, N>& a, const Pack<Vector, N>& b) {
        return Pack<Vector, N>::of([&](int i)
                                       EXTB_INLINE_LAMBDA { return Set::average(a.part[i], b.part[i]); });
    }

    template <int N>
    static EXTB_INLINE Pack<Vector, N> product(const Pack<Vector, N>& value, Vector weight) {
        return Pack<Vector, N>::of([&](int i)
                                       EXTB_INLINE_LAMBDA { return Set::mulRound(value.part[i], weight); });
    }

    template <int N>
    static EXTB_INLINE void addProduct(Pack<Vector, N>& sum, const Pack<Vector, N>& value, Vector weight) {
        sum = sum + product(value, weight);
    }

    static EXTB_INLINE Cell loadCell(const Work* from) { return Cell::load(from); }
    static EXTB_INLINE Cell loadCell(const Byte* from) {
        return {{Set::widenToShort(from) << kFixedFractionBits}};
    }
    static EXTB_INLINE Unit load(const Work* from) { return Unit::load(from); }
    static EXTB_INLINE Unit loadPair(const Work* a, const Work* b) { return pair(load(a), load(b)); }

    // Bytes arrive in the set's own lane order; `inOrder` mends that once, in the sum.
    static EXTB_INLINE Unit load(const Byte* from) { return Set::toFixed(from); }
    static EXTB_INLINE Unit loadPair(const Byte* a, const Byte* b) { return Set::meanOfBytes(a, b); }

    template <class In>
    static EXTB_INLINE Unit inOrder(const Unit& sum) {
        if constexpr (std::is_same_v<In, Byte>) {
            return Set::restoreOrder(sum);
        } else {
            return sum;
        }
    }

    static EXTB_INLINE void store(Byte* to, const Unit& value) { Set::storeLevels(to, value); }
    template <int N>
    static EXTB_INLINE void store(Work* to, const Pack<Vector, N>& value) {
        value.store(to);
    }

    // For sums that are negated, as their weights are.
    static EXTB_INLINE void storeSum(Byte* to, const Unit& sum) {
        Set::narrow(to, product(sum, Vector(Work{-kFixedToLevels})));
    }
    template <int N>
    static EXTB_INLINE void storeSum(Work* to, const Pack<Vector, N>& sum) {
        (Pack<Vector, N>::zero() - sum).store(to);
    }
};

/// Float or double work. `Fused` allows fused multiply-adds. 8-bit images do without them, because not every
/// set has them and their bytes must agree.
template <class InstructionSet, class Real, bool Fused>
struct RealMath {
    using Set = InstructionSet;
    using Work = Real;
    using Weight = Real;
    using Vector = Vec<Set, Real>;
    static constexpr bool kIsFloat = std::is_same_v<Real, float>;
    using Unit = std::conditional_t<kIsFloat, Pack<Vector, 1>, Wide<Set, Real>>;
    using Cell = Unit;
    static constexpr WorkType kType = kIsFloat ? WorkType::Float : WorkType::Double;
    static constexpr bool kIsUsual = Fused;

    static EXTB_INLINE Vector splat(Weight weight) { return Vector(weight); }
    static EXTB_INLINE Vector half() { return Vector(Real{0.5}); }

    template <int N>
    static EXTB_INLINE Pack<Vector, N> pair(const Pack<Vector, N>& a, const Pack<Vector, N>& b) {
        return a + b;
    }

    template <int N>
    static EXTB_INLINE Pack<Vector, N> product(const Pack<Vector, N>& value, Vector weight) {
        return value * weight;
    }

    template <int N>
    static EXTB_INLINE void addProduct(Pack<Vector, N>& sum, const Pack<Vector, N>& value, Vector weight) {
        if constexpr (Fused) {
            sum = Pack<Vector, N>::of(
                [&](int i) EXTB_INLINE_LAMBDA { return Set::mulAdd(value.part[i], weight, sum.part[i]); });
        } else {
            sum = sum + value * weight;
        }
    }

    /// `value` as a pivot to subtract. That must be finite, or an infinity would become a NaN. It is kept
    /// within `share` of the largest number.
    template <int N>
    static EXTB_INLINE Pack<Vector, N> asPivot(const Pack<Vector, N>& value, Real share = 0.5) {
        constexpr Real kLargest = std::numeric_limits<Real>::max();
        return value.clamped(Vector(-share * kLargest), Vector(share * kLargest));
    }

    /// Doubled first, so that a finite pivot which has to be clamped is seen to overflow.
    template <int N>
    static EXTB_INLINE Pack<Vector, N> twicePivot(const Pack<Vector, N>& value) {
        return asPivot(value + value, 1);
    }

    template <class In>
    static EXTB_INLINE Unit load(const In* from) {
        if constexpr (std::is_same_v<In, Real>) {
            return Unit::load(from);
        } else if constexpr (std::is_same_v<In, float>) {
            return fromFloats(Floats::load_unaligned(from));
        } else {
            return fromFloats(Set::toFloat(Set::widen(from)));
        }
    }

    template <class In>
    static EXTB_INLINE Cell loadCell(const In* from) {
        return load(from);
    }
    template <class In>
    static EXTB_INLINE Unit loadPair(const In* a, const In* b) {
        if constexpr (std::is_integral_v<In>) {
            return fromFloats(Set::toFloat(Set::widen(a) + Set::widen(b)));
        } else {
            return load(a) + load(b);
        }
    }

    template <class In, class Sum>
    static EXTB_INLINE Sum inOrder(const Sum& sum) {
        return sum;
    }

    template <class Out>
    static EXTB_INLINE void store(Out* to, Unit value) {
        if constexpr (std::is_same_v<Out, Real>) {
            value.store(to);
        } else if constexpr (std::is_same_v<Out, float>) {
            toFloats(value).store_unaligned(to);
        } else {
            // Unsigned halves go up, as in OpenCV. Doubles are rounded before they pass through a float.
            if constexpr (!kIsFloat) {
                EXTB_UNROLL
                for (auto& part : value.part) part = floor(part + Vector(0.5));
            }
            if constexpr (kIsFloat && std::is_unsigned_v<Out>) {
                Set::narrow(to, roundedUp(value));
            } else if constexpr (kIsFloat) {
                Set::narrow(to, Set::toInt(value.part[0]));
            } else {
                // Whole-number taps can have sums past any int.
                Set::narrow(to, Set::toInt(min(max(toFloats(value), Floats(-0x1p16F)), Floats(0x1p16F))));
            }
        }
    }

    /// Of a float unit: its halves go up.
    static EXTB_INLINE auto roundedUp(const Unit& value) {
        return Set::truncate(value.part[0] + Vector(0.5F));
    }

    template <class Out>
    static EXTB_INLINE void storeSum(Out* to, const Unit& sum) {
        store(to, sum);
    }

    using Floats = Vec<Set, float>;

    static EXTB_INLINE Unit fromFloats(Floats value) {
        if constexpr (kIsFloat) {
            return {{value}};
        } else {
            return Set::toDouble(value);
        }
    }

    static EXTB_INLINE Floats toFloats(const Unit& value) {
        if constexpr (kIsFloat) {
            return value.part[0];
        } else {
            return Set::toFloat(value);
        }
    }
};

/// Side by side.
template <class Math, class Out, int N>
EXTB_INLINE void storeUnits(Out* to, const typename Math::Unit (&units)[N]) {
    constexpr Index kLanes = Math::Unit::kLanes;
    if constexpr (Math::kType == WorkType::Float && std::is_same_v<Out, Byte> && N % 4 == 0) {
        using Four = Pack<Vec<typename Math::Set, std::int32_t>, 4>;
        EXTB_UNROLL
        for (int i = 0; i < N; i += 4) {
            Math::Set::narrowFour(to + i * kLanes, Four::of([&](int k) EXTB_INLINE_LAMBDA {
                                      return Math::roundedUp(units[i + k]);
                                  }));
        }
    } else {
        EXTB_UNROLL
        for (int i = 0; i < N; ++i) Math::store(to + i * kLanes, units[i]);
    }
}

template <class Math>
constexpr bool needsSubtotals(int pairs) {
    return Math::kType == WorkType::Float && beginsSubtotal(pairs, 0);
}

template <class Set>
using DoubleMath = RealMath<Set, double, false>;

}  // namespace extb
