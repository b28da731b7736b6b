// The accumulator chain for floating-point pixels. Between its two ends, a box is the suffix sum of the
// previous block of inputs plus the prefix sum of the present one. No input is taken out of a sum again, so
// nothing drifts or turns negative, and a NaN is forgotten once the box has passed it.
//
//     inputs    | a  b  c  d | e  f  g  h |      blocks of 4, for a box of 6 taps with ends of weight w
//     window         b  c  d   e  f  g           (w b + c + d) + (e + f) + w g: suffix, prefix, newest
//
// Floats sum differences from a pivot, so that they round with the range and not with the magnitude. It is
// the previous block's last input, here d, which every window has between its ends.
#pragma once

#include "core/kernels/arithmetic.hpp"

namespace extb {

template <class Math, class Cell = typename Math::Cell>
class BlockSums {
    using Vector = typename Math::Vector;
    static constexpr bool kHasPivot = Math::kIsFloat;

public:
    /// For each box its prefix sum, the previous block's last input, and its block.
    static Index stateBytes(const ChainBoxes& boxes) {
        Index bytes = 0;
        for (int k = 0; k < boxes.count; ++k) bytes += (boxes.delay[k] + 2) * Cell::kBytes;
        return bytes;
    }

    /// `Math`'s type is `Work` or double.
    template <class In, class Work = typename Math::Work>
    static void advance(const ChainRun& run) {
        const ChainBoxes& boxes = *run.boxes;
        // Blocks are anchored to the image, so that the sums round the same way wherever a tile starts.
        Place places[kMaxBoxes];
        Byte* state = run.state;
        for (int k = 0; k < run.activeBoxes; ++k) {
            Byte* const block = state + 2 * Cell::kBytes;
            Byte* const end = block + boxes.delay[k] * Cell::kBytes;
            const Index remainder = run.position % boxes.delay[k];
            places[k] = {state, (remainder < 0 ? end : block) + remainder * Cell::kBytes, end};
            state = end;
        }

        for (Index first = 0; first < run.count; first += kSteps) {
            const Index count = run.count - first < kSteps ? run.count - first : kSteps;
            Cell values[kSteps];
            advanceFirstBox<In>(run, places[0], first, count, values);
            advanceLaterBoxes<Work>(run, places, first, count, values);
        }
    }

private:
    static constexpr int kSteps = 32;

    /// Of a box. The slots of its block before `next` hold inputs, the others the previous block's suffix
    /// sums.
    struct Place {
        Byte* state;
        Byte* next;
        Byte* end;
    };

    template <class Sample>
    static EXTB_INLINE void prefetchNextStrips(const Sample* cell) {
        prefetch(cell, kAheadInStrips);
        if constexpr (Cell::kLanes * sizeof(Sample) > kCacheLineBytes) prefetch(cell, kAheadInStrips + 1);
    }

    template <class In>
    static EXTB_INLINE Cell load(const In* from) {
        prefetchNextStrips(from);
        if constexpr (Math::kIsFloat) {
            return Cell::load(from);
        } else {
            return Math::load(from);
        }
    }
    template <class Work>
    static EXTB_INLINE void store(Work* to, const Cell& value) {
        prefetchNextStrips(to);
        if constexpr (Math::kIsFloat) {
            value.store(to);
        } else {
            Math::store(to, value);
        }
    }

    template <class In>
    static void advanceFirstBox(const ChainRun& run, Place& place, Index first, Index count, Cell* values) {
        const auto read = [in = run.in + first, offset = run.inOffset](Index i) EXTB_INLINE_LAMBDA {
            return load(reinterpret_cast<const In*>(in[i] + offset));
        };
        const auto keep = [&](Index i, const Cell& value) EXTB_INLINE_LAMBDA { value.store(values + i); };
        advanceBox<true>(*run.boxes, 0, place, count, read, keep);
    }

    template <class Work>
    static void advanceLaterBoxes(const ChainRun& run, Place* places, Index first, Index count,
                                  Cell* values) {
        const auto read = [&](Index i) EXTB_INLINE_LAMBDA { return Cell::load(values + i); };
        const auto keep = [&](Index i, const Cell& value) EXTB_INLINE_LAMBDA { value.store(values + i); };
        Byte* const* const out = run.out + first;
        const Index offset = run.outOffset;
        const auto write = [=](Index i, const Cell& value)
                               EXTB_INLINE_LAMBDA { store(reinterpret_cast<Work*>(out[i] + offset), value); };
        const int last = run.activeBoxes - 1;
        for (int k = 1; k < last; ++k) advanceBox<false>(*run.boxes, k, places[k], count, read, keep);
        if (last > 0) {
            advanceBox<false>(*run.boxes, last, places[last], count, read, write);
        } else {
            for (Index i = 0; i < count; ++i) write(i, read(i));
        }
    }

    static EXTB_INLINE Cell lessPivot(const Cell& value, [[maybe_unused]] const Cell& pivot) {
        return kHasPivot ? value - pivot : value;
    }

    template <bool HasEnds, class Read, class Write>
    static EXTB_INLINE void advanceBox(const ChainBoxes& boxes, int box, Place& place, Index count,
                                       const Read& read, const Write& write) {
        const Vector scale(static_cast<typename Math::Work>(boxes.scale[box]));
        const Vector endScale(static_cast<typename Math::Work>(boxes.scale[box] * boxes.endWeight));
        Byte* const state = place.state;
        Byte* const before = state + Cell::kBytes;
        Byte* const end = place.end;
        Byte* slot = place.next;
        Cell prefix = Cell::load(state);
        Cell pivot = Math::asPivot(Cell::load(before));
        for (Index i = 0; i < count; ++i) {
            const Cell newest = read(i);
            Cell sum = Cell::load(slot);
            newest.store(slot);
            const Cell term = lessPivot(newest, pivot);
            if constexpr (HasEnds) {
                sum = sum + prefix;
                Math::addProduct(sum, term, endScale);
            }
            Math::addProduct(prefix, term, scale);
            if constexpr (!HasEnds) sum = sum + prefix;
            write(i, kHasPivot ? sum + pivot : sum);
            slot += Cell::kBytes;
            if (slot != end) continue;
            pivot = toSuffixSums<HasEnds>(before, end - Cell::kBytes, scale, endScale);
            prefix = Cell::zero();
            slot = before + Cell::kBytes;
        }
        prefix.store(state);
        place.next = slot;
    }

    /// Of a full block, whose slots follow `before` up to `slot`. Returns their pivot.
    template <bool HasEnds>
    static EXTB_INLINE Cell toSuffixSums(Byte* before, Byte* slot, Vector scale, Vector endScale) {
        const Cell last = Cell::load(slot);
        const Cell pivot = Math::asPivot(last);
        Cell suffix = lessPivot(last, pivot) * scale;
        do {
            const Cell term = lessPivot(Cell::load(slot - Cell::kBytes), pivot);
            Cell sum = suffix;
            Math::addProduct(suffix, term, scale);
            if constexpr (HasEnds) Math::addProduct(sum, term, endScale);
            (HasEnds ? sum : suffix).store(slot);
            slot -= Cell::kBytes;
        } while (slot != before);
        last.store(before);
        return pivot;
    }
};

}  // namespace extb
