// The core as a face uses it: plain views, its own executor, its own errors.
#include "core/run/filter.hpp"

#include <gtest/gtest.h>

#include <cstring>
#include <random>
#include <thread>

#include "backends.hpp"
#include "core/run/stream.hpp"
#include "naive.hpp"

namespace core_test {
namespace {

using namespace extb;

constexpr Depth kDepths[] = {Depth::U8, Depth::U16, Depth::S16, Depth::F32, Depth::F64};

class Picture {
public:
    Picture(Extent size, int channels, Depth depth)
        : memory_(static_cast<std::size_t>(size.width * size.height * channels)),
          view_{reinterpret_cast<Byte*>(memory_.data()), size.width * channels * sampleBytes(depth), size,
                channels, depth} {}
    Picture(Picture&&) = default;

    /// Whole numbers from 0 to 255, which every depth holds.
    static Picture noise(Extent size, int channels, Depth depth) {
        Picture picture(size, channels, depth);
        std::mt19937 random(5);
        withSampleType(depth, [&](auto zero) {
            using Sample = decltype(zero);
            std::generate_n(reinterpret_cast<Sample*>(picture.view_.data), picture.memory_.size(),
                            [&] { return static_cast<Sample>(random() % 256); });
        });
        return picture;
    }

    const ImageView& view() const { return view_; }
    double at(Index x, Index y, int channel) const {
        double value = 0;
        withSampleType(view_.depth, [&](auto zero) {
            value = reinterpret_cast<const decltype(zero)*>(view_.data +
                                                            y * view_.step)[x * view_.channels + channel];
        });
        return value;
    }
    bool operator==(const Picture& other) const {
        return std::memcmp(memory_.data(), other.memory_.data(), memory_.size() * sizeof(double)) == 0;
    }

private:
    std::vector<double> memory_;
    ImageView view_;
};

/// With the edge pixels repeated.
std::vector<double> naiveBlur(const Picture& picture, const Weights& kernel) {
    const ImageView& view = picture.view();
    std::vector<double> result;
    std::vector<double> row(static_cast<std::size_t>(view.size.width * view.channels));
    for (Index y = 0; y < view.size.height; ++y) {
        std::fill(row.begin(), row.end(), 0);
        for (const auto& [offset, weight] : kernel) {
            const Index from = std::clamp<Index>(y + offset, 0, view.size.height - 1);
            for (std::size_t i = 0; i < row.size(); ++i) {
                row[i] += weight * picture.at(0, from, static_cast<int>(i));
            }
        }
        for (Index i = 0; i < static_cast<Index>(row.size()); ++i) {
            result.push_back(0);
            for (const auto& [offset, weight] : kernel) {
                const Index from = std::clamp<Index>(i / view.channels + offset, 0, view.size.width - 1);
                result.back() += weight * row[from * view.channels + i % view.channels];
            }
        }
    }
    return result;
}

testing::AssertionResult isNear(const Picture& actual, const std::vector<double>& expected,
                                double tolerance) {
    for (std::size_t i = 0; i < expected.size(); ++i) {
        const double value = actual.at(0, 0, static_cast<int>(i));
        if (std::abs(value - expected[i]) <= tolerance) continue;
        return testing::AssertionFailure() << "sample " << i << " is " << value << ", not " << expected[i];
    }
    return testing::AssertionSuccess();
}

Settings gaussian(Index size, double sigma) {
    return Settings::fromKernelSize({size, size}, sigma, 0, code::kBorderReplicate, {});
}

Picture blurred(const Filter& filter, const ImageView& source, const Executor& executor = callerOnly()) {
    Picture result(source.size, source.channels, source.depth);
    filter.apply({*supportedBackends().back(), executor}, {source}, result.view());
    return result;
}

TEST(CoreFilter, BlursAnyDepthIntoAnyOther) {
    constexpr Extent kSize{150, 140};
    Weights triangle;
    for (Index i = -8; i <= 8; ++i) triangle[i] = static_cast<double>(9 - std::abs(i)) / 81;
    // A FIR, a coarse grid, block moments, and a chain.
    const std::vector<std::pair<Settings, Weights>> blurs{
        {gaussian(7, 1), naiveGaussian(1, 3)},
        {gaussian(97, 12), naiveGaussian(12, 48)},
        {gaussian(99, 90), naiveGaussian(90, 49)},
        {Settings::fromStep({9, 9}, 2, code::kBorderReplicate), triangle}};
    for (const auto& [settings, kernel] : blurs) {
        const Filter filter(settings);
        const std::vector<double> expected = naiveBlur(Picture::noise(kSize, 2, Depth::U8), kernel);
        for (const Depth input : kDepths) {
            const Picture source = Picture::noise(kSize, 2, input);
            for (const Depth output : kDepths) {
                const Depths depths{input, output};
                const double share = areBoth(depths, Depth::U8)     ? 1.0 / 255
                                     : isEither(depths, Depth::F64) ? 0
                                                                    : 1e-4;
                const double rounding = output == Depth::F64   ? 1e-10
                                        : output == Depth::F32 ? 1e-4
                                                               : 0.5 + 1e-9;
                for (const Backend* backend : supportedBackends()) {
                    const Picture result(kSize, 2, output);
                    filter.apply({*backend, callerOnly()}, {source.view()}, result.view());
                    ASSERT_TRUE(isNear(result, expected, 255 * share + rounding))
                        << kernel.size() << " taps from depth " << static_cast<int>(input) << " to "
                        << static_cast<int>(output) << " on " << backend->name;
                }
            }
        }
    }
}

class ThreadForEachTask final : public Executor {
public:
    int threads() const override { return 5; }
    void run(int count, const std::function<void(int)>& task) const override {
        tasks += count;
        std::vector<std::thread> threads(static_cast<std::size_t>(count));
        for (int i = 0; i < count; ++i) threads[i] = std::thread(task, i);
        for (std::thread& thread : threads) thread.join();
    }

    mutable int tasks = 0;
};

TEST(CoreFilter, TakesItsThreadsFromTheExecutor) {
    const Filter filter(gaussian(0, 2));
    const Picture source = Picture::noise({400, 300}, 3, Depth::U16);
    const ThreadForEachTask executor;
    EXPECT_TRUE(blurred(filter, source.view(), executor) == blurred(filter, source.view()));
    EXPECT_EQ(executor.tasks, 5);
}

ImageView upsideDown(ImageView view) {
    view.data += (view.size.height - 1) * view.step;
    view.step = -view.step;
    return view;
}

TEST(CoreFilter, WritesOverItsSourceAtAnyStep) {
    const Filter filter(gaussian(0, 1.5));
    const Machine machine{*supportedBackends().back(), callerOnly()};
    const auto fresh = [] { return Picture::noise({70, 90}, 1, Depth::F32); };
    const Picture original = fresh();

    const Picture flipped = fresh();
    filter.apply(machine, {upsideDown(flipped.view())}, flipped.view());
    EXPECT_TRUE(flipped == blurred(filter, upsideDown(original.view())));

    const Picture inPlace = fresh();
    filter.apply(machine, {upsideDown(inPlace.view())}, upsideDown(inPlace.view()));
    EXPECT_TRUE(inPlace == blurred(filter, original.view()));
}

TEST(CoreFilter, KeepsItsPlanForFramesOfOneSize) {
    const Filter filter(gaussian(0, 10));
    const auto large = filter.recipeFor({}, {640, 480});
    EXPECT_EQ(filter.recipeFor({}, {640, 480}), large);
    EXPECT_TRUE(std::holds_alternative<CoarseGrid>(large->y.form));
    EXPECT_TRUE(std::holds_alternative<Fir>(filter.recipeFor({}, {64, 64})->y.form));
}

TEST(CoreFilter, StreamsIntoAnotherDepth) {
    const Filter filter(gaussian(0, 3));
    const Picture source = Picture::noise({80, 60}, 1, Depth::U8);
    const Picture whole(source.view().size, 1, Depth::F32);
    const Backend& backend = *supportedBackends().back();
    filter.apply({backend, callerOnly()}, {source.view()}, whole.view());

    const Picture joined(source.view().size, 1, Depth::F32);
    BlurStream stream(filter, backend, source.view().size, 1, {Depth::U8, Depth::F32});
    ImageView piece = source.view();
    ImageView ready = joined.view();
    for (piece.size.height = 5; stream.remainingInputRows() > 0; piece.data += 5 * piece.step) {
        ready.size = stream.readyAfter(piece.size);
        stream.proceed(piece, ready);
        ready.data += ready.size.height * ready.step;
    }
    EXPECT_TRUE(joined == whole);
}

TEST(CoreFilter, RefusesWithItsOwnError) {
    try {
        gaussian(3, 1e9);
        FAIL() << "nothing was thrown";
    } catch (const Error& error) {
        EXPECT_EQ(error.fault(), Fault::OutOfRange);
        EXPECT_STREQ(error.what(), "sigmaX is 1000000000; expected a finite number of at most 10000");
    }
}

}  // namespace
}  // namespace core_test
