#include "core/engine/pipeline.hpp"

#include <array>

#include "core/engine/finishing/builders.hpp"
#include "core/engine/horizontal/builders.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

bool renormalizes(const AxisRecipe& x, const AxisRecipe& y) {
    return x.axis.border == Border::Renormalize || y.axis.border == Border::Renormalize;
}

}  // namespace

StagePtr verticalStages(const StageContext& context, const AxisRecipe& y, const Image& source, Region region,
                        PipelineOptions options) {
    const auto firAfter = [&](StagePtr previous, const Fir& fir, Span rows) {
        if (!previous && options.gather != nullptr) {
            previous =
                gathering(context, source, y.axis, *options.gather, {region.columns, fir.inputFor(rows)});
        }
        return verticalFir(context, {source, y.axis, std::move(previous)}, fir, {region.columns, rows});
    };
    return match(
        y.form, [&](const Fir& fir) { return firAfter(nullptr, fir, region.rows); },
        [&](const CoarseGrid& grid) {
            StagePtr stage;
            for (std::size_t i = 0; i < grid.firs.size(); ++i) {
                stage = firAfter(std::move(stage), grid.firs[i], grid.writtenBy(i, region.rows));
            }
            return stage;
        },
        [&](const KnotsAndRim& parts) {
            StagePtr knots = firAfter(nullptr, parts.knots, parts.lines.inputFor(region.rows));
            StagePtr lines = firAfter(std::move(knots), parts.lines, region.rows);
            return addition(context, std::move(lines), firAfter(nullptr, parts.rim, region.rows),
                            parts.adding);
        },
        [&](const Chain& chain) {
            return verticalChain(context, {source, y.axis, nullptr}, chain, region, options.rowByRow);
        });
}

StagePtr finishingStages(const StageContext& context, StagePtr stage, const AxisRecipe& x,
                         const AxisRecipe& y, const Image& source, Span rows, PipelineOptions options) {
    const Interpolation* interpolation = y.interpolation();
    if (renormalizes(x, y)) {
        if (interpolation != nullptr) {
            stage = rowBlend(context, std::move(stage), *interpolation, rows, Output::Work);
            interpolation = nullptr;
        }
        stage = renormalization(context, std::move(stage), x, y);
    }
    // The last stage takes any interpolation that is left, which saves a pass over the rows.
    static const Interpolation kCopy;
    const Interpolation& blend = interpolation != nullptr ? *interpolation : kCopy;
    if (options.sharpen != nullptr) {
        return sharpening(context, std::move(stage), blend, rows, source, *options.sharpen);
    }
    return rowBlend(context, std::move(stage), blend, rows, options.output);
}

StagePtr blurStages(const StageContext& context, const AxisRecipe& x, const AxisRecipe& y,
                    const Image& source, Region region, PipelineOptions options) {
    const bool horizontalIsLast = y.interpolation() == nullptr && x.interpolation() == nullptr &&
                                  !renormalizes(x, y) && options.sharpen == nullptr;
    StagePtr stage = verticalStages(context, y, source, {x.sourcesFor(region.columns), region.rows}, options);
    const HorizontalTask task{x.axis, region.columns, horizontalIsLast ? options.output : Output::Work};
    stage = match(x.form,
                  [&](const auto& form) { return horizontalStage(context, std::move(stage), form, task); });
    if (horizontalIsLast) return stage;
    return finishingStages(context, std::move(stage), x, y, source, region.rows, options);
}

void writeRows(Stage& stage, Span rows, const Plane& target) {
    std::array<Byte*, kMaxCellRows> out{};
    for (Index y = rows.begin; y < rows.end; y += stage.batch()) {
        const Span batch = rows.piece(y, stage.batch());
        for (Index i = 0; i < batch.size(); ++i) out[i] = target.at(stage.region().columns.begin, y + i);
        stage.write(batch, out.data());
    }
}

}  // namespace extb
