#include "core/run/column_pass.hpp"

#include <array>

#include "core/engine/pipeline.hpp"

namespace extb {
namespace {

/// In samples.
Index panelWidth(const BlockMoments& form, Index sampleBytes) {
    constexpr Index kMomentBytes = Index{32} * 1024;  // on a Zen 3, up to 32 times as many gain nothing
    return roundUp(kMomentBytes / (form.blocks() * form.order * sampleBytes) + 1, kMaxVectorBytes);
}

}  // namespace

ColumnPass::ColumnPass(const Machine& machine, Formats formats, const AxisRecipe& y, const Plane& source,
                       const Plane& target, Region region, Index shortestRow)
    : source_(source),
      target_(target),
      recipe_{formats, {{region.columns.end, Border::Replicate}, Fir{{1.0}}}, y},
      jobs_(machine, recipe_, region, {1, kLeastTileWidth, 1, shortestRow}, TileShape::Columns) {
    const StageContext& context = jobs_.context();
    jobs_.prepare([&](Region tile) {
        const Span columns{0, std::min(panelWidth(*y.moments(), context.workBytes(1)), tile.columns.size())};
        Panel& panel = *panels_.emplace_back(new Panel{{source.step, source.top}});
        panel.stages.emplace(context, context.kernels, 1, [&](const StageContext& inner) {
            return verticalStages(inner, recipe_.y, panel.image, {columns, tile.rows}, {});
        });
    });
}

void ColumnPass::run() {
    const StageContext& context = jobs_.context();
    jobs_.run([&](std::size_t i) {
        const Region tile = jobs_.tiles()[i];
        Panel& panel = *panels_[i];
        const Index width = panel.stages->region().columns.size();
        std::array<Byte*, kMaxBlockSize> out{};
        for (Index next = tile.columns.begin; next < tile.columns.end; next += width) {
            const Index x = std::min(next, tile.columns.end - width);  // the last overlaps its neighbour
            panel.image.moveTo(source_.corner + context.sourceBytes(x));
            Stage& stage = panel.stages->rewound();
            for (Span rows{tile.rows.begin, tile.rows.begin}; rows.end < tile.rows.end;) {
                rows = tile.rows.piece(rows.end, stage.endOfBatchFrom(rows.end) - rows.end);
                for (Index y = rows.begin; y < rows.end; ++y) {
                    out[y - rows.begin] = target_.at(target_.left, y) + context.workBytes(x);
                }
                stage.write(rows, out.data());
            }
        }
    });
}

}  // namespace extb
