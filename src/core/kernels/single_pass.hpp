// Both axes of a very short kernel in one loop. Each source row is summed across, and goes straight into the
// sums down the columns. Those stay in registers for a few rows, and then in the run's state.
#pragma once

#include "core/kernels/short_fir.hpp"

namespace extb {

/// The kernels 1 2 1 and 1 4 6 4 1 on bytes or unsigned shorts. Only the result is rounded.
template <class InstructionSet, class Sample, int Count>
struct BinomialSums {
    using Set = InstructionSet;
    using Pixel = Sample;
    using Result = Sample;
    using Value = Wide<Set, Twice<Pixel>>;
    static constexpr int kCount = Count;
    static constexpr int kValues = 1;

    explicit EXTB_INLINE BinomialSums(const SinglePassRun& /*run*/) {}

    template <class At>
    EXTB_INLINE Value across(const At& at) const {
        const Value ends = Set::widenedSum(at(0), at(Count - 1));
        if constexpr (Count == 3) {
            return Set::addMultiple(ends, at(1), 2);
        } else {
            return Set::addMultiples(Set::addMultiple(ends, at(2), 6), at(1), at(3), 4);
        }
    }

    /// A chain of boxes of width 2, each of which remembers its last input.
    EXTB_INLINE void down(Value (&state)[Count - 1], Value sum, Pixel* to) const {
        EXTB_UNROLL
        for (Value& last : state) {
            const Value input = sum;
            sum = sum + last;
            Set::settle(sum);
            last = input;
        }
        Set::template storeRounded<2 * (Count - 1)>(to, sum);
    }
};

/// Sums `rows` and the new one, which then takes the place of the oldest.
template <class Math, int Count, class Value>
EXTB_INLINE Value sumAndShift(const ShortFir<Math, Count>& fir, Value (&rows)[Count - 1],
                              const Value& fresh) {
    const auto row = [&](int t) EXTB_INLINE_LAMBDA { return t < Count - 1 ? rows[t] : fresh; };
    const Value sum = fir.sumOf(row);
    EXTB_UNROLL
    for (int t = 0; t < Count - 1; ++t) rows[t] = row(t + 1);
    return sum;
}

/// For WholeWeights.
template <class Math, int Count>
struct WholeSums {
    using Set = typename Math::Set;
    using Pixel = Byte;
    using Result = Byte;
    using Value = typename Math::Unit;
    static constexpr int kCount = Count;
    static constexpr int kValues = 1;

    explicit EXTB_INLINE WholeSums(const SinglePassRun& run) : y(run.weightsY) {
        EXTB_UNROLL
        for (int t = 0; t <= Count / 2; ++t) x[t] = static_cast<const int*>(run.weightsX)[t];
    }

    template <class At>
    EXTB_INLINE Value across(const At& at) const {
        Value sum = Set::multiple(at(Count / 2), x[Count / 2]);
        EXTB_UNROLL
        for (int t = 0; t < Count / 2; ++t) sum = Set::addMultiples(sum, at(t), at(Count - 1 - t), x[t]);
        EXTB_UNROLL
        for (auto& part : sum.part) part = Set::halve(part);
        return sum;
    }

    EXTB_INLINE void down(Value (&state)[Count - 1], const Value& sum, Pixel* to) const {
        Set::template storeRounded<kFixedFractionBits>(to, sumAndShift(y, state, sum));
    }

    int x[Count / 2 + 1];
    ShortFir<Math, Count> y;
};

/// Any weights, in floats or doubles.
template <class Math, class Sample, int Count>
struct RealSums {
    using Set = typename Math::Set;
    using Pixel = Sample;
    using Result = Sample;
    using Value = typename Math::Unit;
    static constexpr int kCount = Count;
    /// So many that the state takes a quarter of the registers.
    static constexpr int kFitting = Set::kRegisters / 4 / (Count - 1) / Value::kVectors;
    static constexpr int kValues = Value::kLanes > 1 && kFitting > 1 ? kFitting : 1;

    explicit EXTB_INLINE RealSums(const SinglePassRun& run) : x(run.weightsX), y(run.weightsY) {}

    template <class At>
    EXTB_INLINE Value across(const At& at) const {
        return x.sumAt(at);
    }

    EXTB_INLINE void down(Value (&state)[Count - 1], const Value& sum, Pixel* to) const {
        Math::store(to, sumAndShift(y, state, sum));
    }

    ShortFir<Math, Count> x;
    ShortFir<Math, Count> y;
};

/// For SignedWeights, from bytes to bytes or to signed shorts.
template <class Math, class Out, int Count>
struct SignedSums {
    using Set = typename Math::Set;
    using Pixel = Byte;
    using Result = Out;
    using Value = typename Math::Unit;
    using Vector = typename Math::Vector;
    static constexpr int kCount = Count;
    static constexpr int kValues = 1;

    explicit EXTB_INLINE SignedSums(const SinglePassRun& run) {
        const auto& given = *static_cast<const SignedWeights*>(run.weightsX);
        EXTB_UNROLL
        for (int t = 0; t < Count; ++t) {
            x[t] = Vector(given.across[t]);
            y[t] = Vector(given.down[t]);
        }
        toLevels = Vector(given.toLevels);
        delta = Vector(given.delta);
    }

    template <class Sample>
    static EXTB_INLINE Value sumOf(const Sample& sample, const Vector* weights) {
        Value sum = Math::product(sample(0), weights[0]);
        EXTB_UNROLL
        for (int t = 1; t < Count; ++t) Math::addProduct(sum, sample(t), weights[t]);
        return sum;
    }

    template <class At>
    EXTB_INLINE Value across(const At& at) const {
        return sumOf([&](int t) EXTB_INLINE_LAMBDA { return Math::load(at(t)); }, x);
    }

    EXTB_INLINE void down(Value (&state)[Count - 1], const Value& fresh, Out* to) const {
        const auto row = [&](int t) EXTB_INLINE_LAMBDA { return t < Count - 1 ? state[t] : fresh; };
        const Value levels = Math::product(sumOf(row, y), toLevels) + Value::all(delta);
        if constexpr (std::is_same_v<Out, Byte>) {
            Set::narrow(to, Math::template inOrder<Byte>(levels));
        } else {
            Math::template inOrder<Byte>(levels).store(to);
        }
        EXTB_UNROLL
        for (int t = 0; t < Count - 1; ++t) state[t] = row(t + 1);
    }

    Vector x[Count];
    Vector y[Count];
    Vector toLevels;
    Vector delta;
};

/// Any 3 taps, from bytes to floats. Nothing is fused, so an odd kernel leaves exactly nothing of a flat
/// area.
template <class InstructionSet>
struct WidenedSums {
    using Set = InstructionSet;
    using Math = RealMath<Set, float, false>;
    using Pixel = Byte;
    using Result = float;
    using Value = typename Math::Unit;
    static constexpr int kCount = 3;
    static constexpr int kValues = Value::kLanes > 1 ? 2 : 1;

    explicit EXTB_INLINE WidenedSums(const SinglePassRun& run) {
        EXTB_UNROLL
        for (int t = 0; t < kCount; ++t) {
            x[t] = Math::splat(static_cast<const float*>(run.weightsX)[t]);
            y[t] = Math::splat(static_cast<const float*>(run.weightsY)[t]);
        }
    }

    template <class At>
    EXTB_INLINE Value across(const At& at) const {
        return Math::load(at(0)) * x[0] + Math::load(at(2)) * x[2] + Math::load(at(1)) * x[1];
    }

    EXTB_INLINE void down(Value (&state)[2], const Value& fresh, float* to) const {
        (state[0] * y[0] + fresh * y[2] + state[1] * y[1]).store(to);
        state[0] = state[1];
        state[1] = fresh;
    }

    typename Math::Vector x[kCount];
    typename Math::Vector y[kCount];
};

/// `Sums` is one of the above. A step takes its kValues values from each row.
template <class Sums>
class SinglePass {
public:
    static SinglePassKernel kernel() { return {&advance, Step::kLanes, kRemembered * Step::kBytes}; }

private:
    using Set = typename Sums::Set;
    using Pixel = typename Sums::Pixel;
    using Result = typename Sums::Result;
    using Value = typename Sums::Value;
    static constexpr int kRemembered = Sums::kCount - 1;
    using Step = Pack<Vec<Set, typename Value::Scalar>, Sums::kValues * Value::kVectors>;
    /// A shorter step would ask for each line too often.
    static constexpr bool kAsksAhead = Step::kLanes * sizeof(Pixel) >= kCacheLineBytes / 2;

    static void advance(const SinglePassRun& run) {
        Index first = 0;
        for (; first + kWindowOutputs <= run.rows; first += kWindowOutputs) {
            advanceRows<kWindowOutputs>(run, first);
        }
        for (; first < run.rows; ++first) advanceRows<1>(run, first);
    }

    template <int Rows>
    static EXTB_INLINE void advanceRows(const SinglePassRun& run, Index first) {
        const Sums sums(run);
        const Index pixelBytes = run.pixelBytes;
        const Byte* in[Rows];
        Result* out[Rows];
        EXTB_UNROLL
        for (int i = 0; i < Rows; ++i) {
            in[i] = run.in[first + i] + run.inOffset;
            out[i] = reinterpret_cast<Result*>(run.out[first + i] + run.outOffset);
        }
        Byte* saved = run.state;
        for (Index x = 0, width = run.width; x < width; x += Step::kLanes) {
            Value state[Sums::kValues][kRemembered];
            EXTB_UNROLL
            for (int k = 0; k < Sums::kValues * kRemembered; ++k) {
                state[k / kRemembered][k % kRemembered] = Value::load(saved + k * Value::kBytes);
            }
            EXTB_UNROLL
            for (int i = 0; i < Rows; ++i) {
                if constexpr (kAsksAhead) {
                    prefetch(reinterpret_cast<const Pixel*>(in[i]) + x, kAheadInFewRows);
                }
                Value across[Sums::kValues];
                EXTB_UNROLL
                for (int k = 0; k < Sums::kValues; ++k) {
                    across[k] = sums.across([&](int t) EXTB_INLINE_LAMBDA {
                        return reinterpret_cast<const Pixel*>(in[i] + t * pixelBytes) + x + k * Value::kLanes;
                    });
                }
                EXTB_UNROLL
                for (int k = 0; k < Sums::kValues; ++k) {
                    sums.down(state[k], across[k], out[i] + x + k * Value::kLanes);
                }
            }
            EXTB_UNROLL
            for (int k = 0; k < Sums::kValues * kRemembered; ++k) {
                state[k / kRemembered][k % kRemembered].store(saved + k * Value::kBytes);
            }
            saved += kRemembered * Step::kBytes;
        }
    }
};

}  // namespace extb
