// Builds every kernel for one instruction set. Each back end's source file calls `kernelsOf` once.
//
// Readers are built for each input depth and writers for each output depth, so any two depths combine
// without being built together.
#pragma once

#include "core/base/depths.hpp"
#include "core/kernels/blend.hpp"
#include "core/kernels/block_sums.hpp"
#include "core/kernels/buffered_fir.hpp"
#include "core/kernels/fir.hpp"
#include "core/kernels/integer_fir.hpp"
#include "core/kernels/last_step.hpp"
#include "core/kernels/moments.hpp"
#include "core/kernels/running_sums.hpp"
#include "core/kernels/scale.hpp"
#include "core/kernels/sharpen.hpp"
#include "core/kernels/short_sums.hpp"
#include "core/kernels/single_pass.hpp"
#include "core/kernels/slopes.hpp"
#include "core/kernels/transpose.hpp"
#include "core/kernels/valid.hpp"

namespace extb {

template <class Math, class Sample>
constexpr bool kHasNarrowChain = Math::kType == WorkType::Fixed ||
                                 (std::is_same_v<Math, RealMath<typename Math::Set, float, true>> &&
                                  std::is_same_v<Sample, float>);

template <class Chain, class In>
ChainKernel chainKernel() {
    return {&Chain::template advance<In>, &Chain::stateBytes};
}

template <class Math, class In>
RowReader readerWithoutChains() {
    RowReader reader{};
    reader.sampleBytes = sizeof(In);
    reader.verticalFir = &verticalFir<Math, In>;
    reader.takeMoments = &Moments<Math, In>::take;
    reader.sumMoments = &Moments<Math, In>::sum;
    if constexpr (Math::kType != WorkType::Fixed) reader.bufferedVerticalFir = &bufferedVerticalFir<Math, In>;
    return reader;
}

template <class Math, class In>
RowReader rowReader() {
    using Set = typename Math::Set;
    using Work = typename Math::Work;
    RowReader reader = readerWithoutChains<Math, In>();
    if constexpr (Math::kType != WorkType::Double) {
        reader.runningSums = chainKernel<RunningSums<Set, Work>, In>();
    }
    if constexpr (Math::kType != WorkType::Fixed) {
        using Sums = BlockSums<DoubleMath<Set>>;
        reader.blockSums = {&Sums::template advance<In, Work>, &Sums::stateBytes};
    }
    return reader;
}

template <class Math, class Cell>
void addTransposes(KernelSet& set, CellHeight height) {
    set.cellRows[height] = static_cast<int>(Cell::kLanes);
    set.rowsToCells[height] = &rowsToCells<Math, Cell>;
    set.toWork.cellsToRows[height] = &cellsToRows<Math, Cell>;
}

template <class Math, class Cell, class In>
ChainKernel narrowChainKernel() {
    using Sums = std::conditional_t<Math::kType == WorkType::Fixed, ShortSums<typename Math::Set, Cell>,
                                    BlockSums<Math, Cell>>;
    return chainKernel<Sums, In>();
}

template <class Math, class Pixel>
void addNarrowChains(KernelSet& set) {
    using Work = typename Math::Work;
    using Tall = TallCell<typename Math::Set, Work>;
    set.fromPixels.narrowSums[kTallCells] = narrowChainKernel<Math, Tall, Pixel>();
    set.fromWork.narrowSums[kTallCells] = narrowChainKernel<Math, Tall, Work>();
    set.fromWork.narrowSums[kPlainCells] = narrowChainKernel<Math, typename Math::Cell, Work>();
    addTransposes<Math, Tall>(set, kTallCells);
}

template <class Math, class Pixel, int Taps = kMaxSinglePassTaps>
void addSinglePasses(KernelSet& set) {
    constexpr int kIndex = Taps / 2 - 1;
    if constexpr (std::is_unsigned_v<Pixel>) {
        set.binomialPass[kIndex] = SinglePass<BinomialSums<typename Math::Set, Pixel, Taps>>::kernel();
    }
    if constexpr (Math::kType == WorkType::Fixed) {
        set.weightedPass[kIndex] = SinglePass<WholeSums<Math, Taps>>::kernel();
    } else if constexpr (Math::kType == usualWork(sizeof(Pixel))) {
        set.weightedPass[kIndex] = SinglePass<RealSums<Math, Pixel, Taps>>::kernel();
    }
    if constexpr (kIndex > 0) addSinglePasses<Math, Pixel, Taps - 2>(set);
}

template <class Set, class Pixel, int Taps = kMaxSignedTaps>
void addSignedPasses(KernelSet& set) {
    set.signedPass[Taps / 2 - 1] = SinglePass<SignedSums<FixedMath<Set>, Pixel, Taps>>::kernel();
    if constexpr (Taps > 3) addSignedPasses<Set, Pixel, Taps - 2>(set);
}

template <class Math, class Pixel>
void addInputKernels(KernelSet& set) {
    using Work = typename Math::Work;
    set.fromPixels = rowReader<Math, Pixel>();
    set.fromWork = rowReader<Math, Work>();
    set.toWork = {sizeof(Work), &horizontalFir<Math, Work>, &blendRows<Math, Work>, {}};
    addSinglePasses<Math, Pixel>(set);
    addTransposes<Math, typename Math::Cell>(set, kPlainCells);
    addTransposes<Math, PairedCell<typename Math::Vector>>(set, kPairedCells);
    if constexpr (kHasNarrowChain<Math, Pixel>) addNarrowChains<Math, Pixel>(set);
    set.cellFir = &cellFir<Math>;
    set.blendCells = &blendCells<Math>;
    set.scaleRow = &scaleRow<Math>;
    set.scaleColumns = &scaleColumns<Math>;
    if constexpr (Math::kType != WorkType::Fixed) {
        set.slopes = &slopes<Math>;
        set.slopeLength = &slopeLength<Math>;
        set.fromValidity = readerWithoutChains<Math, Byte>();
        set.findValid = &findValid<Math, Pixel>;
        set.readValid = &readValid<Math, Pixel>;
    }
}

template <class Math, class Pixel>
void addOutputKernels(KernelSet& set) {
    set.toPixels = {sizeof(Pixel),
                    &horizontalFir<Math, Pixel>,
                    &blendRows<Math, Pixel>,
                    {&cellsToPixelRows<Math, typename Math::Cell, Pixel>,
                     &cellsToPixelRows<Math, PairedCell<typename Math::Vector>, Pixel>}};
    if constexpr (kHasNarrowChain<Math, Pixel>) {
        using Tall = TallCell<typename Math::Set, typename Math::Work>;
        set.toPixels.cellsToRows[kTallCells] = &cellsToPixelRows<Math, Tall, Pixel>;
    }
    if constexpr (Math::kType == WorkType::Float &&
                  (sizeof(Pixel) == 1 || std::is_same_v<Pixel, std::int16_t>)) {
        addSignedPasses<typename Math::Set, Pixel>(set);
    }
    set.blendAndSharpen = &blendAndSharpen<Math, Pixel>;
    if constexpr (Math::kType != WorkType::Fixed) {
        set.takeLastStep = &takeLastStep<Math, Pixel>;
        set.divideValid = &divideValid<Math, Pixel>;
    }
}

/// Calls `use(math, pixel)` with values of the types that serve `depth` in `work`.
template <class Set, class Use>
void withTypes(Depth depth, WorkType work, const Use& use) {
    withSampleType(depth, [&](auto pixel) {
        using Pixel = decltype(pixel);
        constexpr bool kEightBit = std::is_same_v<Pixel, Byte>;
        if constexpr (kEightBit) {
            if (work == WorkType::Fixed) return use(FixedMath<Set>(), pixel);
        }
        if constexpr (!std::is_same_v<Pixel, double>) {
            if (work == WorkType::Float) return use(RealMath<Set, float, !kEightBit>(), pixel);
        }
        use(RealMath<Set, double, !kEightBit>(), pixel);
    });
}

template <class Set>
KernelSet integerKernels() {
    KernelSet set{};
    set.fromPixels.sampleBytes = set.toPixels.sampleBytes = sizeof(Byte);
    set.fromWork.sampleBytes = set.toWork.sampleBytes = sizeof(std::int16_t);
    set.fromPixels.verticalFir = &IntegerFir<Set>::vertical;
    set.toPixels.horizontalFir = &IntegerFir<Set>::horizontal;
    addSinglePasses<FixedMath<Set>, Byte>(set);
    return set;
}

template <class Set>
KernelSet kernelsOf(Formats formats) {
    if (formats.work == WorkType::Integer) return integerKernels<Set>();
    KernelSet set{};
    if (formats.depths.input != Depth::U8 || formats.depths.output == Depth::U8) {
        withTypes<Set>(formats.depths.input, formats.work,
                       [&](auto math, auto pixel) { addInputKernels<decltype(math), decltype(pixel)>(set); });
    } else if (formats.work == WorkType::Float) {  // no bytes come of these, so they may be fused
        addInputKernels<RealMath<Set, float, true>, Byte>(set);
        set.widenedPass = SinglePass<WidenedSums<Set>>::kernel();
    } else {
        addInputKernels<RealMath<Set, double, true>, Byte>(set);
    }
    withTypes<Set>(formats.depths.output, formats.work,
                   [&](auto math, auto pixel) { addOutputKernels<decltype(math), decltype(pixel)>(set); });
    return set;
}

}  // namespace extb
