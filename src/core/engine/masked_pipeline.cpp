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
    bool canSkip() const override { return true; }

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
                      const Plane* mask, Region region, bool fill) {
    // Validity is kept for all the rows that the first FIR fetches at once: one output's, and a stride more
    // for each output of a batch. The pipelines take turns by the batch, so with room for two both find each
    // row.
    const Span columns = recipe.x.sourcesFor(region.columns);
    const Index rowsOfBatch = Index{kMaxCellRows} * std::min(recipe.y.factor(), kMaxStride);
    const Index window = recipe.y.inputFor({0, recipe.y.factor()}).size() + 2 * rowsOfBatch;
    auto validity =
        std::make_unique<Validity>(context, source, mask, columns, std::min(window, recipe.y.axis.length));

    const FirstStage first = [&](Region read) {
        return std::make_unique<ValidRows>(context, *validity, recipe.y.axis.inside(), read);
    };
    PipelineOptions options{Output::Work};
    options.first = &first;
    StagePtr sums = blurStages(context, recipe.x, recipe.y, source, region, options);
    const StageContext& ofBytes = validity->contextOfReaders();
    const FirstStage widening = [&](Region read) {
        static const Fir kCopy{{1.0}};
        return verticalFir(ofBytes, {*validity, recipe.y.axis, nullptr}, kCopy, read);
    };
    // A direct FIR widens each byte once for each tap; a pass of its own does it once. Timed on a Zen 3, that
    // pass loses up to 10% below this size, and for 8-bit images draws level here. Only FIRs can read the
    // bytes.
    constexpr Index kMostTapsOnBytes = 12;
    const Fir* direct = recipe.y.directFir();
    const bool readsBytes =
        direct != nullptr ? direct->size() <= kMostTapsOnBytes : recipe.y.interpolation() != nullptr;
    options.first = readsBytes ? nullptr : &widening;
    StagePtr weights = blurStages(ofBytes, recipe.x, recipe.y, *validity, region, options);
    const Holes holes{validity.get(), fill};
    return quotient(context, {std::move(validity), std::move(sums), std::move(weights)}, holes);
}

}  // namespace extb
