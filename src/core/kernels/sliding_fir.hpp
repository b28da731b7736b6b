// Vertical FIRs that make kWindowOutputs rows at once, so that an input is loaded and widened once for all of
// them. They give the bytes of the loops in fir.hpp.
#pragma once

#include "core/kernels/short_fir.hpp"

namespace extb {

/// For a kernel whose whole window fits into registers.
template <class Math, int Count>
void slideWindowOfBytes(const Byte* const* rows, const SymmetricTaps& taps, Byte* const* out, Index width) {
    using Set = typename Math::Set;
    using Work = typename Math::Work;
    // Of each row a step takes what the registers have room for: one vector, or else one or two units.
    constexpr bool kTakesCells = Set::kRegisters <= 16;
    using Value = std::conditional_t<kTakesCells, typename Math::Cell, typename Math::Unit>;
    constexpr int kValues = kTakesCells || Count > 5 ? 1 : 2;
    constexpr int kInputs = Count - 1 + kWindowOutputs;
    const ShortFir<Math, Count> fir(taps.weights);
    const Byte* in[kInputs];
    Work* to[kWindowOutputs];
    EXTB_UNROLL
    for (int t = 0; t < kInputs; ++t) in[t] = rows[t];
    EXTB_UNROLL
    for (int i = 0; i < kWindowOutputs; ++i) to[i] = reinterpret_cast<Work*>(out[i]);
    const auto step = [&](Index x) EXTB_INLINE_LAMBDA {
        Value window[kValues][kInputs];
        EXTB_UNROLL
        for (int t = 0; t < kInputs; ++t) {
            EXTB_UNROLL
            for (int k = 0; k < kValues; ++k) {
                if constexpr (kTakesCells) {
                    window[k][t] = Math::loadCell(in[t] + x);
                } else {
                    window[k][t] = Math::template inOrder<Byte>(Math::load(in[t] + x + k * Value::kLanes));
                }
            }
            const int i = t - (Count - 1);  // the output that this row completes
            if (i < 0) continue;
            prefetch(in[t] + x, kAheadInFewRows);
            EXTB_UNROLL
            for (int k = 0; k < kValues; ++k) {
                fir.sumOf([&](int tap) EXTB_INLINE_LAMBDA { return window[k][i + tap]; })
                    .store(to[i] + x + k * Value::kLanes);
            }
        }
    };
    forEachStep<Set, kValues * Value::kLanes>(width, step, in, to);
}

/// For any odd number of taps. Two windows, each as high as the outputs, close in from the kernel's ends:
///
///     inputs    a b c d e f g h i j k l
///     term 0    a b c d         i j k l
///     term 1      b c d e     h i j k
///
/// A new row takes the register of the one that leaves, so the registers' roles repeat after as many terms as
/// there are outputs. The `Head` first terms come before those rounds.
template <class Math, class In, int Head>
class ClosingWindows {
public:
    static void sum(const Byte* const* rows, const SymmetricTaps& taps, Byte* const* out, Index width) {
        const Byte* const* bottom = rows + taps.last;
        const auto* weights = static_cast<const Weight*>(taps.weights);
        const Index pairs = taps.count / 2;
        forEachUnit<Step>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
            ClosingWindows windows(x, weights);
            EXTB_UNROLL
            for (int j = 0; j < kRows - 1; ++j) windows.load(j, rows[j], bottom[kRows - 1 - j]);
            EXTB_UNROLL
            for (int t = 0; t < Head; ++t) windows.addTerm(t, rows[t + kRows - 1], bottom[-t]);
            for (Index first = Head; first < pairs; first += kRows) {
                EXTB_UNROLL
                for (int k = 0; k < kRows; ++k) {
                    const Index t = first + k;
                    windows.addTerm(Head + k, rows[t + kRows - 1], bottom[-t]);
                }
            }
            windows.finish(out);
        });
    }

private:
    using Unit = typename Math::Unit;
    using Weight = typename Math::Weight;
    using Step = Pack<typename Math::Vector, 2>;
    static constexpr int kRows = kWindowOutputs;
    static constexpr int kUnits = Step::kVectors / Unit::kVectors;

    EXTB_INLINE ClosingWindows(Index x, const Weight* weights) : x_(x), weights_(weights) {}

    EXTB_INLINE auto nextWeight() {
        const auto weight = Math::splat(*weights_);
        weights_ = Math::Set::advanced(weights_, 1);
        return weight;
    }

    EXTB_INLINE void load(int place, const Byte* above, const Byte* below) {
        EXTB_UNROLL
        for (int k = 0; k < kUnits; ++k) {
            upper_[place % kRows][k] = Math::load(reinterpret_cast<const In*>(above) + x_ + k * Unit::kLanes);
            lower_[place % kRows][k] = Math::load(reinterpret_cast<const In*>(below) + x_ + k * Unit::kLanes);
        }
    }

    /// `turn` is the term's number less the rounds before it.
    EXTB_INLINE void addTerm(int turn, const Byte* above, const Byte* below) {
        const auto weight = nextWeight();
        load(turn + kRows - 1, above, below);
        EXTB_UNROLL
        for (int i = 0; i < kRows; ++i) {
            EXTB_UNROLL
            for (int k = 0; k < kUnits; ++k) {
                const Unit pair =
                    Math::pair(upper_[(turn + i) % kRows][k], lower_[(turn + kRows - 1 - i) % kRows][k]);
                if (turn == 0) {
                    sums_[i][k] = Math::product(pair, weight);
                } else {
                    Math::addProduct(sums_[i][k], pair, weight);
                }
                if constexpr (Math::kType == WorkType::Fixed) Math::Set::settle(sums_[i][k]);
            }
        }
        fenceLoads();
    }

    /// The windows hold the middle rows already.
    EXTB_INLINE void finish(Byte* const* out) {
        const auto weight = nextWeight();
        EXTB_UNROLL
        for (int i = 0; i < kRows; ++i) {
            auto* to = reinterpret_cast<typename Math::Work*>(out[i]) + x_;
            EXTB_UNROLL
            for (int k = 0; k < kUnits; ++k) {
                const Unit& middle = i < kRows - 1 ? upper_[(Head + i) % kRows][k] : lower_[Head % kRows][k];
                Math::addProduct(sums_[i][k], middle, weight);
                Math::template inOrder<In>(sums_[i][k]).store(to + k * Unit::kLanes);
            }
        }
    }

    Index x_;
    const Weight* weights_;
    Unit upper_[kRows][kUnits];
    Unit lower_[kRows][kUnits];
    Unit sums_[kRows][kUnits];
};

/// Makes as many of the first outputs as these loops can, and returns their number.
template <class Math, class In>
EXTB_INLINE int slideDown(const Byte* const* rows, const SymmetricTaps& taps, Byte* const* out, int outputs,
                          Index width) {
    if constexpr (Math::kType == usualWork(sizeof(In)) && Math::Unit::kLanes > 1) {
        constexpr bool kHasRoom = Math::Set::kRegisters > 16;
        constexpr int kPairsInWindow = Math::kType != WorkType::Fixed ? 0 : kHasRoom ? 4 : 3;
        const int pairs = taps.count / 2;
        if (taps.count % 2 == 0 || pairs == 0 || taps.isOdd || width < 2 * Math::Unit::kLanes) return 0;
        const auto makeWith = [&](auto loop) {
            int made = 0;
            for (; made + kWindowOutputs <= outputs; made += kWindowOutputs) {
                loop(rows + made, taps, out + made, width);
            }
            return made;
        };
        int made = 0;
        if constexpr (kPairsInWindow > 0) {
            if (pairs <= kPairsInWindow) {
                withCount<kPairsInWindow>(pairs, [&](auto radius) {
                    made = makeWith(&slideWindowOfBytes<Math, 2 * decltype(radius)::value + 1>);
                });
                return made;
            }
        }
        if constexpr (kHasRoom) {
            if (needsSubtotals<Math>(pairs)) return 0;
            constexpr int kLeastHead = kPairsInWindow + 1;
            withCount<kLeastHead + kWindowOutputs - 1, kLeastHead>(
                kLeastHead + (pairs - kLeastHead) % kWindowOutputs,
                [&](auto head) { made = makeWith(&ClosingWindows<Math, In, decltype(head)::value>::sum); });
            return made;
        }
    }
    return 0;
}

}  // namespace extb
