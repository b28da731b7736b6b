// FIRs that make kWindowOutputs rows or cells at once, so that an input is loaded and widened once for all of
// them. They give the bytes of the loops in fir.hpp.
#pragma once

#include "core/kernels/short_fir.hpp"

namespace extb {

/// For a kernel whose whole window fits into registers.
template <class Math, int Count>
void slideWindowOfBytes(const Byte* const* rows, const FirTaps& taps, Byte* const* out, Index width) {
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

/// What the registers have room for, of each of twelve rows.
template <class Math>
using SlidingCell = Pack<typename Math::Vector, (Math::Set::kRegisters > 16 ? 2 : 1)>;

/// Subtotals and pivots too. With two vectors of each row, those would push the sums out of the registers.
template <class Math>
constexpr bool kSlidesAllSums = Math::kType == WorkType::Float&& SlidingCell<Math>::kVectors == 1;

/// Widening a byte to a float takes longer than weighing it. So these slide whatever the output, and an odd
/// kernel does too.
template <class Math, class In>
constexpr bool kWidensBytes = Math::kType == WorkType::Float&& std::is_same_v<In, Byte>;

/// For any odd number of taps. Two windows, each as high as the outputs, close in from the kernel's ends:
///
///     inputs    a b c d e f g h i j k l
///     term 0    a b c d         i j k l
///     term 1      b c d e     h i j k
///
/// A new row takes the register of the one that leaves, so the registers' roles repeat after as many terms as
/// there are outputs. The `Head` first terms come before those rounds.
template <class Math, class In, int Head, bool HasPivot = false, bool IsOdd = false>
class ClosingWindows {
public:
    static void sumRows(const Byte* const* rows, const FirTaps& given, Byte* const* out, Index width) {
        const FirTaps taps = given;
        forEachUnit<Step>(0, width, [&](Index x) EXTB_INLINE_LAMBDA {
            const auto at = [&](Index t)
                                EXTB_INLINE_LAMBDA { return reinterpret_cast<const In*>(rows[t]) + x; };
            if constexpr (!Math::Set::kMovesAddresses) {  // or each would take an addition too
                EXTB_UNROLL
                for (int i = 0; i < kRows; ++i) prefetch(at(taps.last + i), kAheadInFewRows);
            }
            sum(at, taps, [&](int i) EXTB_INLINE_LAMBDA { return reinterpret_cast<Work*>(out[i]) + x; });
        });
    }

    /// Each of the first `pixels` becomes the sum that begins with it. Meanwhile each step asks for some
    /// `lines`, from `ahead` on.
    static void sumCells(Byte* cells, Index pixelBytes, const FirTaps& given, Index pixels, const Byte* ahead,
                         int lines) {
        const FirTaps taps = given;
        std::uintptr_t asked = 0;
        for (Index pixel = 0; pixel < pixels; pixel += kRows) {
            for (Index offset = 0; offset < pixelBytes; offset += Step::kBytes) {
                Byte* first = cells + pixel * pixelBytes + offset;
                const auto at = [&](Index t) EXTB_INLINE_LAMBDA {
                    return reinterpret_cast<Work*>(first + t * pixelBytes);
                };
                for (const std::uintptr_t end = asked + lines; asked < end; ++asked) prefetch(ahead, asked);
                sum(at, taps, at);
            }
        }
    }

private:
    using Work = typename Math::Work;
    using Weight = typename Math::Weight;
    using Step = SlidingCell<Math>;
    /// What one load gives.
    using Unit = std::conditional_t<(Step::kVectors < Math::Unit::kVectors), Step, typename Math::Unit>;
    static constexpr int kRows = kWindowOutputs;
    static constexpr int kUnits = Step::kVectors / Unit::kVectors;

    explicit EXTB_INLINE ClosingWindows(const void* weights)
        : weights_(static_cast<const Weight*>(weights)) {}

    template <class At, class To>
    static EXTB_INLINE void sum(const At& at, const FirTaps& taps, const To& to) {
        ClosingWindows windows(taps.weights);
        Unit twice[kRows];
        if constexpr (HasPivot) {
            static_assert(kUnits == 1);
            EXTB_UNROLL
            for (int i = 0; i < kRows; ++i) twice[i] = Math::twicePivot(loadUnit(at(taps.last / 2 + i)));
            windows.twicePivots_ = pinned(twice);  // no registers are left for them
        }
        EXTB_UNROLL
        for (int j = 0; j < kRows - 1; ++j) windows.load(j, at(j), at(taps.last + kRows - 1 - j));
        EXTB_UNROLL
        for (int t = 0; t < Head; ++t) windows.addTerm(t, at(t + kRows - 1), at(taps.last - t));
        const Index pairs = taps.count / 2;
        Index subtotalEnd = needsSubtotals<Math>(taps.count / 2) ? kSubtotalTerms : pairs;
        Unit totals[kRows][kUnits];
        for (Index first = Head; first < pairs; first += kRows) {
            EXTB_UNROLL
            for (int k = 0; k < kRows; ++k) {
                const Index t = first + k;
                if (kSlidesAllSums<Math> && !HasPivot && (Head + k) % kRows == 0 && t == subtotalEnd) {
                    const bool isLast = !beginsSubtotal(pairs, t);
                    windows.endSubtotal(pinned(totals), t == kSubtotalTerms, isLast);
                    subtotalEnd = isLast ? pairs : t + kSubtotalTerms;
                }
                windows.addTerm(Head + k, at(t + kRows - 1), at(taps.last - t));
            }
        }
        windows.finish(to);
    }

    EXTB_INLINE auto nextWeight() {
        const auto weight = Math::splat(*weights_);
        weights_ = Math::Set::advanced(weights_, 1);
        return weight;
    }

    static EXTB_INLINE Unit loadUnit(const In* from) {
        if constexpr (std::is_same_v<In, Work>) {
            return Unit::load(from);
        } else {
            return Math::load(from);
        }
    }

    EXTB_INLINE void load(int place, const In* above, const In* below) {
        EXTB_UNROLL
        for (int k = 0; k < kUnits; ++k) {
            upper_[place % kRows][k] = loadUnit(above + k * Unit::kLanes);
            lower_[place % kRows][k] = loadUnit(below + k * Unit::kLanes);
        }
    }

    /// `turn` is the term's number less the rounds before it.
    EXTB_INLINE void addTerm(int turn, const In* above, const In* below) {
        const auto weight = nextWeight();
        load(turn + kRows - 1, above, below);
        EXTB_UNROLL
        for (int i = 0; i < kRows; ++i) {
            EXTB_UNROLL
            for (int k = 0; k < kUnits; ++k) {
                const Unit& early = upper_[(turn + i) % kRows][k];
                const Unit& late = lower_[(turn + kRows - 1 - i) % kRows][k];
                const Unit pair = IsOdd ? early - late : Math::pair(early, late);
                if constexpr (HasPivot) {
                    if (turn == 0) sums_[i][k] = Unit::zero();
                    Math::addProduct(sums_[i][k], pair - Unit::load(twicePivots_ + i), weight);
                } else if (turn == 0) {
                    sums_[i][k] = Math::product(pair, weight);
                } else {
                    Math::addProduct(sums_[i][k], pair, weight);
                }
                if constexpr (Math::kType == WorkType::Fixed) Math::Set::settle(sums_[i][k]);
            }
            // Bytes leave no register for a last sum that begins early, and GCC would move the others about.
            if (Math::kType == WorkType::Fixed && i == kRows - 2) fenceLoads();
        }
        fenceLoads();
    }

    /// See kSubtotalTerms. The terms after the last are added to the totals themselves.
    EXTB_INLINE void endSubtotal(Unit (*totals)[kUnits], bool isFirst, bool isLast) {
        EXTB_UNROLL
        for (int i = 0; i < kRows; ++i) {
            EXTB_UNROLL
            for (int k = 0; k < kUnits; ++k) {
                const Unit total = isFirst ? sums_[i][k] : Unit::load(&totals[i][k]) + sums_[i][k];
                total.store(&totals[i][k]);
                sums_[i][k] = isLast ? total : Unit::all(Math::splat(static_cast<Weight>(-0.0)));
            }
        }
    }

    /// The windows hold the middle rows already.
    template <class To>
    EXTB_INLINE void finish(const To& to) {
        const auto weight = nextWeight();
        EXTB_UNROLL
        for (int i = 0; i < kRows; ++i) {
            Work* first = Math::Set::advanced(to(i), 0);  // so that a pair of vectors takes one store
            EXTB_UNROLL
            for (int k = 0; k < kUnits; ++k) {
                const Unit& middle = i < kRows - 1 ? upper_[(Head + i) % kRows][k] : lower_[Head % kRows][k];
                if constexpr (IsOdd) {
                    sums_[i][k] = sums_[i][k] + Unit::zero();  // see emptySum
                } else {
                    Math::addProduct(sums_[i][k], middle, weight);
                }
                Math::template inOrder<In>(sums_[i][k]).store(first + k * Unit::kLanes);
            }
        }
    }

    const Weight* weights_;
    const Unit* twicePivots_ = nullptr;
    Unit upper_[kRows][kUnits];
    Unit lower_[kRows][kUnits];
    Unit sums_[kRows][kUnits];
};

template <class Math, class In, bool HasPivot>
constexpr bool kHasSlidingLoops = ((Math::kIsUsual && Math::kType == usualWork(sizeof(In))) ||
                                   kWidensBytes<Math, In>)&&Math::Unit::kLanes
                                      > 1 &&
                                  (!HasPivot || (kSlidesAllSums<Math> && std::is_same_v<In, float>));

template <class Math, class In>
EXTB_INLINE bool canSlide(const FirTaps& taps) {
    if (taps.count % 2 == 0 || taps.count == 1 || (taps.isOdd && !kWidensBytes<Math, In>)) return false;
    return (kSlidesAllSums<Math> && !taps.isOdd) || !needsSubtotals<Math>(taps.count / 2);
}

/// Calls `use(head)` with the constant for ClosingWindows, which is `Least` or a little more.
template <int Least, class Use>
EXTB_INLINE void withHead(const FirTaps& taps, const Use& use) {
    withCount<Least + kWindowOutputs - 1, Least>(Least + (taps.count / 2 - Least) % kWindowOutputs, use);
}

/// Makes as many of the first outputs as these loops can, and returns their number.
template <class Math, class In, bool HasPivot>
EXTB_INLINE int slideDown(const Byte* const* rows, const FirTaps& taps, Byte* const* out, int outputs,
                          Index width) {
    if constexpr (kHasSlidingLoops<Math, In, HasPivot>) {
        constexpr bool kHasRoom = Math::Set::kRegisters > 16;
        constexpr int kPairsInWindow = Math::kType != WorkType::Fixed ? 0 : kHasRoom ? 4 : 3;
        const int pairs = taps.count / 2;
        if (!canSlide<Math, In>(taps) || width < 2 * Math::Unit::kLanes) return 0;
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
        if constexpr (kHasRoom || Math::kType != WorkType::Fixed) {
            withHead<kPairsInWindow + 1>(taps, [&](auto head) {
                constexpr int kHead = decltype(head)::value;
                made = makeWith(
                    taps.isOdd ? &ClosingWindows<Math, In, kHead, HasPivot, kWidensBytes<Math, In>>::sumRows
                               : &ClosingWindows<Math, In, kHead, HasPivot>::sumRows);
            });
            return made;
        }
    }
    return 0;
}

}  // namespace extb
