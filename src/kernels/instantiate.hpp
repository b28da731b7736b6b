// Builds every kernel for one instruction set. Each back end's source file calls `kernelsOf` once.
#pragma once

#include "kernels/blend.hpp"
#include "kernels/block_sums.hpp"
#include "kernels/fir.hpp"
#include "kernels/running_sums.hpp"
#include "kernels/scale.hpp"
#include "kernels/sharpen.hpp"
#include "kernels/slopes.hpp"
#include "kernels/transpose.hpp"

namespace cv::extbinomial::detail {

template <class Chain, class Pixel, class Work>
ChainKernels chainKernels() {
    return {&Chain::template advance<Pixel>, &Chain::template advance<Work>, &Chain::stateBytes};
}

template <class Math, class Pixel>
KernelSet kernelSet() {
    using Work = typename Math::Work;
    KernelSet set{};
    set.pixelBytes = sizeof(Pixel);
    set.workBytes = sizeof(Work);
    set.cellRows = static_cast<int>(Math::Cell::kLanes);
    set.sumPixelsDown = &sumDown<Math, Pixel>;
    set.sumWorkDown = &sumDown<Math, Work>;
    set.sumAcross = &sumAcross<Math, Work>;
    set.sumAcrossToPixels = &sumAcross<Math, Pixel>;
    set.blendRows = &blendRows<Math, Work>;
    set.blendRowsToPixels = &blendRows<Math, Pixel>;
    set.blendAndSharpen = &blendAndSharpen<Math, Pixel>;
    set.rowsToCells = &rowsToCells<Math>;
    set.cellsToRows = &cellsToRows<Math>;
    set.cellsToPixelRows = &cellsToPixelRows<Math, Pixel>;
    set.sumCells = &sumCells<Math>;
    set.blendCells = &blendCells<Math>;
    if constexpr (std::is_integral_v<Pixel> && Math::kType != Lanes::Double) {
        set.runningSums = chainKernels<RunningSums<typename Math::Set, Work>, Pixel, Work>();
    }
    if constexpr (Math::kType != Lanes::Fixed) {
        set.blockSums = chainKernels<BlockSums<typename Math::Set, Work>, Pixel, Work>();
        set.scale = &scaleRow<Math>;
        set.slopes = &slopes<Math>;
        set.slopeLength = &slopeLength<Math>;
    }
    return set;
}

template <class Set, class Pixel>
KernelSet kernelsForPixel(Lanes lanes) {
    constexpr bool kEightBit = std::is_same_v<Pixel, Byte>;
    if constexpr (kEightBit) {
        if (lanes == Lanes::Fixed) return kernelSet<FixedMath<Set>, Pixel>();
    }
    if constexpr (!std::is_same_v<Pixel, double>) {
        if (lanes == Lanes::Float) return kernelSet<RealMath<Set, float, !kEightBit>, Pixel>();
    }
    return kernelSet<DoubleMath<Set>, Pixel>();
}

template <class Set>
KernelSet kernelsOf(Depth depth, Lanes lanes) {
    switch (depth) {
        case Depth::U8:
            return kernelsForPixel<Set, Byte>(lanes);
        case Depth::U16:
            return kernelsForPixel<Set, std::uint16_t>(lanes);
        case Depth::S16:
            return kernelsForPixel<Set, std::int16_t>(lanes);
        case Depth::F32:
            return kernelsForPixel<Set, float>(lanes);
        case Depth::F64:
            break;
    }
    return kernelsForPixel<Set, double>(lanes);
}

}  // namespace cv::extbinomial::detail
