// Interpolation: several weighted sums of the same few inputs, which stay in registers meanwhile.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

/// The inputs of a group's outputs. Each output has weights of its own, whose sum would round in its own way.
/// So real work weighs differences from the middle input, and a flat area stays exactly flat.
template <class Math, class Value, int Inputs>
class Blender {
public:
    template <class Load>
    EXTB_INLINE void load(const Load& input) {
        EXTB_UNROLL
        for (int k = 0; k < Inputs; ++k) values_[k] = input(k);
        if constexpr (kHasPivot) {
            const Value pivot = Math::asPivot(values_[kMiddle]);
            EXTB_UNROLL
            for (int k = 0; k < Inputs; ++k) {
                if (k != kMiddle) values_[k] = values_[k] - pivot;
            }
        }
    }

    EXTB_INLINE Value blend(const typename Math::Weight* weights) const {
        Value sum = Value::zero();
        EXTB_UNROLL
        for (int k = 0; k < Inputs; ++k) {
            if (!kHasPivot || k != kMiddle) Math::addProduct(sum, values_[k], Math::splat(weights[k]));
        }
        if constexpr (kHasPivot) sum = sum + values_[kMiddle];
        return sum;
    }

private:
    static constexpr bool kHasPivot = Math::kType != WorkType::Fixed && Inputs > 1;
    static constexpr int kMiddle = Inputs / 2;

    Value values_[Inputs];
};

template <class Math, int Inputs, class Use>
void forEachBlendOf(const Byte* const* rows, const BlendTaps taps, Index width, const Use& shared) {
    using Unit = typename Math::Unit;
    const Use use = shared;  // a local copy, which no store can alias, stays in registers
    const typename Math::Work* in[Inputs];
    for (int k = 0; k < Inputs; ++k) in[k] = reinterpret_cast<const typename Math::Work*>(rows[k]);

    const auto step = [&](Index x, auto count) EXTB_INLINE_LAMBDA {
        constexpr int kUnits = decltype(count)::value;
        Blender<Math, Unit, Inputs> blenders[kUnits];
        EXTB_UNROLL
        for (int i = 0; i < kUnits; ++i) {
            blenders[i].load([&](int k)
                                 EXTB_INLINE_LAMBDA { return Unit::load(in[k] + x + i * Unit::kLanes); });
        }
        const auto* weights = static_cast<const typename Math::Weight*>(taps.weights);
        for (int row = 0; row < taps.outputs; ++row, weights += Inputs) {
            Unit sums[kUnits];
            EXTB_UNROLL
            for (int i = 0; i < kUnits; ++i) sums[i] = blenders[i].blend(weights);
            use(row, x, sums);
        }
    };
    Index x = 0;
    if constexpr (Unit::kVectors == 1 && Unit::kLanes > 1) {  // two vectors share their weights and addresses
        for (; x + 2 * Unit::kLanes <= width; x += 2 * Unit::kLanes) {
            step(x, Constant<2>());
        }
    }
    forEachUnit<Unit>(x, width, [&](Index at) EXTB_INLINE_LAMBDA { step(at, Constant<1>()); });
}

/// Calls `use(row, x, sums)` for each output row, with arrays of neighbouring units that cover it.
template <class Math, class Use>
EXTB_INLINE void forEachBlend(const Byte* const* rows, BlendTaps taps, Index width, const Use& use) {
    withCount<kMaxBlendInputs>(taps.inputs, [&](auto inputs) {
        forEachBlendOf<Math, decltype(inputs)::value>(rows, taps, width, use);
    });
}

template <class Math, class Out>
void blendRows(const Byte* const* rows, BlendTaps taps, Byte* const* out, Index width) {
    forEachBlend<Math>(rows, taps, width, [out](int row, Index x, const auto& sums) EXTB_INLINE_LAMBDA {
        Out* to = reinterpret_cast<Out*>(out[row]) + x;
        prefetch(to, kAheadInManyRows);
        EXTB_UNROLL
        for (const auto& sum : sums) {
            Math::storeSum(to, sum);
            to += Math::Unit::kLanes;
        }
    });
}

template <class Math, int Inputs>
void blendCellsOf(const Byte* in, int channels, BlendTaps taps, Byte* out, Index groups) {
    using Cell = typename Math::Cell;
    const Index pixelBytes = channels * Cell::kBytes;
    for (Index group = 0; group < groups; ++group, in += pixelBytes, out += taps.outputs * pixelBytes) {
        for (Index channel = 0; channel < pixelBytes; channel += Cell::kBytes) {
            Blender<Math, Cell, Inputs> blender;
            blender.load([&](int k) EXTB_INLINE_LAMBDA { return Cell::load(in + channel + k * pixelBytes); });
            const auto* weights = static_cast<const typename Math::Weight*>(taps.weights);
            for (int phase = 0; phase < taps.outputs; ++phase, weights += Inputs) {
                Math::storeSum(reinterpret_cast<typename Math::Work*>(out + channel + phase * pixelBytes),
                               blender.blend(weights));
            }
        }
    }
}

/// Each group starts one input pixel further on and yields `taps.outputs` pixels.
template <class Math>
void blendCells(const Byte* in, int channels, BlendTaps taps, Byte* out, Index groups) {
    withCount<kMaxBlendInputs>(taps.inputs, [&](auto inputs) {
        blendCellsOf<Math, decltype(inputs)::value>(in, channels, taps, out, groups);
    });
}

}  // namespace extb
