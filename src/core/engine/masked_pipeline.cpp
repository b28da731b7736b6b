#include "core/engine/masked_pipeline.hpp"

#include "core/engine/pipeline.hpp"

namespace extb {
namespace {

/// The valid samples or their weights, with zeros above and below the image.
class ValidRows final : public Stage {
public:
    ValidRows(const StageContext& context, ValidSamples& valid, bool asWeights, Span inside, Region region)
        : Stage(region, 1), context_(context), valid_(valid), asWeights_(asWeights), inside_(inside) {}

    void allow(Index /*end*/) override {}

    void write(Span rows, Byte* const* out) override {
        if (inside_.contains(rows.begin)) return valid_.read(rows.begin, asWeights_, *out);
        context_.fill(*out, context_.workBytes(region().columns.size()), 0);
    }

private:
    const StageContext& context_;
    ValidSamples& valid_;
    bool asWeights_;
    Span inside_;
};

}  // namespace

StagePtr maskedStages(const StageContext& context, const Recipe& recipe, const Image& source,
                      const Plane* mask, Region region, std::optional<FillReach> fill) {
    const Index rowsAhead =
        std::min(recipe.y.reach() + Index{kMaxCellRows} * recipe.y.period(), recipe.y.axis.length);
    auto valid =
        std::make_unique<ValidSamples>(context, source, mask, recipe.x.sourcesFor(region.columns), rowsAhead);
    const auto blurOf = [&](bool asWeights) {
        const FirstStage first = [&](Region read) {
            return std::make_unique<ValidRows>(context, *valid, asWeights, recipe.y.axis.inside(), read);
        };
        PipelineOptions options{Output::Work};
        options.first = &first;
        return blurStages(context, recipe.x, recipe.y, source, region, options);
    };
    Fraction fraction{blurOf(false), blurOf(true)};
    return quotient(context, std::move(fraction), std::move(valid), fill);
}

}  // namespace extb
