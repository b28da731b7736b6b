// The FIRs of integer work, for 8-bit images and weights in 256ths. Nothing is rounded before the end:
//
//     bytes --vertical--> 16 bits, in 256ths of a level --horizontal--> 32 bits, in 65536ths --> bytes
//
// The 16 bits count from the middle of the range, because x86 multiplies them as signed numbers.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Set>
struct IntegerFir {
    using Shorts = Vec<Set, std::int16_t>;
    using Ints = Vec<Set, std::int32_t>;
    using Unit = Wide<Set, std::int16_t>;
    using Sums = Wide<Set, std::int32_t>;

    static void vertical(const Byte* const* rows, int stride, const FirTaps taps, Byte* const* out,
                         int outputs, Index width) {
        if (taps.count <= kFewTerms && width >= kShortStep) {
            return withCount<kFewTerms>(taps.count, [&](auto count) {
                for (Index i = 0; i < outputs; ++i) {
                    sumFewColumns<decltype(count)::value>(rows + i * stride, taps,
                                                          reinterpret_cast<std::int16_t*>(out[i]), width);
                }
            });
        }
        forEachBurst<FixedMath<Set>, false>(width, [&](Index x, auto units) EXTB_INLINE_LAMBDA {
            for (Index i = 0; i < outputs; ++i) {
                const Byte* const* window = rows + i * stride;
                prefetchBurst<Unit, decltype(units)::value, Byte>(window[taps.last], x, kAheadInOneRow);
                sumColumns<decltype(units)::value>(window, taps, x,
                                                   reinterpret_cast<std::int16_t*>(out[i]) + x);
            }
        });
    }

    static void horizontal(const Byte* row, Index pixelBytes, FirTaps taps, Byte* out, Index width) {
        if (termsOf(taps)[taps.count - 1].inEachShort == 0) --taps.count;
        // The sums start with what the count from the middle leaves out, and with the half that rounds them.
        std::int32_t start = 1 << (kResultBits - 1);
        for (int t = 0; t < taps.count; ++t) {
            start += 2 * (termsOf(taps)[t].inEachShort & 0xFFFF) * kIntegerMiddle;
        }
        const Index pixelSamples = pixelBytes / Index{sizeof(std::int16_t)};
        if (taps.count <= kFewTerms && width >= kShortStep) {
            return withCount<kFewTerms>(taps.count, [&](auto count) {
                sumFewOfRow<decltype(count)::value>(reinterpret_cast<const std::int16_t*>(row), pixelSamples,
                                                    taps, start, out, width);
            });
        }
        forEachBurst<FixedMath<Set>, false>(width, [&](Index x, auto units) EXTB_INLINE_LAMBDA {
            prefetchBurst<Unit, decltype(units)::value, Byte>(out, x, kAheadInOutput);
            sumRow<decltype(units)::value>(reinterpret_cast<const std::int16_t*>(row) + x, pixelSamples, taps,
                                           start, out + x);
        });
    }

private:
    static constexpr int kResultBits = 16;
    /// Up to ksize 9, the terms' addresses and weights stay in registers.
    static constexpr int kFewTerms = 5;
    static constexpr Index kShortStep = kShortStepUnits<Set> * Unit::kLanes;

    static EXTB_INLINE const IntegerTerm* termsOf(const FirTaps& taps) {
        return static_cast<const IntegerTerm*>(taps.weights);
    }

    template <int Terms>
    static void sumFewColumns(const Byte* const* rows, const FirTaps& taps, std::int16_t* out, Index width) {
        const Byte* above[Terms];
        const Byte* below[Terms];
        Shorts weights[Terms];
        EXTB_UNROLL
        for (int t = 0; t < Terms; ++t) {
            const IntegerTerm term = termsOf(taps)[t];
            above[t] = rows[term.offset];
            below[t] = rows[taps.last - term.offset];
            weights[t] = Set::splatPair(term.inEachByte);
        }
        std::int16_t* to[] = {out};
        const auto step = [&](Index x) EXTB_INLINE_LAMBDA {
            prefetch(below[0] + x, kAheadInOneRow);  // the row that is not yet in any cache
            EXTB_UNROLL
            for (int k = 0; k < kShortStepUnits<Set>; ++k, x += Unit::kLanes) {
                Unit sum = Unit::all(Shorts(std::int16_t{-kIntegerMiddle}));
                EXTB_UNROLL
                for (int t = 0; t < Terms; ++t) {
                    sum = sum + Set::weighBytes(above[t] + x, below[t] + x, weights[t]);
                }
                Set::restoreOrder(sum).store(to[0] + x);
            }
        };
        forEachStep<Set, kShortStep>(width, step, above, below, to);
    }

    template <int Terms>
    static void sumFewOfRow(const std::int16_t* row, Index pixelSamples, const FirTaps& taps,
                            std::int32_t start, Byte* out, Index width) {
        const std::int16_t* left[Terms];
        const std::int16_t* right[Terms];
        Shorts weights[Terms];
        EXTB_UNROLL
        for (int t = 0; t < Terms; ++t) {
            const IntegerTerm term = termsOf(taps)[t];
            left[t] = row + term.offset * pixelSamples;
            right[t] = row + (taps.last - term.offset) * pixelSamples;
            weights[t] = Set::splatPair(term.inEachShort);
        }
        Byte* to[] = {out};
        const auto step = [&](Index x) EXTB_INLINE_LAMBDA {
            prefetch(to[0] + x, kAheadInOutput);
            EXTB_UNROLL
            for (int k = 0; k < kShortStepUnits<Set>; ++k, x += Unit::kLanes) {
                Unit levels;
                EXTB_UNROLL
                for (int v = 0; v < Unit::kVectors; ++v) {
                    const Index at = x + v * Unit::kVectorLanes;
                    Sums sums = Sums::all(Ints(start));
                    EXTB_UNROLL
                    for (int t = 0; t < Terms; ++t) {
                        sums = Set::addWeighed(sums, Shorts::load_unaligned(left[t] + at),
                                               Shorts::load_unaligned(right[t] + at), weights[t]);
                    }
                    levels.part[v] = Set::packUpperHalves(sums);
                    if constexpr (Set::kRegisters <= 16) fenceLoads();
                }
                Set::narrow(to[0] + x, levels);
            }
        };
        forEachStep<Set, kShortStep>(width, step, left, right, to);
    }

    template <int Units>
    static EXTB_INLINE void sumColumns(const Byte* const* rows, const FirTaps& taps, Index x,
                                       std::int16_t* out) {
        Unit sums[Units];
        EXTB_UNROLL
        for (Unit& sum : sums) sum = Unit::all(Shorts(std::int16_t{-kIntegerMiddle}));
        for (const IntegerTerm *term = termsOf(taps), *end = term + taps.count; term != end; ++term) {
            const Shorts weight = Set::splatPair(term->inEachByte);
            const Byte* above = rows[term->offset] + x;
            const Byte* below = rows[taps.last - term->offset] + x;
            EXTB_UNROLL
            for (int i = 0; i < Units; ++i) {
                sums[i] =
                    sums[i] + Set::weighBytes(above + i * Unit::kLanes, below + i * Unit::kLanes, weight);
            }
        }
        EXTB_UNROLL
        for (int i = 0; i < Units; ++i) Set::restoreOrder(sums[i]).store(out + i * Unit::kLanes);
    }

    template <int Units>
    static EXTB_INLINE void sumRow(const std::int16_t* row, Index pixelSamples, const FirTaps& taps,
                                   std::int32_t start, Byte* out) {
        Sums sums[Units * Unit::kVectors];
        EXTB_UNROLL
        for (Sums& sum : sums) sum = Sums::all(Ints(start));
        for (const IntegerTerm *term = termsOf(taps), *end = term + taps.count; term != end; ++term) {
            const Shorts weight = Set::splatPair(term->inEachShort);
            const std::int16_t* left = row + term->offset * pixelSamples;
            const std::int16_t* right = row + (taps.last - term->offset) * pixelSamples;
            EXTB_UNROLL
            for (int i = 0; i < Units * Unit::kVectors; ++i) {
                sums[i] = Set::addWeighed(sums[i], Shorts::load_unaligned(left + i * Unit::kVectorLanes),
                                          Shorts::load_unaligned(right + i * Unit::kVectorLanes), weight);
            }
        }
        EXTB_UNROLL
        for (int i = 0; i < Units; ++i) {
            Unit levels;
            EXTB_UNROLL
            for (int k = 0; k < Unit::kVectors; ++k) {
                levels.part[k] = Set::packUpperHalves(sums[i * Unit::kVectors + k]);
            }
            Set::narrow(out + i * Unit::kLanes, levels);
        }
    }
};

}  // namespace extb
