// Python's tests sweep the arguments. This brings rows of about a vector under the sanitizers, and to ARM.
#include "core/run/volume_filter.hpp"

#include <gtest/gtest.h>

#include <random>

#include "backends.hpp"
#include "core/base/errors.hpp"
#include "naive.hpp"
#include "picture.hpp"

namespace core_test {
namespace {

using namespace extb;

/// `inner` is the number of samples in the axes after this one. The order is 0 or 1.
std::vector<double> naiveAlongAxis(const std::vector<double>& samples, Index length, Index inner,
                                   const AxisFilter& filter) {
    const Index shared = filter.border == Border::Reflect101 ? 1 : 0;
    const auto sourceOf = [&](Index i) {
        if (filter.border == Border::Wrap) return (i % length + length) % length;
        if (filter.border == Border::Replicate || length == 1) return std::clamp<Index>(i, 0, length - 1);
        while (i < 0 || i >= length) i = i < 0 ? shared - 1 - i : 2 * length - 1 - shared - i;
        return i;
    };
    std::vector<double> result(samples.size());
    for (auto [offset, tap] : naiveGaussian(filter.sigma, filter.radius)) {
        if (!filter.taps.empty()) tap = filter.taps[offset + filter.radius];
        if (filter.order == 1) tap *= static_cast<double>(offset) / (filter.sigma * filter.sigma);
        for (Index i = 0; i < static_cast<Index>(samples.size()); ++i) {
            const Index own = i / inner % length;
            const Index other = sourceOf(own + offset);
            const Index read = i + (other - own) * inner;
            if (filter.isAdjoint) {
                const bool isDoubled = shared == 1 && length > 1 && other % (length - 1) == 0;
                result[read] += (isDoubled ? 2 : 1) * tap * samples[i];
            } else {
                result[i] += tap * samples[read];
            }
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

TEST(VolumeFilter, GivesTheAdjointOfReflectingBorders) {
    std::mt19937 random(7);
    const std::vector<std::vector<Index>> shapes{{1},        {2, 3},     {70},      {5, 33},
                                                 {34, 2, 9}, {3, 20, 3}, {4, 3, 40}};
    for (std::size_t i = 0; i < 8 * shapes.size(); ++i) {
        SCOPED_TRACE(i);
        const std::vector<Index>& shape = shapes[i % shapes.size()];
        std::vector<AxisFilter> filters;
        for (std::size_t axis = 0; axis < shape.size(); ++axis) {
            const double sigma = std::array{0.0, 1.0, 2.5, 12.0}[random() % 4];
            const Border border = std::array{Border::Reflect101, Border::Reflect, Border::Wrap}[random() % 3];
            filters.push_back(
                {sigma, std::lround(4 * sigma), static_cast<int>(random() % 2), border, 0, true});
        }
        if (i % 2 == 0) {
            expectNaiveResult<float>(Depth::F32, shape, filters, 1e-5, random);
        } else {
            expectNaiveResult<double>(Depth::F64, shape, filters, 0, random);
        }
    }
}

TEST(VolumeFilter, TakesGivenTapsAlongAnyAxis) {
    std::mt19937 random(8);
    const AxisFilter given{1, 2, 0, Border::Wrap, 0, false, {0.05, 0.1, 0.5, 0.1, 0.05}};
    const AxisFilter gaussian{1, 4, 0, Border::Replicate};
    expectNaiveResult<float>(Depth::F32, {6, 7, 35}, {given, given, given}, 0, random);
    expectNaiveResult<double>(Depth::F64, {6, 7, 35}, {given, {}, gaussian}, 0, random);

    const Depths depths{Depth::F32, Depth::F32};
    for (const std::vector<double>& taps : {std::vector{0.2, 0.5, 0.3}, {0.5, 0.5}, {-1.0, 3.0, -1.0}}) {
        const AxisFilter bad{1, 1, 0, Border::Wrap, 0, false, taps};
        EXPECT_THROW(VolumeFilter({9}, {bad}, depths, promiseOf(depths)), Error);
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
