#include "core/engine/masked_pipeline.hpp"

#include "core/engine/pipeline.hpp"
#include "core/engine/vertical/builders.hpp"

namespace extb {
namespace {

/// The valid samples, with zeros for the others and above and below the image.
class ValidRows final : public Stage {
public:
    ValidRows(const StageContext& context, const Validity& validity, Span inside, Region region)
        : Stage(region, 1), context_(context), validity_(validity), inside_(inside) {}

    void allow(Index /*end*/) override {}

    void write(Span rows, Byte* const* out) override {
        const Span columns = region().columns;
        if (!inside_.contains(rows.begin)) return context_.fill(*out, context_.workBytes(columns.size()), 0);
        context_.kernels.readValid(validity_.withPixels(columns.begin, rows.begin), *out,
                                   context_.samples(columns));
    }

private:
    const StageContext& context_;
    const Validity& validity_;
    Span inside_;
};

}  // namespace

StagePtr maskedStages(const StageContext& context, const Recipe& recipe, const Image& source,
                      const Plane* mask, Region region, std::optional<FillReach> fill) {
    // The kernel's rows and a batch of the first FIR, whose stride is at most 8. Rows further apart, as in a
    // batch of coarse rows, are worked out again.
    const Span columns = recipe.x.sourcesFor(region.columns);
    const Index window = 2 * recipe.y.reach() + 1 + Index{2} * kMaxCellRows * std::min(recipe.y.period(), 8);
    auto validity =
        std::make_unique<Validity>(context, source, mask, columns, std::min(window, recipe.y.axis.length));

    const FirstStage first = [&](Region read) {
        return std::make_unique<ValidRows>(context, *validity, recipe.y.axis.inside(), read);
    };
    PipelineOptions options{Output::Work};
    options.first = &first;
    StagePtr sums = blurStages(context, recipe.x, recipe.y, source, region, options);
    // A long direct FIR would widen each byte once for each tap.
    const StageContext& ofBytes = validity->contextOfReaders();
    const FirstStage widening = [&](Region read) {
        static const Fir kCopy{{1.0}};
        return verticalFir(ofBytes, {*validity, recipe.y.axis, nullptr}, kCopy, read);
    };
    constexpr Index kMostTapsOnBytes = 12;
    const auto* direct = std::get_if<Fir>(&recipe.y.form);
    options.first = direct != nullptr && direct->size() > kMostTapsOnBytes ? &widening : nullptr;
    StagePtr weights = blurStages(ofBytes, recipe.x, recipe.y, *validity, region, options);
    const Holes holes{validity.get(), fill};
    return quotient(context, {std::move(validity), std::move(sums), std::move(weights)}, holes);
}

}  // namespace extb
