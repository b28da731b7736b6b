#include "core/engine/pipeline.hpp"

#include <array>

#include "core/engine/finishing/builders.hpp"
#include "core/engine/horizontal/builders.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

/// All of the vertical form but a coarse grid's interpolation.
StagePtr verticalStages(const StageContext& context, const AxisRecipe& recipe, const Image& source,
                        Region region, bool rowByRow) {
    const auto firAfter = [&](StagePtr previous, const Fir& fir, Span rows) {
        return verticalFir(context, {source, recipe.axis, std::move(previous)}, fir, {region.columns, rows});
    };
    return match(
        recipe.form, [&](const Fir& fir) { return firAfter(nullptr, fir, region.rows); },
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
            return verticalChain(context, {source, recipe.axis, nullptr}, chain, region, rowByRow);
        });
}

}  // namespace

StagePtr blurStages(const StageContext& context, const Recipe& recipe, const Image& source, Region region,
                    PipelineOptions options) {
    const Interpolation* interpolation = recipe.y.interpolation();
    const bool renormalizes =
        recipe.x.axis.border == Border::Renormalize || recipe.y.axis.border == Border::Renormalize;
    const bool horizontalIsLast = interpolation == nullptr && recipe.x.interpolation() == nullptr &&
                                  !renormalizes && options.sharpen == nullptr;

    const Region read{recipe.x.sourcesFor(region.columns), region.rows};
    StagePtr stage = verticalStages(context, recipe.y, source, read, options.rowByRow);
    const HorizontalTask task{recipe.x.axis, region.columns,
                              horizontalIsLast ? options.output : Output::Work};
    stage = match(recipe.x.form,
                  [&](const auto& form) { return horizontalStage(context, std::move(stage), form, task); });
    if (horizontalIsLast) return stage;

    if (renormalizes) {
        if (interpolation != nullptr) {
            stage = rowBlend(context, std::move(stage), *interpolation, region.rows, Output::Work);
            interpolation = nullptr;
        }
        stage = renormalization(context, std::move(stage), recipe);
    }
    // The last stage takes any interpolation that is left, which saves a pass over the rows.
    static const Interpolation kCopy;
    const Interpolation& blend = interpolation != nullptr ? *interpolation : kCopy;
    if (options.sharpen != nullptr) {
        return sharpening(context, std::move(stage), blend, region.rows, source, *options.sharpen);
    }
    return rowBlend(context, std::move(stage), blend, region.rows, options.output);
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
