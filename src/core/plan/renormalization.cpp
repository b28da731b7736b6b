#include "core/plan/renormalization.hpp"

#include <numeric>

#include "core/base/depths.hpp"
#include "core/plan/response.hpp"
#include "core/plan/rounding.hpp"
#include "core/plan/unit_range.hpp"

namespace extb {
namespace {

/// How much of a kernel lies in the image.
class WeightInside {
public:
    WeightInside(const Fir& kernel, Index length)
        : first_(kernel.first), length_(length), before_(kernel.taps.size() + 1) {
        std::partial_sum(kernel.taps.begin(), kernel.taps.end(), before_.begin() + 1);
    }

    double at(Index position) const { return before(length_ - position) - before(-position); }

private:
    double before(Index offset) const {
        return before_[std::clamp<Index>(offset - first_, 0, static_cast<Index>(before_.size()) - 1)];
    }

    Index first_;
    Index length_;
    std::vector<double> before_;
};

EdgeTable emptyTable(Span all, Span middle, int width) {
    if (middle.empty()) middle = {all.end, all.end};
    return {all, middle, width,
            std::vector<double>(static_cast<std::size_t>((all.size() - middle.size()) * width))};
}

/// Calls `use` with each position that has an entry and is `phase` more than a multiple of `period`.
template <class Use>
void forEachEntry(const EdgeTable& table, const Use& use, Index phase = 0, Index period = 1) {
    for (const Span edge :
         {Span{table.all.begin, table.middle.begin}, Span{table.middle.end, table.all.end}}) {
        for (Index i = edge.begin + floorModulo(phase - edge.begin, period); i < edge.end; i += period) {
            use(i);
        }
    }
}

}  // namespace

EdgeTable edgeGains(const AxisRecipe& recipe) {
    const Index length = recipe.axis.length;
    const auto* moments = std::get_if<BlockMoments>(&recipe.form);
    EdgeTable gains = emptyTable({0, length}, {recipe.reach(), length - recipe.reach()}, 1);
    forEachPhase(recipe, [&](Index position, const Fir& kernel) {
        const WeightInside weight(kernel, length);
        forEachEntry(
            gains, [&](Index i) { gains.values[gains.rowOf(i)] = 1 / weight.at(i); }, position,
            moments != nullptr ? moments->size : recipe.period());
    });
    return gains;
}

Renormalization renormalizeCoarseRows(const AxisRecipe& recipe, Formats formats) {
    const auto& grid = std::get<CoarseGrid>(recipe.form);
    const Interpolation& blend = grid.interpolation;
    const Index length = recipe.axis.length;
    const Fir kernel = coarseKernel(grid);
    const WeightInside weight(kernel, length);

    const Span allInside{-floorDivide(kernel.first, blend.factor),
                         floorDivide(length - kernel.first - kernel.size(), blend.factor) + 1};
    EdgeTable gains = emptyTable(blend.inputFor({0, length}), allInside, 1);
    forEachEntry(gains, [&](Index row) {
        const double inside = weight.at(row * blend.factor);
        gains.values[gains.rowOf(row)] = inside > 0 ? 1 / inside : 0;
    });

    EdgeTable blends = emptyTable(
        {0, length}, blend.outputsOf({allInside.begin + blend.inputs - 1, allInside.end}), blend.inputs);
    forEachEntry(blends, [&](Index y) {
        const Index group = blend.groupOf(y);
        const double* usual = &blend.weights[(y - blend.outputsOf({group, group + 1}).begin) * blend.inputs];
        double* weights = &blends.values[blends.rowOf(y) * blend.inputs];
        for (Index k = 0; k < blend.inputs; ++k) {
            weights[k] = usual[k] * weight.at((group - blend.inputs + 1 + k) * blend.factor);
        }
        const double sum = std::reduce(weights, weights + blend.inputs);
        for (Index k = 0; k < blend.inputs; ++k) weights[k] /= sum;
    });
    Interpolation rows{1, blend.inputs, 0, std::move(blends.values)};
    roundWeights(rows, formats.work);
    if (isReal(formats.depths.output)) keepWithinOne(rows, formats.work);
    blends.values = std::move(rows.weights);
    return {std::move(gains), std::move(blends)};
}

}  // namespace extb
