
#include "core/base/depths.hpp"
#include "core/engine/masked/quotient.hpp"
#include "core/engine/pipeline.hpp"
#include "core/engine/slanted/row_maker.hpp"

namespace extb {
namespace {

/// The rows of a maker, with their columns numbered `margin` higher.
class IntoMargin final : public Stage {
public:
    IntoMargin(MakerPtr input, Region region, Index margin)
        : Stage(region, 1), input_(std::move(input)), columns_(moved(region.columns, -margin)) {}

    void allow(Index /*end*/) override {}
    void write(Span rows, Byte* const* out) override { input_->write(rows.begin, columns_, *out); }

private:
    MakerPtr input_;
    Span columns_;
};

/// Gives a stage's columns their own numbers back.
class OutOfMargin final : public Stage {
public:
    OutOfMargin(StagePtr&& input, Region region) : Stage(region, input->batch()), input_(std::move(input)) {}

    void allow(Index end) override { input_->allow(end); }
    void write(Span rows, Byte* const* out) override { input_->write(rows, out); }

private:
    StagePtr input_;
};

/// Every sample is 1.
class Ones final : public Image {
public:
    Ones(Depth depth, Index samples) : row_(samples * sampleBytes(depth)) {
        withSampleType(depth, [&](auto zero) {
            using Sample = decltype(zero);
            std::fill_n(reinterpret_cast<Sample*>(row_.data()), samples, Sample{1});
        });
    }

    const Byte* at(Index /*x*/, Index /*y*/) const override { return row_.data(); }

private:
    std::vector<Byte> row_;
};

}  // namespace

StagePtr directionalStages(const StageContext& context, const DirectionalRecipe& recipe, const Image& source,
                           Region region, Output output) {
    const Interpolation* interpolation = recipe.y.interpolation();
    BuildMaker build = [&](const Band& band) {
        Span columns;
        for (const Span ofRow : band.columns) columns = hull(columns, ofRow);
        Span rows = band.rows;
        while (band.columnsOf(rows.begin).empty()) ++rows.begin;
        while (band.columnsOf(rows.end - 1).empty()) --rows.end;
        // The vertical stages are told the rows that are to be interpolated from theirs.
        if (interpolation != nullptr) {
            rows = interpolation->outputsOf({rows.begin + interpolation->inputs - 1, rows.end});
        }
        const Region read{recipe.columns.sources(columns), rows};
        return extendedRows(context, verticalStages(context, recipe.y, source, read, {}), recipe.columns);
    };
    for (const SlantedBlur& blur : recipe.slanted) {
        build = [&context, &blur, before = build](const Band& band) {
            return slantedRows(context, blur, band, before);
        };
    }

    const Index margin = recipe.margin;
    const Region written{moved(region.columns, margin), region.rows};
    const Region read{recipe.x.inputFor(written.columns),
                      interpolation != nullptr ? interpolation->inputFor(region.rows) : region.rows};
    MakerPtr rows = build({read.rows, std::vector(read.rows.size(), moved(read.columns, -margin))});
    StagePtr stage = std::make_unique<IntoMargin>(std::move(rows), read, margin);
    stage = laterStages(context, std::move(stage), recipe.x, recipe.y, source, written, {output});
    return std::make_unique<OutOfMargin>(std::move(stage), region);
}

StagePtr renormalizedDirectionalStages(const StageContext& context, const DirectionalRecipe& recipe,
                                       const Image& source, Region region) {
    auto ones = std::make_unique<Ones>(recipe.formats.depths.input, context.samples(recipe.columns.inside()));
    StagePtr sums = directionalStages(context, recipe, source, region, Output::Work);
    StagePtr weights = directionalStages(context, recipe, *ones, region, Output::Work);
    return quotient(context, std::move(ones), {std::move(sums), std::move(weights)}, nullptr);
}

}  // namespace extb
