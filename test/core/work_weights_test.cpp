#include "core/engine/work_weights.hpp"

#include <gtest/gtest.h>

#include <array>
#include <random>

#include "backends.hpp"
#include "naive.hpp"

namespace core_test {
namespace {

/// With all halves rounded up, it would be 0.53 of the last bit, at each of a coarse grid's stages.
TEST(WorkWeights, LetTheRoundingsOfADecimatorMakeUpForEachOther) {
    constexpr Index kWidth = 4096;
    const extb::Fir decimator{{1 / 16.0, 4 / 16.0, 6 / 16.0, 4 / 16.0, 1 / 16.0}, -2, 2};
    std::mt19937 random(7);
    std::vector<std::int16_t> samples(5 * kWidth);
    for (std::int16_t& sample : samples) sample = static_cast<std::int16_t>(random() % 32640);
    std::array<const extb::Byte*, 5> rows{};
    for (Index t = 0; t < 5; ++t) rows.at(t) = reinterpret_cast<const extb::Byte*>(&samples[t * kWidth]);

    const extb::WorkWeights weights(decimator, extb::WorkType::Fixed);
    for (const extb::Backend* backend : supportedBackends()) {
        std::vector<std::int16_t> sums(kWidth);
        auto* out = reinterpret_cast<extb::Byte*>(sums.data());
        backend->kernels({}).fromWork.verticalFir(rows.data(), decimator.stride, weights.taps(), &out, 1,
                                                  kWidth);
        double excess = 0;
        for (Index x = 0; x < kWidth; ++x) {
            excess += sums[x];
            for (Index t = 0; t < 5; ++t) excess -= decimator.taps[t] * samples[t * kWidth + x];
        }
        EXPECT_NEAR(excess / kWidth, 0, 0.3) << backend->name;
    }
}

}  // namespace
}  // namespace core_test
