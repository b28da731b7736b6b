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

/// `ofBytes` is the context of the validity's readers.
Fraction fractionOf(const StageContext& context, const StageContext& ofBytes, const Recipe& recipe,
                    const Image& source, const Validity& validity, Region region) {
    const FirstStage first = [&](Region read) {
        return std::make_unique<ValidRows>(context, validity, recipe.y.axis.inside(), read);
    };
    PipelineOptions options{Output::Work};
    options.first = &first;
    Fraction fraction;
    fraction.sums = blurStages(context, recipe.x, recipe.y, source, region, options);
    const FirstStage widening = [&](Region read) {
        static const Fir kCopy{{1.0}};
        return verticalFir(ofBytes, {validity, recipe.y.axis, nullptr}, kCopy, read);
    };
    // A direct FIR widens each byte once for each tap; a pass of its own does it once. Timed on a Zen 3, that
    // pass loses up to 10% below this size, and for 8-bit images draws level here. Only FIRs can read the
    // bytes.
    constexpr Index kMostTapsOnBytes = 12;
    const Fir* direct = recipe.y.directFir();
    const bool readsBytes =
        direct != nullptr ? direct->size() <= kMostTapsOnBytes : recipe.y.interpolation() != nullptr;
    options.first = readsBytes ? nullptr : &widening;
    fraction.weights = blurStages(ofBytes, recipe.x, recipe.y, validity, region, options);
    return fraction;
}

}  // namespace

StagePtr maskedStages(const StageContext& context, const MaskedRecipe& recipe, const KernelSet& ofFaint,
                      const Image& source, const Plane* mask, Region region) {
    // Validity is kept for all the rows that the first FIR fetches at once: one output's, and a stride more
    // for each output of a batch. The pipelines take turns by the batch, so with room for two both find each
    // row.
    const AxisRecipe& down = recipe.usual.y;
    const Index rowsOfBatch = Index{kMaxCellRows} * std::min(down.factor(), kMaxStride);
    const Index window = down.inputFor({0, down.factor()}).size() + 2 * rowsOfBatch;
    auto validity = std::make_unique<Validity>(
        context, source, mask, recipe.usual.x.sourcesFor(region.columns), std::min(window, down.axis.length));
    const StageContext& ofBytes = validity->contextOfReaders();

    Fraction fraction = fractionOf(context, ofBytes, recipe.usual, source, *validity, region);
    Holes holes{validity.get(), recipe.fills};
    if (recipe.ofFaint) {
        holes.faint = std::make_unique<FaintMeans>(
            context, *recipe.ofFaint, ofFaint, region,
            [&](const StageContext& ofSums, const StageContext& ofWeights, Region strip) {
                return fractionOf(ofSums, ofWeights, *recipe.ofFaint, source, *validity, strip);
            });
    }
    return quotient(context, std::move(validity), std::move(fraction), std::move(holes));
}

}  // namespace extb
