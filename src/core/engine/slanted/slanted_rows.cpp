// The vertical kernels, on addresses that move sideways from one tap to the next.
//
// A blur in steps of (a, b) never mixes rows that are not a multiple of b apart. So the rows are taken in
// "tiers" of b, and a FIR or a grid counts tiers as it would count rows.
#include <stdexcept>

#include "core/engine/slanted/row_maker.hpp"
#include "core/engine/work_weights.hpp"

namespace extb {
namespace {

/// The latest rows of a band, computed on demand.
class BandBuffer {
public:
    /// No row is asked for once one that is `window` further on has been.
    BandBuffer(const StageContext& context, Band band, Index window, const BuildMaker& buildInput)
        : context_(context), band_(std::move(band)), input_(buildInput(band_)), next_(band_.rows.begin) {
        Index widest = 0;
        for (const Span columns : band_.columns) widest = std::max(widest, columns.size());
        const Index rowBytes = spreadRowBytes(context.workBytes(widest));
        Index used = 0;
        offsets_.reserve(band_.columns.size());
        for (const Span columns : band_.columns) {
            offsets_.push_back(columns.empty() ? 0 : used++ % window * rowBytes);
        }
        memory_ = context.scratch.reserve(std::min(used, window) * rowBytes);
    }

    void computeThrough(Index row) {
        for (; next_ <= row; ++next_) {
            const Span columns = band_.columnsOf(next_);
            if (!columns.empty()) input_->write(next_, columns, at(columns.begin, next_));
        }
    }

    Byte* at(Index x, Index row) const {
        EXTB_ASSERT(band_.rows.contains(row) && band_.columnsOf(row).contains(x));
        return memory_.data() + offsets_[row - band_.rows.begin] +
               context_.workBytes(x - band_.columnsOf(row).begin);
    }

private:
    const StageContext& context_;
    Band band_;
    MakerPtr input_;
    std::vector<Index> offsets_;
    Scratch::Buffer memory_;
    Index next_;
};

/// The taps of one output row.
struct Slant {
    Index firstRow;
    Index firstShift;  ///< from the output's column
    Index count;
    Index rows;  ///< between taps
    Index columns;

    Index row(Index t) const { return firstRow + t * rows; }
    Index shift(Index t) const { return firstShift + t * columns; }
};

/// One FIR of a blur, or its interpolation.
struct Pass {
    const Fir* fir;
    const Interpolation* interpolation;
    Index rows;     ///< in a tier
    Index columns;  ///< from one tier of the finer side to the next

    Index tierOf(Index row) const { return floorDivide(row, rows); }

    Slant slantOf(Index row) const {
        const Index tier = tierOf(row);
        const Span in =
            fir != nullptr ? fir->inputFor({tier, tier + 1}) : interpolation->inputFor({tier, tier + 1});
        const Index firstRow = row + (in.begin - tier) * rows;
        if (fir != nullptr) return {firstRow, fir->first * columns, in.size(), rows, columns};
        const int factor = interpolation->factor;
        return {firstRow, (in.begin * factor - tier) * columns, in.size(), rows, factor * columns};
    }

    Band inputFor(const Band& out) const {
        const Slant last = slantOf(out.rows.end - 1);
        Band in{
            {tierOf(slantOf(out.rows.begin).firstRow) * rows, (tierOf(last.row(last.count - 1)) + 1) * rows},
            {}};
        in.columns.resize(in.rows.size());
        for (Index row = out.rows.begin; row < out.rows.end; ++row) {
            const Span written = out.columnsOf(row);
            const Slant slant = slantOf(row);
            for (Index t = 0; t < slant.count && !written.empty(); ++t) {
                Span& read = in.columns[slant.row(t) - in.rows.begin];
                read = hull(read, {written.begin + slant.shift(t), written.end + slant.shift(t)});
            }
        }
        return in;
    }
};

class SlantedRows final : public RowMaker {
public:
    SlantedRows(const StageContext& context, Pass pass, const Band& band, const BuildMaker& buildInput)
        : context_(context),
          pass_(pass),
          weights_(pass.fir != nullptr ? WorkWeights(*pass.fir, context.work)
                                       : WorkWeights(*pass.interpolation, context.work)),
          taps_(pass.slantOf(0).count),
          input_(context, pass.inputFor(band), pass.slantOf(0).count * pass.rows, buildInput) {}

    void write(Index row, Span columns, Byte* out) override {
        const Slant slant = pass_.slantOf(row);
        input_.computeThrough(slant.row(slant.count - 1));
        for (Index t = 0; t < slant.count; ++t) {
            taps_[t] = input_.at(columns.begin + slant.shift(t), slant.row(t));
        }

        const Index width = context_.samples(columns);
        if (pass_.fir != nullptr) {
            return context_.kernels.fromWork.verticalFir(taps_.data(), 1, weights_.taps(), &out, 1, width);
        }
        const Interpolation& blend = *pass_.interpolation;
        const Index phase = floorModulo(pass_.tierOf(row) + blend.shift, blend.factor);
        context_.kernels.toWork.blendRows(taps_.data(), weights_.blend({phase, phase + 1}), &out, width);
    }

private:
    const StageContext& context_;
    Pass pass_;
    WorkWeights weights_;
    std::vector<const Byte*> taps_;
    BandBuffer input_;
};

std::vector<Pass> passesOf(const SlantedBlur& blur) {
    using Passes = std::vector<Pass>;
    return match(
        blur.steps.form,
        [&](const Fir& fir) {
            return Passes{{&fir, nullptr, blur.rows, blur.columns}};
        },
        [&](const CoarseGrid& grid) {
            Passes passes;
            Index spacing = 1;
            for (const Fir& fir : grid.firs) {
                passes.push_back({&fir, nullptr, blur.rows, spacing * blur.columns});
                spacing *= fir.stride;
            }
            passes.push_back({nullptr, &grid.interpolation, blur.rows, blur.columns});
            return passes;
        },
        [](OneOf<BlockMoments, Chain>) -> Passes { throw std::logic_error("this form cannot be slanted"); });
}

}  // namespace

MakerPtr slantedRows(const StageContext& context, const SlantedBlur& blur, const Band& band,
                     const BuildMaker& buildInput) {
    BuildMaker build = buildInput;
    for (const Pass& pass : passesOf(blur)) {
        build = [&context, pass, before = build](const Band& out) -> MakerPtr {
            return std::make_unique<SlantedRows>(context, pass, out, before);
        };
    }
    return build(band);
}

}  // namespace extb
