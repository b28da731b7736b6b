// Narrow images and long signals have routes of their own, which must give the plain pipeline's bytes.
#include "core/run/narrow_images.hpp"

#include <gtest/gtest.h>

#include "backends.hpp"
#include "core/run/filter.hpp"
#include "core/run/stream.hpp"
#include "picture.hpp"
#include "threads.hpp"

namespace core_test {
namespace {

using namespace extb;

constexpr int kBorderCodes[] = {code::kBorderReplicate, code::kBorderConstant, code::kBorderReflect,
                                code::kBorderReflect101, code::kBorderRenormalize};

Picture streamedWhole(const Filter& filter, const Backend& backend, const ImageView& source) {
    Picture result(source.size, source.channels, source.depth);
    BlurStream(filter, backend, source.size, source.channels, {source.depth, source.depth})
        .proceed(source, result.view());
    return result;
}

TEST(NarrowImages, InSegmentsGetTheBytesOfAStream) {
    const ThreadForEachTask threads;
    int round = 0;
    for (const Depth depth : {Depth::U8, Depth::U16, Depth::F32, Depth::F64}) {
        for (const auto& [ksize, sigma] : {std::pair(Extent{3, 3}, 0.0),
                                           {{5, 5}, 1.2},
                                           {{1, 5}, 0},
                                           {{21, 21}, 3},
                                           {{}, 20},
                                           {{99, 99}, 30}}) {
            for (const auto& [size, channels] :
                 {std::pair(Extent{1, 40001}, 1), {{4, 9000}, 1}, {{2, 700}, 2}, {{3, 70}, 1}}) {
                const int border = kBorderCodes[round++ % 5];
                SCOPED_TRACE(testing::Message() << "round " << round);
                const Filter filter(Settings::fromKernelSize(ksize, sigma, 0, border));
                const Picture source = Picture::noise(size, channels, depth);
                const auto recipe = filter.recipeFor({depth, depth}, size, channels);
                for (const Backend* backend : supportedBackends()) {
                    if (backend->minWidth == 1) continue;
                    const Picture pixels = Picture::noise(size, channels, depth);
                    const Machine machine{*backend, round % 3 == 0 ? threads : callerOnly()};
                    const ImageView from = round % 2 == 0 ? pixels.view() : source.view();
                    ASSERT_TRUE(blurIfNarrow(machine, *recipe, {from}, pixels.view()));
                    ASSERT_TRUE(pixels == streamedWhole(filter, *backend, source.view())) << backend->name;
                }
            }
        }
    }
}

TEST(NarrowImages, InSegmentsWrapAsThePlainPipelineDoes) {
    const ThreadForEachTask threads;
    for (const double sigma : {0.8, 3.0, 20.0}) {
        for (const Extent size : {Extent{1, 30001}, {5, 2000}, {3, 100}}) {
            const Filter filter(Settings::fromKernelSize({}, sigma, 0, code::kBorderWrap));
            const auto recipe = filter.recipeFor({Depth::U8, Depth::U8}, size, 1);
            const Picture source = Picture::noise(size, 1, Depth::U8);
            const Picture plain(size, 1, Depth::U8);
            const Machine scalar{*supportedBackends().front(), callerOnly()};
            ASSERT_FALSE(blurIfNarrow(scalar, *recipe, {source.view()}, plain.view()));
            filter.apply(scalar, {source.view()}, plain.view());
            for (const Backend* backend : supportedBackends()) {
                if (backend->minWidth == 1) continue;
                const Picture pixels = Picture::noise(size, 1, Depth::U8);
                ASSERT_TRUE(blurIfNarrow({*backend, threads}, *recipe, {pixels.view()}, pixels.view()));
                ASSERT_TRUE(pixels == plain) << "sigma " << sigma << " on " << backend->name;
            }
        }
    }
}

TEST(NarrowImages, InSegmentsAreRight) {
    const Extent size{3, 2000};
    for (const Depth depth : {Depth::U8, Depth::F32}) {
        const Picture source = Picture::noise(size, 1, depth);
        const std::vector<double> exact = naiveBlur(source, naiveGaussian(3, 10), size);
        const auto recipe = Filter(Settings::fromKernelSize({21, 21}, 3, 0, code::kBorderReplicate))
                                .recipeFor({depth, depth}, size, 1);
        for (const Backend* backend : supportedBackends()) {
            if (backend->minWidth == 1) continue;
            const Picture result(size, 1, depth);
            ASSERT_TRUE(blurIfNarrow({*backend, callerOnly()}, *recipe, {source.view()}, result.view()));
            EXPECT_TRUE(isNear(result, exact, depth == Depth::U8 ? 1 : 255e-6));
        }
    }
}

TEST(NarrowImages, AWidenedPartIsTheCropOfTheWhole) {
    const Extent size{300, 200};
    for (const Depth depth : {Depth::U8, Depth::F32}) {
        const Picture source = Picture::noise(size, 1, depth);
        const Filter filter(Settings::fromKernelSize({}, 12, 0, code::kBorderWrap));
        for (const Backend* backend : supportedBackends()) {
            if (backend->minWidth == 1) continue;
            const Machine machine{*backend, callerOnly()};
            const Picture whole(size, 1, depth);
            filter.apply(machine, {source.view()}, whole.view());
            for (const Index left : {0, 150, 297}) {
                const Picture part({3, 1}, 1, depth);
                SourceView view{source.view(), size, left, 7};
                view.image.data = source.view().at(0, 0).at(left, 7);
                view.image.size = part.view().size;
                ASSERT_TRUE(
                    blurIfNarrow(machine, *filter.recipeFor({depth, depth}, size, 1), view, part.view()));
                for (Index x = 0; x < 3; ++x) EXPECT_EQ(part.at(x, 0, 0), whole.at(left + x, 7, 0));
            }
        }
    }
}

TEST(LongSignals, GetTheBytesOfARowAmongMany) {
    constexpr Index kRows = 17;  // too many to be cut
    int round = 0;
    for (const Depth depth : {Depth::U8, Depth::U16, Depth::F32, Depth::F64}) {
        for (const auto& [radius, sigma] : {std::pair(1200, 300), {500, 400}, {17000, 4200}}) {
            const Extent size{radius < 10000 ? 9001 : 20001, kRows};
            const int channels = 1 + round % 2;
            const Filter filter(
                Settings::fromKernelSize({2 * radius + 1, 1}, sigma, 0, kBorderCodes[round++ % 5]));
            const auto recipe = filter.recipeFor({depth, depth}, size, channels);
            ASSERT_EQ(recipe->x.directFir(), nullptr);
            const Picture source = Picture::noise(size, channels, depth);
            SourceView firstRow{source.view(), size};
            firstRow.image.size.height = 1;
            for (const Backend* backend : supportedBackends()) {
                if (backend->minWidth == 1) continue;
                const Picture all(size, channels, depth);
                const Picture lone(firstRow.image.size, channels, depth);
                filter.apply({*backend, callerOnly()}, {source.view()}, all.view());
                filter.apply({*backend, callerOnly()}, firstRow, lone.view());
                ASSERT_TRUE(lone.isCornerOf(all)) << "round " << round << " on " << backend->name;
            }
        }
    }
}

TEST(Borders, ComeInRunsThatHaveEachPositionsSource) {
    for (const Border border : {Border::Replicate, Border::Reflect, Border::Reflect101, Border::Wrap}) {
        for (const Index length : {1, 2, 3, 7}) {
            const Axis axis{length, border};
            for (Index first = -20; first < 20; ++first) {
                const Span positions{first, first + 1 + floorModulo(5 * first, 17)};
                Span sources;
                for (Index i = positions.begin; i < positions.end; ++i) {
                    sources = hull(sources, {axis.source(i), axis.source(i) + 1});
                }
                EXPECT_TRUE(sources.covers(axis.sources(positions)) &&
                            axis.sources(positions).covers(sources));
                for (const Span outside : {axis.before(positions), axis.after(positions)}) {
                    Index next = outside.begin;
                    axis.forEachRun(outside, [&](Span run, Index source, Index step) {
                        EXPECT_EQ(run.begin, next);
                        for (; next < run.end; ++next, source += step) EXPECT_EQ(axis.source(next), source);
                    });
                    EXPECT_EQ(next, std::max(outside.begin, outside.end));
                }
            }
        }
    }
}

}  // namespace
}  // namespace core_test
