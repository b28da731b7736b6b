// Python's tests sweep the arguments. These bring the means of volumes under the sanitizers, and to ARM.
#include <gtest/gtest.h>

#include <random>

#include "backends.hpp"
#include "core/run/volume_filter.hpp"
#include "naive.hpp"
#include "picture.hpp"
#include "threads.hpp"

namespace core_test {
namespace {

using namespace extb;

/// Large enough for five threads, and with some valid samples in most places.
class MaskedVolume : public ::testing::TestWithParam<Border> {
protected:
    static constexpr Index kRows = 3200;
    static constexpr Index kColumns = 210;
    static constexpr double kSigma = 1;
    static constexpr Index kRadius = 4;
    static constexpr float kNoData = -9999;

    MaskedVolume() : samples_(kRows * kColumns), valid_(samples_.size()) {
        std::mt19937 random(7);
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            valid_[i] = static_cast<Byte>(random() % 40 == 0);
            samples_[i] = valid_[i] != 0 ? static_cast<float>(random() % 256) : kNoData;
        }
    }

    template <class Sample>
    static ArrayView viewOf(std::vector<Sample>& samples, Depth depth) {
        return denseViewOf(samples, depth, {kRows, kColumns});
    }

    /// Returns which samples were copied.
    std::vector<Byte> fill(const Machine& machine, const ArrayView& target) {
        const std::vector<AxisFilter> filters{{kSigma, kRadius, 0, GetParam()},
                                              {kSigma, kRadius, 0, Border::Constant}};
        const Depths depths{Depth::F32, target.depth};
        const VolumeFilter filter({kRows, kColumns}, filters, depths,
                                  forMeans(promiseOf(depths), target.depth, filters, true), true);
        std::vector<Byte> copied(samples_.size());
        filter.apply(machine, viewOf(samples_, Depth::F32), target,
                     Holes{true, viewOf(valid_, Depth::U8), viewOf(copied, Depth::U8)});
        return copied;
    }

    double naiveMean(Index row, Index column, const std::vector<double>& taps) const {
        double sum = 0;
        double weight = 0;
        for (Index y = row - kRadius; y <= row + kRadius; ++y) {
            if (GetParam() != Border::Wrap && (y < 0 || y >= kRows)) continue;
            for (Index x = std::max<Index>(column - kRadius, 0); x <= column + kRadius && x < kColumns; ++x) {
                const Index at = (y + kRows) % kRows * kColumns + x;
                const double tap = valid_[at] * taps[y - row + kRadius] * taps[x - column + kRadius];
                sum += tap * samples_[at];
                weight += tap;
            }
        }
        return weight > 0 ? sum / weight : kNoData;
    }

    std::vector<float> samples_;
    std::vector<Byte> valid_;
};

TEST_P(MaskedVolume, FillsWithTheMeansOnEveryBackEnd) {
    std::vector<double> taps;
    for (const auto& [offset, tap] : naiveGaussian(kSigma, kRadius)) taps.push_back(tap);
    for (const Backend* backend : supportedBackends()) {
        std::vector<float> means(samples_.size());
        std::vector<double> doubles(samples_.size());
        const std::vector<Byte> copied = fill({*backend, callerOnly()}, viewOf(means, Depth::F32));
        fill({*backend, callerOnly()}, viewOf(doubles, Depth::F64));
        for (Index i = 0; i < kRows * kColumns; i += 23) {
            const double exact = naiveMean(i / kColumns, i % kColumns, taps);
            ASSERT_NEAR(means[i], exact, 1e-3) << i << " on " << backend->name;
            ASSERT_NEAR(doubles[i], exact, 1e-10) << i << " on " << backend->name;
            ASSERT_EQ(copied[i] != 0, exact == kNoData) << i << " on " << backend->name;
        }
    }
}

TEST_P(MaskedVolume, GivesTheSameBytesOnThreadsAndInPlace) {
    const Backend& backend = *supportedBackends().back();
    std::vector<float> expected(samples_.size());
    fill({backend, callerOnly()}, viewOf(expected, Depth::F32));

    const ThreadForEachTask executor;
    std::vector<float> means(samples_.size());
    fill({backend, executor}, viewOf(means, Depth::F32));
    EXPECT_EQ(executor.tasks, 5);
    EXPECT_TRUE(means == expected);
    fill({backend, executor}, viewOf(samples_, Depth::F32));
    EXPECT_TRUE(samples_ == expected);
}

INSTANTIATE_TEST_SUITE_P(Borders, MaskedVolume, ::testing::Values(Border::Constant, Border::Wrap));

}  // namespace
}  // namespace core_test
