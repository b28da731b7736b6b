#include "engine/pipeline.hpp"

#include <array>

#include "engine/row_buffer.hpp"
#include "engine/source_rows.hpp"
#include "engine/stages.hpp"

namespace cv::extbinomial::detail {
namespace {

StagePtr verticalStages(const Workshop& shop, const AxisRecipe& recipe, const Image& source, Region region,
                        bool rowByRow) {
    if (recipe.chain)
        return verticalChain(shop, {source, recipe.axis, nullptr}, *recipe.chain, region, rowByRow);
    StagePtr stage;
    for (std::size_t i = 0; i < recipe.firs.size(); ++i) {
        stage = verticalFir(shop, {source, recipe.axis, std::move(stage)}, recipe.firs[i],
                            {region.columns, recipe.inputFor(region.rows, i + 1)});
    }
    if (!recipe.rim) return stage;
    return addition(shop, std::move(stage),
                    verticalFir(shop, {source, recipe.axis, nullptr}, *recipe.rim, region));
}

}  // namespace

SupplyPtr StageInput::open(const Workshop& shop, Span columns, Index window) {
    if (previous) return std::make_unique<RowBuffer>(shop, std::move(previous), Window{window, true});
    return std::make_unique<SourceRows>(shop, image, vertical, columns, window);
}

StagePtr blurStages(const Workshop& shop, const Recipe& recipe, const Image& source, Region region,
                    Output output, bool rowByRow) {
    const AxisRecipe& across = recipe.x;
    const bool renormalizes = across.axis.border == Border::Renormalize;
    Output written = Output::Work;
    // A stage that can write pixels does so if it is the last.
    const auto outputIf = [&](bool isLast) {
        return written = isLast && !renormalizes ? output : Output::Work;
    };

    const Span sourceColumns = across.axis.sources(across.inputFor(region.columns));
    StagePtr stage = verticalStages(shop, recipe.y, source, {sourceColumns, region.rows}, rowByRow);
    if (across.chain) {
        stage = horizontalChain(shop, std::move(stage), across, region.columns,
                                outputIf(!recipe.y.interpolation));
    } else if (across.interpolation) {
        stage = horizontalDecimation(shop, std::move(stage), across, region.columns);
    } else {
        stage = (across.rim ? horizontalRim : horizontalFir)(shop, std::move(stage), across, region.columns,
                                                             outputIf(!recipe.y.interpolation));
    }
    if (recipe.y.interpolation) {
        stage = verticalInterpolation(shop, std::move(stage), *recipe.y.interpolation, region.rows,
                                      outputIf(true));
    }
    if (renormalizes) stage = renormalization(shop, std::move(stage), recipe);
    if (written != output) {
        static const Interpolation kCopy;
        stage = verticalInterpolation(shop, std::move(stage), kCopy, region.rows, output);
    }
    return stage;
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
