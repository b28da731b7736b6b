// What the loops of block moments share. They run down rows, a strip of columns at a time. A strip is two
// vectors wide, which share each weight and address.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

/// The sums that registers have room for, beside two mirror images and a weight. More take more passes.
constexpr int kMostStripSums = 5;

/// Of the pass that begins at `first`. Only the second of two full passes begins at an odd one.
static constexpr int sumsOfPass(int first, int end) {
    return end - first <= kMostStripSums       ? end - first
           : end - first == 2 * kMostStripSums ? kMostStripSums
                                               : 4;
}

/// Calls `pass(first, count)` for shares of [first, end); `count` is a compile-time constant.
template <int Least, class Pass>
EXTB_INLINE void inPasses(int first, int end, const Pass& pass) {
    while (first < end) {
        const int count = sumsOfPass(first, end);
        withCount<kMostStripSums, Least>(count,
                                         [&](auto constant) EXTB_INLINE_LAMBDA { pass(first, constant); });
        first += count;
    }
}

/// The same, where `first` is one too.
template <int Least, int First, int End, class Pass>
EXTB_INLINE void inPasses(Constant<First> first, Constant<End> end, const Pass& pass) {
    if constexpr (First < End) {
        pass(first, Constant<sumsOfPass(First, End)>());
        inPasses<Least>(Constant<First + sumsOfPass(First, End)>(), end, pass);
    }
}

/// One strip of each of some rows.
template <class Math, class In>
struct StripRows {
    using Strip = PairedCell<typename Math::Vector>;

    const Byte* const* first;
    Index offset;

    EXTB_INLINE const In* at(Index i) const { return reinterpret_cast<const In*>(first[i] + offset); }
    EXTB_INLINE void prefetchRow(Index i) const { prefetch(at(i), kAheadInManyRows); }
    EXTB_INLINE Strip operator()(Index i) const {
        using Cell = typename Math::Cell;
        if constexpr (std::is_same_v<Strip, Cell>) {
            return Math::loadCell(at(i));
        } else {
            return {{Math::loadCell(at(i)).part[0], Math::loadCell(at(i) + Cell::kLanes).part[0]}};
        }
    }
};

template <class Math>
struct Strips {
    using Weight = typename Math::Weight;
    using Strip = PairedCell<typename Math::Vector>;

    static EXTB_INLINE const Weight* weightsOf(const void* weights) {
        return static_cast<const Weight*>(weights);
    }

    template <class T>
    static EXTB_INLINE void move(T*& address, Index count) {
        address = pinned(address + count);
    }

    template <int Count>
    static EXTB_INLINE void clear(Strip (&sums)[Count]) {
        EXTB_UNROLL
        for (Strip& sum : sums) sum = Strip::zero();
    }

    /// Adds `value` by its weight to every `Step`-th sum from `First` on.
    template <int First = 0, int Step = 1, int Count>
    static EXTB_INLINE void spread(const Strip& value, const Weight* weights, Strip (&sums)[Count]) {
        EXTB_UNROLL
        for (int i = First; i < Count; i += Step) Math::addProduct(sums[i], value, Math::splat(weights[i]));
    }

    /// Of two mirror images. Unlike their sum, their mean less a pivot cannot overflow.
    struct Folded {
        EXTB_INLINE Folded(const Strip& pivot, const Strip& later, const Strip& earlier)
            : difference(later - earlier), mean(earlier - pivot) {
            Math::addProduct(mean, difference, Math::half());
        }

        /// Adds the mean to every other sum from `Even` on, and the difference to the rest.
        template <int Even, int Count>
        EXTB_INLINE void addTo(Strip (&sums)[Count], const Weight* weights) const {
            spread<1 - Even, 2>(difference, weights, sums);
            spread<Even, 2>(mean, weights, sums);
        }

        Strip difference;
        Strip mean;
    };
};

}  // namespace extb
