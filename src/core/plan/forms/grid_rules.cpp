#include <array>
#include <numeric>
#include <utility>

#include "core/plan/cost.hpp"
#include "core/plan/renormalization.hpp"
#include "core/plan/rounding.hpp"

namespace extb {
namespace {

/// The one FIR that does what the grid's FIRs do.
Fir coarseKernel(const CoarseGrid& grid) {
    Fir kernel = grid.firs.front();
    for (std::size_t i = 1; i < grid.firs.size(); ++i) {
        const Fir& next = grid.firs[i];
        const Span input = kernel.inputFor(next.inputFor({0, 1}));
        Fir both{std::vector<double>(static_cast<std::size_t>(input.size())), input.begin,
                 kernel.stride * next.stride};
        for (Index t = 0; t < next.size(); ++t) {
            double* to = &both.taps[t * kernel.stride];
            for (Index k = 0; k < kernel.size(); ++k) to[k] += next.taps[t] * kernel.taps[k];
        }
        kernel = std::move(both);
    }
    return kernel;
}

/// Sets `sum` to copies of `taps`, `spacing` apart, by their `weights`. `taps` has zeros wherever a copy has
/// ended.
template <int Count>
void addCopies(const double* taps, Index spacing, const double* weightList, std::vector<double>& sum) {
    std::array<double, Count> weights{};
    std::copy_n(weightList, Count, weights.begin());
    for (Index t = 0; t < static_cast<Index>(sum.size()); ++t) {
        double value = 0;
        for (Index k = 0; k < Count; ++k) value += weights[k] * taps[t - k * spacing];
        sum[t] = value;
    }
}

/// `weights` has `inputs` for each output, here and below.
void roundBlends(std::vector<double>& weights, int inputs) {
    for (auto weight = weights.begin(); weight != weights.end();) {
        FixedRounder rounder;
        for (int k = 0; k < inputs; ++k, ++weight) *weight = rounder.next(*weight);
    }
}

class GridRules final : public Rules<CoarseGrid> {
    std::string describe(const CoarseGrid& grid) const override {
        std::string text =
            "a coarse grid of factor " + std::to_string(grid.interpolation.factor) + ", FIRs of ";
        for (const Fir& fir : grid.firs) {
            text += std::to_string(fir.size()) + (&fir != &grid.firs.back() ? " + " : "");
        }
        return text + " taps, interpolation from " + std::to_string(grid.interpolation.inputs);
    }

    double cost(const CoarseGrid& grid, const Axis& /*axis*/, Span out) const override {
        double sum = interpolationCost(grid.interpolation.inputs);
        for (std::size_t i = 0; i < grid.firs.size(); ++i) {
            sum += firCost(grid.firs[i].terms()) * perOutput(grid.writtenBy(i, out), out);
        }
        return sum;
    }
    Index rowsOfState(const CoarseGrid& /*grid*/) const override { return 0; }

    Index reach(const CoarseGrid& grid) const override { return grid.reach(); }
    int period(const CoarseGrid& grid) const override { return grid.interpolation.factor; }

    void forEachPhase(const CoarseGrid& grid, const UseKernel& use) const override {
        constexpr std::array kAddCopies{&addCopies<1>, &addCopies<2>, &addCopies<3>,
                                        &addCopies<4>, &addCopies<5>, &addCopies<6>};
        static_assert(kAddCopies.size() == kMaxBlendInputs);
        const Interpolation& blend = grid.interpolation;
        const Index margin = Index{blend.inputs - 1} * blend.factor;
        const std::vector<double> taps = coarseKernel(grid).taps;
        std::vector<double> padded(taps.size() + 2 * margin);
        std::copy(taps.begin(), taps.end(), padded.begin() + margin);

        const Span group = blend.outputsOf({0, 1});
        const Span input = grid.inputFor(group);
        Fir kernel{std::vector<double>(static_cast<std::size_t>(input.size()))};
        for (Index position = group.begin; position < group.end; ++position) {
            kernel.first = input.begin - position;
            kAddCopies[blend.inputs - 1](&padded[margin], blend.factor,
                                         &blend.weights[(position - group.begin) * blend.inputs],
                                         kernel.taps);
            use(position, kernel);
        }
    }

    bool runsIn(const CoarseGrid& /*grid*/, WorkType /*work*/) const override { return true; }

    void roundToFixed(CoarseGrid& grid) const override {
        for (Fir& fir : grid.firs) rulesOf(fir).roundToFixed(fir);
        roundBlends(grid.interpolation.weights, grid.interpolation.inputs);
    }

    /// Each stage's weights add up to 1, so it passes on the errors before it as they are, and adds its own.
    Rounding rounding(const CoarseGrid& grid, const Axis& axis, WorkType work) const override {
        double error = sumError(grid.interpolation.inputs, work);
        Index longest = 0;
        for (const Fir& fir : grid.firs) {
            error += errorOf(fir, work);
            longest = std::max(longest, fir.terms());
        }
        if (magnifiesRounding(axis, work)) error = magnifiedError(grid, largestGain(axis, grid.reach()));
        return {error, error, longest};
    }

    static double errorOf(const Fir& fir, WorkType work) {
        return rulesOf(fir).rounding(fir, {}, work).onAnyImage;
    }

    /// A FIR's outputs that are further outside the image than `spread` are exactly zero, and are not
    /// rounded. The later stages put a weight of 1 / gain on those inside, and of at most `heaviestTap` on
    /// each of the 2 spread positions between. So its error is magnified by only 1 + 2 spread heaviestTap
    /// gain.
    static double magnifiedError(const CoarseGrid& grid, double gain) {
        const std::vector<double>& coarse = grid.firs.back().taps;
        const double heaviestTap =
            *std::max_element(coarse.begin(), coarse.end()) / grid.interpolation.factor;
        double error = magnified(0, gain);
        Index spread = 0;
        Index spacing = 1;
        for (const Fir& fir : grid.firs) {
            spread += std::exchange(spacing, spacing * fir.stride) * fir.terms();
            error += errorOf(fir, WorkType::Fixed) *
                     std::min(gain, 1 + 2 * static_cast<double>(spread) * heaviestTap * gain);
        }
        return error + gain * sumError(grid.interpolation.inputs, WorkType::Fixed);
    }

    /// Down the image, each coarse row gets its own gain, and the weights that interpolate give back what
    /// that has added. So the full rows need no pass of their own, and later rounding is not magnified.
    Renormalization renormalization(const CoarseGrid& grid, const Axis& axis, Formats formats,
                                    bool isHorizontal) const override {
        if (isHorizontal) return {gainsOfOutputs(grid, axis.length)};
        const Interpolation& blend = grid.interpolation;
        const Index length = axis.length;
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
            const double* usual =
                &blend.weights[(y - blend.outputsOf({group, group + 1}).begin) * blend.inputs];
            double* weights = &blends.values[blends.rowOf(y) * blend.inputs];
            for (Index k = 0; k < blend.inputs; ++k) {
                weights[k] = usual[k] * weight.at((group - blend.inputs + 1 + k) * blend.factor);
            }
            const double sum = std::reduce(weights, weights + blend.inputs);
            for (Index k = 0; k < blend.inputs; ++k) weights[k] /= sum;
        });
        if (formats.work == WorkType::Fixed) roundBlends(blends.values, blend.inputs);
        return {std::move(gains), std::move(blends)};
    }

    /// The interpolation needs nothing. It moves from its middle input towards the others, by weights that
    /// come to well below 1.
    void keepWithinOne(CoarseGrid& grid, WorkType work) const override {
        for (Fir& fir : grid.firs) rulesOf(fir).keepWithinOne(fir, work);
    }

    void multiply(CoarseGrid& grid, double gain) const override {
        rulesOf(grid.firs.back()).multiply(grid.firs.back(), gain);
    }
};

}  // namespace

const Rules<CoarseGrid>& rulesOf(const CoarseGrid& /*form*/) {
    static const GridRules kRules{};
    return kRules;
}

}  // namespace extb
