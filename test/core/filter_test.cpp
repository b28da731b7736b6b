// The core as a face uses it: plain views, its own executor, its own errors.
#include "core/run/filter.hpp"

#include <gtest/gtest.h>

#include <thread>

#include "backends.hpp"
#include "core/run/stream.hpp"
#include "picture.hpp"
#include "threads.hpp"

namespace core_test {
namespace {

using namespace extb;

Settings gaussian(Index size, double sigma) {
    return Settings::fromKernelSize({size, size}, sigma, 0, code::kBorderReplicate);
}

Picture blurred(const Filter& filter, const ImageView& source, const Executor& executor = callerOnly()) {
    Picture result(source.size, source.channels, source.depth);
    filter.apply({*supportedBackends().back(), executor}, {source}, result.view());
    return result;
}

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
