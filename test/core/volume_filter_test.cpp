// Python's tests sweep the arguments. This brings rows of about a vector under the sanitizers, and to ARM.
#include "core/run/volume_filter.hpp"

#include <gtest/gtest.h>

#include <random>

#include "backends.hpp"
#include "naive.hpp"
#include "picture.hpp"

namespace core_test {
namespace {

using namespace extb;

/// With a border that wraps or replicates. `inner` is the number of samples in the axes after this one.
std::vector<double> naiveAlongAxis(const std::vector<double>& samples, Index length, Index inner,
                                   const AxisFilter& filter) {
    std::vector<double> result(samples.size());
    for (const auto& [offset, tap] : naiveGaussian(filter.sigma, filter.radius)) {
        for (Index i = 0; i < static_cast<Index>(samples.size()); ++i) {
            const Index own = i / inner % length;
            const Index other = filter.border == Border::Wrap
                                    ? ((own + offset) % length + length) % length
                                    : std::clamp<Index>(own + offset, 0, length - 1);
            result[i] += tap * samples[i + (other - own) * inner];
        }
    }
    return result;
}

template <class Sample>
void expectNaiveResult(Depth depth, const std::vector<Index>& shape, const std::vector<AxisFilter>& filters,
                       double share, std::mt19937& random) {
    Index inner = 1;
    for (const Index length : shape) inner *= length;
    std::vector<Sample> source(inner);
    for (Sample& sample : source) sample = static_cast<Sample>(random() % 256);
    std::vector<double> exact(source.begin(), source.end());
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
        inner /= shape[axis];
        if (filters[axis].sigma > 0) exact = naiveAlongAxis(exact, shape[axis], inner, filters[axis]);
    }

    const VolumeFilter filter(shape, filters, {depth, depth},
                              promiseOf({depth, depth}, onlyIfLooser(share, {depth, depth})));
    const double allowed = std::is_integral_v<Sample> ? 1.5 : 255 * std::max(share, 1e-6);
    for (const Backend* backend : supportedBackends()) {
        std::vector<Sample> result(source.size());
        filter.apply({*backend, callerOnly()}, denseViewOf(source, depth, shape),
                     denseViewOf(result, depth, shape));
        for (std::size_t i = 0; i < exact.size(); ++i) {
            ASSERT_NEAR(result[i], exact[i], allowed) << i << " on " << backend->name;
        }
    }
}

TEST(VolumeFilter, IsRightForRowsOfEveryShortLength) {
    std::mt19937 random(5);
    for (Index row = 1; row < 66; ++row) {
        forEachDepth([&](Depth depth, auto zero, const char* name) {
            SCOPED_TRACE(std::string(name) + " in rows of " + std::to_string(row));
            // No axis is longer than the rows, or it would take their place.
            std::vector<Index> shape(1 + random() % 2, std::min<Index>(row, 9));
            shape.push_back(row);
            std::vector<AxisFilter> filters;
            for (std::size_t axis = 0; axis < shape.size(); ++axis) {
                const double sigma = std::array{0.0, 0.3, 0.5, 1.5, 6.0, 20.0}[random() % 6];
                filters.push_back(
                    {sigma, std::lround(4 * sigma), 0, random() % 2 == 0 ? Border::Wrap : Border::Replicate});
            }
            expectNaiveResult<decltype(zero)>(depth, shape, filters, random() % 2 == 0 ? 0 : 1e-3, random);
        });
    }
}

TEST(VolumeFilter, IsRightForAThinChunkUnderALongKernel) {
    const AxisFilter down{30, 120, 0, Border::Replicate};
    const Depths depths{Depth::F32, Depth::F32};
    const VolumeFilter filter({2000, 2000}, {down, {}}, depths, promiseOf(depths));
    std::mt19937 random(6);
    for (const Index row : {3, 4, 7, 8, 15, 16, 31}) {
        const std::vector<Index> shape{filter.reach(0) + 40, row};
        std::vector<float> source(shape[0] * row);
        for (float& sample : source) sample = static_cast<float>(random() % 256);
        const std::vector<double> exact = naiveAlongAxis({source.begin(), source.end()}, shape[0], row, down);
        for (const Backend* backend : supportedBackends()) {
            std::vector<float> result(40 * row);
            filter.apply({*backend, callerOnly()}, denseViewOf(source, Depth::F32, shape),
                         denseViewOf(result, Depth::F32, {40, row}));
            for (std::size_t i = 0; i < result.size(); ++i) {
                ASSERT_NEAR(result[i], exact[i], 255e-6) << row << " wide on " << backend->name;
            }
        }
    }
}

}  // namespace
}  // namespace core_test
