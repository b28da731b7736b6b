#include "core/engine/pipeline.hpp"

#include <array>

#include "core/engine/finishing/builders.hpp"
#include "core/engine/horizontal/builders.hpp"
#include "core/engine/single_pass.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

StagePtr plainVerticalStages(const StageContext& context, const AxisRecipe& y, const Image& source,
                             Region region, PipelineOptions options) {
    const auto inputAfter = [&](StagePtr previous, Span rowsRead) {
        if (previous) return VerticalInput{source, y.axis, std::move(previous)};
        if (options.first != nullptr) previous = (*options.first)({region.columns, rowsRead});
        return VerticalInput{source, y.axis, std::move(previous), options.rowGains};
    };
    const auto firAfter = [&](StagePtr previous, const Fir& fir, Span rows) {
        return verticalFir(context, inputAfter(std::move(previous), fir.inputFor(rows)), fir,
                           {region.columns, rows});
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
        [&](const BlockMoments& form) {
            const Span read = form.inputFor(region.rows);
            return verticalMoments(context, inputAfter(nullptr, read), inputAfter(nullptr, read), form,
                                   region);
        },
        [&](const Chain& chain) {
            return verticalChain(context, {source, y.axis, nullptr}, chain, region, options.rowByRow);
        });
}

/// A FIR that applies the gains itself sums the edges twice, and spares the middle a pass through work.
bool firShouldApply(const EdgeTable& gains, const AxisRecipe& x) {
    constexpr Index kTermsOfAPass = 4;
    const Fir* fir = x.directFir();
    const Index middle = gains.middle.size();
    return fir != nullptr && (gains.all.size() - middle) * fir->terms() < middle * kTermsOfAPass;
}

}  // namespace

StagePtr verticalStages(const StageContext& context, const AxisRecipe& y, const Image& source, Region region,
                        PipelineOptions options) {
    StagePtr stage = plainVerticalStages(context, y, source, region, options);
    if (!y.renormalization) return stage;
    return withRowGains(context, std::move(stage), y.renormalization->gains);
}

StagePtr finishingStage(const StageContext& context, StagePtr stage, const AxisRecipe& y, const Image& source,
                        Span rows, PipelineOptions options) {
    static const Interpolation kCopy;
    const Interpolation* interpolation = y.interpolation();
    const Blending blending{
        interpolation != nullptr ? *interpolation : kCopy,
        interpolation != nullptr && y.renormalization ? &y.renormalization->blends : nullptr};
    if (options.sharpen != nullptr) {
        return sharpening(context, std::move(stage), blending, rows, source, *options.sharpen);
    }
    return rowBlend(context, std::move(stage), blending, rows, options.output);
}

StagePtr blurStages(const StageContext& context, const AxisRecipe& x, const AxisRecipe& y,
                    const Image& source, Region region, PipelineOptions options) {
    const Region read{x.sourcesFor(region.columns), region.rows};
    return laterStages(context, verticalStages(context, y, source, read, options), x, y, source, region,
                       options);
}

StagePtr imageStages(const StageContext& context, const Recipe& recipe, const Image& source, Region region,
                     bool rowByRow) {
    if (recipe.lastStep) {
        return withLastStep(context, blurStages(context, recipe.x, recipe.y, source, region, {Output::Work}),
                            *recipe.lastStep);
    }
    if (!recipe.isSinglePass()) {
        return blurStages(context, recipe.x, recipe.y, source, region, {Output::Pixels, nullptr, rowByRow});
    }
    StagePtr stage = singlePassStage(context, recipe, source, region);
    if (recipe.y.renormalization) {
        stage = withRowGains(context, std::move(stage), recipe.y.renormalization->gains);
    }
    if (!recipe.x.renormalization) return stage;
    return withColumnGains(context, std::move(stage), recipe.x.renormalization->gains);
}

StagePtr laterStages(const StageContext& context, StagePtr stage, const AxisRecipe& x, const AxisRecipe& y,
                     const Image& source, Region region, PipelineOptions options) {
    EXTB_ASSERT(context.work != WorkType::Integer || (x.directFir() != nullptr && y.directFir() != nullptr));
    const EdgeTable* gains = x.renormalization ? &x.renormalization->gains : nullptr;
    const bool scalesPixels = options.output == Output::Pixels && context.writesWork(Output::Pixels);
    const bool takesGains =
        gains != nullptr && options.output == Output::Pixels && !scalesPixels && firShouldApply(*gains, x);
    // Transposes to work overrun the end of a row.
    const bool wouldOverrun = options.rowsTouch && options.output == Output::Work && x.directFir() == nullptr;
    const bool horizontalIsLast =
        !wouldOverrun && y.interpolation() == nullptr && x.interpolation() == nullptr &&
        (gains == nullptr || takesGains || scalesPixels) && options.sharpen == nullptr;
    const HorizontalTask task{x.axis, region.columns, horizontalIsLast ? options.output : Output::Work,
                              horizontalIsLast && takesGains ? gains : nullptr};
    stage = match(x.form,
                  [&](const auto& form) { return horizontalStage(context, std::move(stage), form, task); });
    if (gains != task.gains) stage = withColumnGains(context, std::move(stage), *gains);
    if (horizontalIsLast) return stage;
    return finishingStage(context, std::move(stage), y, source, region.rows, options);
}

void writeRows(Stage& stage, Span rows, const Plane& target) {
    EXTB_ASSERT(stage.region().rows.covers(rows) && stage.batch() <= kMaxCellRows && stage.group() == 0);
    std::array<Byte*, kMaxCellRows> out{};
    for (Index y = rows.begin; y < rows.end; y += stage.batch()) {
        const Span batch = rows.piece(y, stage.batch());
        for (Index i = 0; i < batch.size(); ++i) out[i] = target.at(stage.region().columns.begin, y + i);
        stage.write(batch, out.data());
    }
}

}  // namespace extb
