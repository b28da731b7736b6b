#include "engine/pipeline.hpp"

#include <array>

#include "engine/row_buffer.hpp"
#include "engine/source_rows.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

StagePtr verticalStages(const Workshop& shop, const AxisRecipe& recipe, const Image& source, Region region,
                        bool rowByRow) {
    if (recipe.chain) {
        return verticalChain(shop, {source, recipe.axis, nullptr}, *recipe.chain, region, rowByRow);
    }
    StagePtr stage;
    for (std::size_t i = 0; i < recipe.firs.size(); ++i) {
        stage = verticalFir(shop, {source, recipe.axis, std::move(stage)}, recipe.firs[i],
                            {region.columns, recipe.inputFor(region.rows, i + 1)});
    }
    if (!recipe.rim) return stage;
    return addition(shop, std::move(stage),
                    verticalFir(shop, {source, recipe.axis, nullptr}, *recipe.rim, region));
}

StagePtr horizontalStage(const Workshop& shop, StagePtr input, const AxisRecipe& recipe, Span columns,
                         Output output) {
    if (recipe.interpolation) return horizontalDecimation(shop, std::move(input), recipe, columns);
    if (recipe.chain) return horizontalChain(shop, std::move(input), recipe, columns, output);
    if (recipe.rim) return horizontalRim(shop, std::move(input), recipe, columns, output);
    return horizontalFir(shop, std::move(input), recipe, columns, output);
}

}  // namespace

SupplyPtr StageInput::open(const Workshop& shop, Span columns, Index window) {
    if (previous) return std::make_unique<RowBuffer>(shop, std::move(previous), Window{window, true});
    return std::make_unique<SourceRows>(shop, image, vertical, columns, window);
}

StagePtr blurStages(const Workshop& shop, const Recipe& recipe, const Image& source, Region region,
                    PipelineOptions options) {
    const AxisRecipe& across = recipe.x;
    const std::optional<Interpolation>& up = recipe.y.interpolation;
    const bool renormalizes = across.axis.border == Border::Renormalize;
    const Span sourceColumns = across.sourcesFor(region.columns);
    StagePtr stage = verticalStages(shop, recipe.y, source, {sourceColumns, region.rows}, options.rowByRow);

    const bool endsAcross = !up && !renormalizes && !across.interpolation && options.sharpen == nullptr;
    stage = horizontalStage(shop, std::move(stage), across, region.columns,
                            endsAcross ? options.output : Output::Work);
    if (endsAcross) return stage;

    if (renormalizes) {
        if (up) {
            stage = verticalInterpolation(shop, std::move(stage), *up, region.rows, Output::Work, source,
                                          nullptr);
        }
        stage = renormalization(shop, std::move(stage), recipe);
    }
    // Where nothing is left to interpolate, the same stage only converts or sharpens.
    static const Interpolation kCopy;
    return verticalInterpolation(shop, std::move(stage), up && !renormalizes ? *up : kCopy, region.rows,
                                 options.output, source, options.sharpen);
}

void writeRows(Stage& stage, Span rows, const Plane& target) {
    std::array<Byte*, kMaxCellRows> out{};
    for (Index y = rows.begin; y < rows.end; y += stage.batch()) {
        const Span batch = rows.piece(y, stage.batch());
        for (Index i = 0; i < batch.size(); ++i) out[i] = target.at(stage.region().columns.begin, y + i);
        stage.write(batch, out.data());
    }
}

}  // namespace cv::extbinomial::detail
