#include "core/plan/coarse_grid.hpp"

#include "core/plan/boxes.hpp"

namespace extb {
namespace {

/// Largest first, or none if `factor` has a larger prime factor.
std::vector<int> stridesOf(int factor) {
    std::vector<int> strides;
    for (int stride = kMaxStride; stride > 1; --stride) {
        for (; factor % stride == 0; factor /= stride) strides.push_back(stride);
    }
    if (factor > 1) strides.clear();
    return strides;
}

Fir binomial(int degree, int step) {
    return kernelOfBoxes(boxesForStep(step, degree));
}

/// The transpose of decimating, whose kernel starts at `first`.
Interpolation interpolationOn(Grid grid, Index first) {
    const Fir weights = binomial(grid.degree, grid.factor);
    const auto inputs = static_cast<int>(roundUp(weights.size(), grid.factor) / grid.factor);
    Interpolation interpolation{grid.factor, inputs, -first, {}};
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
    while (factor > kMaxStride && stridesOf(factor).empty()) --factor;
    return factor;
}

CoarseGrid fitCoarseGrid(const Fir& kernel, Bell bell, Grid grid) {
    return gridAround(fitCoarseTaps(kernel, bell, grid), grid);
}

CoarseGrid gridAround(Fir coarseTaps, Grid grid) {
    // w(n, a b) is w(n, a) followed by w(n, b) on every a-th sample.
    CoarseGrid stages;
    Index first = 0;
    Index spacing = 1;
    for (const int stride : stridesOf(grid.factor)) {
        stages.firs.push_back(binomial(grid.degree, stride));
        stages.firs.back().stride = stride;
        first += spacing * stages.firs.back().first;
        spacing *= stride;
    }
    stages.firs.push_back(std::move(coarseTaps));
    stages.interpolation = interpolationOn(grid, first);
    return stages;
}

}  // namespace extb
