#include "core/plan/coarse_grid.hpp"

#include "core/plan/boxes.hpp"

namespace extb {
namespace {

/// The largest that divides `factor`, or 1.
int strideOf(int factor) {
    int stride = kMaxStride;
    while (factor % stride != 0) --stride;
    return stride;
}

bool isProductOfStrides(int factor) {
    while (strideOf(factor) > 1) factor /= strideOf(factor);
    return factor == 1;
}

Fir binomial(int degree, int step) {
    return kernelOfBoxes(boxesForStep(step, degree));
}

/// The transpose of decimating by `weights`, which start at `first`.
Interpolation interpolationOn(Grid grid, const Fir& weights, Index first) {
    const auto inputs = static_cast<int>(roundUp(weights.size(), grid.factor) / grid.factor);
    Interpolation interpolation{grid.factor, inputs, -first, {}};
    interpolation.weights.reserve(static_cast<std::size_t>(grid.factor) * inputs);
    for (Index phase = 0; phase < grid.factor; ++phase) {
        for (Index k = inputs - 1; k >= 0; --k) {
            const Index t = phase + k * grid.factor;
            interpolation.weights.push_back(t < weights.size() ? grid.factor * weights.taps[t] : 0);
        }
    }
    return interpolation;
}

}  // namespace

int usableFactor(int limit) {
    int factor = std::min(limit, kMaxGridFactor);
    while (factor > kMaxStride && !isProductOfStrides(factor)) --factor;
    return factor;
}

CoarseGrid fitCoarseGrid(const Fir& kernel, Bell bell, Grid grid) {
    return gridAround(fitCoarseTaps(kernel, bell, grid), grid);
}

CoarseGrid gridAround(Fir coarseTaps, Grid grid) {
    // w(n, a b) is w(n, a) followed by w(n, b) on every a-th sample.
    const Fir weights = binomial(grid.degree, grid.factor);
    CoarseGrid stages;
    Index first = 0;
    int spacing = 1;
    stages.firs.reserve(4);
    while (spacing < grid.factor) {
        const int stride = strideOf(grid.factor / spacing);
        stages.firs.push_back(stride == grid.factor ? weights : binomial(grid.degree, stride));
        stages.firs.back().stride = stride;
        first += spacing * stages.firs.back().first;
        spacing *= stride;
    }
    stages.firs.push_back(std::move(coarseTaps));
    stages.interpolation = interpolationOn(grid, weights, first);
    return stages;
}

}  // namespace extb
