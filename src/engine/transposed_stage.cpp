#include "engine/transposed_stage.hpp"

namespace cv::extbinomial::detail {

TransposedStage::TransposedStage(const Workshop& shop, StagePtr&& input, const AxisRecipe& recipe,
                                 Span columns, Output output)
    : Stage({columns, input->region().rows}, shop.kernels.cellRows),
      shop_(shop),
      recipe_(recipe),
      output_(output),
      input_(shop, std::move(input), {batch(), false}),
      left_(edgeFor(recipe.axis.before(recipe.inputFor(columns)))),
      right_(edgeFor(recipe.axis.after(recipe.inputFor(columns)))),
      spareRow_(shop.scratch.reserve(shop.workBytes(columns.size()) + shop.cellBytes())) {}

TransposedStage::Edge TransposedStage::edgeFor(Span outside) const {
    const Span columns = recipe_.axis.sources(outside);
    if (columns.empty()) return {};
    return {columns, shop_.scratch.reserve(shop_.lineBytes(columns.size()))};
}

Index TransposedStage::pixelsInCache() const {
    return std::max<Index>(kHandOverBytes / pixelBytes(), 1);
}

void TransposedStage::write(Span rows, Byte* const* out) {
    const Byte* const* in = input_.fetch(rows);
    for (Index i = 0; i < shop_.kernels.cellRows; ++i) {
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
    const Index offset = shop_.workBytes(columns.begin - input_.region().columns.begin);
    shop_.kernels.rowsToCells(in_.data(), offset, cells, shop_.samples(columns));
}

void TransposedStage::readBorder(Span outside, const Edge& edge, Byte* cells) const {
    for (Index x = outside.begin; x < outside.end; ++x, cells += pixelBytes()) {
        const Index source = recipe_.axis.source(x);
        if (source == Axis::kZero) {
            std::fill_n(cells, pixelBytes(), Byte{0});
        } else {
            std::copy_n(edge.cells.data() + (source - edge.columns.begin) * pixelBytes(), pixelBytes(),
                        cells);
        }
    }
}

void TransposedStage::readCells(Span columns, Byte* cells) const {
    const auto place = [&](Span part) { return cells + (part.begin - columns.begin) * pixelBytes(); };
    const Span inside = columns.clippedTo(recipe_.axis.inside());
    const Span after = recipe_.axis.after(columns);
    readBorder(recipe_.axis.before(columns), left_, cells);
    if (!inside.empty()) transpose(inside, place(inside));
    if (!after.empty()) readBorder(after, right_, place(after));
}

void TransposedStage::writeCells(Span columns, const Byte* cells) const {
    const KernelSet& kernels = shop_.kernels;
    const Index skipped = shop_.samples({region().columns.begin, columns.begin});
    if (output_ == Output::Pixels) {
        kernels.cellsToPixelRows(cells, out_.data(), skipped * kernels.pixelBytes, shop_.samples(columns));
    } else {
        kernels.cellsToRows(cells, out_.data(), skipped * kernels.workBytes, shop_.samples(columns));
    }
}

}  // namespace cv::extbinomial::detail
