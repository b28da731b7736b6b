#include "core/engine/masked/faint_means.hpp"

namespace extb {

FaintMeans::Strip::Strip(const StageContext& outerOfSums, const StageContext& outerOfWeights, Region region,
                         const Build& build)
    : ofSums(outerOfSums.listingIn(buffers)),
      ofWeights(outerOfWeights.listingIn(buffers)),
      stages(build(ofSums, ofWeights, region)),
      sums(ofSums, std::move(stages.sums), {1, false}),
      weights(ofWeights, std::move(stages.weights), {1, false}) {
    sums.allow(region.rows.end);
    weights.allow(region.rows.end);
}

FaintMeans::FaintMeans(const StageContext& context, const Recipe& recipe, const KernelSet& kernels,
                       Region region, const Build& build)
    : context_(context), ofWeights_(kernels) {
    ofWeights_.fromPixels = kernels.fromValidity;
    const StageContext ofSums{kernels, context.scratch, recipe.formats.work, context.channels};
    const StageContext ofWeights{ofWeights_, context.scratch, recipe.formats.work, context.channels};
    const Index reach = -recipe.x.inputFor({0, 1}).begin;
    // A strip also filters the columns within its reach, and must be wider than any back end's minimum.
    const Index count =
        std::max<Index>(region.columns.size() / std::max<Index>(4 * reach, 2 * Index{kMaxVectorBytes}), 1);
    for (Index i = 0; i < count; ++i) {
        strips_.emplace_back(ofSums, ofWeights, Region{share(region.columns, i, count), region.rows}, build);
    }
}

template <class Faithful, class Real>
void FaintMeans::replaceIn(Strip& strip, Index y, Real* sums, Real* weights) const {
    // With this weight, an error of 2e-4 of the range in a sum is 0.8% in the mean.
    constexpr auto kFaint = static_cast<Real>(0.025);
    const Index count = context_.samples(strip.sums.region().columns);
    int isNeeded = 0;
    for (Index i = 0; i < count; ++i) isNeeded |= static_cast<int>(weights[i] < kFaint);
    if (isNeeded == 0) return;

    if (y != strip.nextRow) {
        for (RowBuffer* buffer : strip.buffers) buffer->rewind();
    }
    strip.nextRow = y + 1;
    const auto* exactSums = reinterpret_cast<const Faithful*>(*strip.sums.fetch({y, y + 1}));
    const auto* exactWeights = reinterpret_cast<const Faithful*>(*strip.weights.fetch({y, y + 1}));
    for (Index i = 0; i < count; ++i) {
        if (!(weights[i] < kFaint)) continue;
        sums[i] = static_cast<Real>(exactSums[i]);
        weights[i] = static_cast<Real>(exactWeights[i]);
    }
}

void FaintMeans::replace(Index y, Byte* sums, Byte* weights) {
    for (Strip& strip : strips_) {
        if (context_.work == WorkType::Double) {
            replaceIn<double>(strip, y, reinterpret_cast<double*>(sums), reinterpret_cast<double*>(weights));
        } else if (strip.ofSums.work == WorkType::Double) {
            replaceIn<double>(strip, y, reinterpret_cast<float*>(sums), reinterpret_cast<float*>(weights));
        } else {
            replaceIn<float>(strip, y, reinterpret_cast<float*>(sums), reinterpret_cast<float*>(weights));
        }
        const Index bytes = context_.workBytes(strip.sums.region().columns.size());
        sums += bytes;
        weights += bytes;
    }
}

}  // namespace extb
