#include "core/engine/horizontal/transposed_stage.hpp"

namespace extb {

TransposedStage::TransposedStage(const StageContext& context, StagePtr&& input, HorizontalTask task,
                                 Span read, CellHeight tallest)
    : Stage({task.columns, input->region().rows}, context.cellRows(tallest)),
      context_(context),
      tallest_(tallest),
      height_(tallest),
      axis_(task.axis),
      writer_(context.writer(task.output)),
      input_(context, std::move(input), {batch(), false}),
      left_(edgeFor(axis_.before(read))),
      right_(edgeFor(axis_.after(read))),
      spareRow_(context.scratch.reserve(context.workBytes(task.columns.size()) + context.cellBytes())) {}

TransposedStage::Edge TransposedStage::edgeFor(Span outside) const {
    const Span columns = axis_.sources(outside);
    if (columns.empty()) return {};
    return {columns, context_.scratch.reserve(lineBytes(columns.size()))};
}

Index TransposedStage::pixelsInCache() const {
    return std::max<Index>(kHandOverBytes / pixelBytes(), 1);
}

void TransposedStage::write(Span rows, Byte* const* out) {
    EXTB_ASSERT(rows.size() <= batch());
    height_ = tallest_ == kTallCells && rows.size() <= context_.cellRows() ? kPlainCells : tallest_;
    const Byte* const* in = input_.fetch(rows);
    for (Index i = 0; i < context_.cellRows(height_); ++i) {
        const bool isUsed = i < rows.size();
        in_[i] = in[isUsed ? i : 0];
        out_[i] = isUsed ? out[i] : spareRow_.data();
    }
    for (const Edge& edge : {left_, right_}) {
        if (!edge.columns.empty()) transpose(edge.columns, edge.cells.data());
    }
    filterLine();
}

void TransposedStage::transpose(Span columns, Byte* cells) const {
    EXTB_ASSERT(input_.region().columns.covers(columns));
    const Index offset = context_.workBytes(columns.begin - input_.region().columns.begin);
    context_.kernels.rowsToCells[height_](in_.data(), offset, cells, context_.samples(columns));
}

void TransposedStage::readBorder(Span outside, const Edge& edge, Byte* cells) const {
    for (Index x = outside.begin; x < outside.end; ++x, cells += pixelBytes()) {
        const Index source = axis_.source(x);
        if (source == Axis::kConstant) {
            context_.fill(cells, pixelBytes(), axis_.constant);
        } else {
            EXTB_ASSERT(edge.columns.contains(source));
            std::copy_n(edge.cells.data() + (source - edge.columns.begin) * pixelBytes(), pixelBytes(),
                        cells);
        }
    }
}

void TransposedStage::readCells(Span columns, Byte* cells) const {
    const auto place = [&](Span part) { return cells + (part.begin - columns.begin) * pixelBytes(); };
    const Span inside = columns.clippedTo(axis_.inside());
    const Span after = axis_.after(columns);
    readBorder(axis_.before(columns), left_, cells);
    if (!inside.empty()) transpose(inside, place(inside));
    if (!after.empty()) readBorder(after, right_, place(after));
}

void TransposedStage::writeCells(Span columns, const Byte* cells) const {
    EXTB_ASSERT(region().columns.covers(columns));
    const Index skipped = context_.samples({region().columns.begin, columns.begin});
    writer_.cellsToRows[height_](cells, out_.data(), skipped * writer_.sampleBytes,
                                 context_.samples(columns));
}

}  // namespace extb
