#include "core/run/plan_store.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#include "core/run/filter.hpp"

namespace core_test {
namespace {

using namespace extb;

const Lengths kFrame{640, 480};

Request roundBlur(double sigma, Depth depth = Depth::U8) {
    return Settings::fromSigma(sigma, 0, code::kDegreeAuto, code::kBorderReplicate).request({depth, depth});
}

TEST(PlanStore, ServesEveryFilterWithTheSameSettings) {
    const Settings settings = Settings::fromSigma(10, 0, code::kDegreeAuto, code::kBorderReplicate);
    const auto large = Filter(settings).recipeFor({}, {640, 480}, 1);
    const auto small = Filter(settings).recipeFor({}, {64, 64}, 1);
    EXPECT_EQ(Filter(settings).recipeFor({}, {640, 480}, 1), large);
    EXPECT_NE(large->y.interpolation(), nullptr);
    EXPECT_NE(small->y.directFir(), nullptr);
}

TEST(PlanStore, AKeptPlanServesOnlyItsOwnRequest) {
    const Request first = roundBlur(3, Depth::F32);
    const std::vector<void (*)(Request&)> changes{
        [](Request& r) {
            r.x.shape = GaussianShape{25, 3.5};
        },
        [](Request& r) {
            r.y.shape = GaussianShape{25, 3, 1};
        },
        [](Request& r) { r.y.border = Border::Wrap; },
        [](Request& r) {
            r.x = {r.x.shape, Border::Constant, NAN};
        },
        [](Request& r) { r.depths.input = Depth::U8; },
        [](Request& r) { r.depths.output = Depth::U16; },
        [](Request& r) { r.promise.share = 1e-3; },
        [](Request& r) { r.promise.narrowestWork = WorkType::Double; },
        [](Request& r) { r.hasLaterStages = true; }};
    for (const auto change : changes) {
        Request other = first;
        change(other);
        EXPECT_NE(recipeFor(other, kFrame), recipeFor(first, kFrame));
        EXPECT_EQ(recipeFor(other, kFrame), recipeFor(other, kFrame));
    }
    EXPECT_NE(recipeFor(first, {640, 480, {}, 3}), recipeFor(first, kFrame));
}

TEST(PlanStore, ASmallPartGoesWithoutTheSearchWhateverIsKept) {
    const Request request = roundBlur(30, Depth::F32);
    const auto before = recipeFor(request, kFrame, Extent{8, 8});
    EXPECT_NE(before->y.directFir(), nullptr);
    EXPECT_NE(recipeFor(request, kFrame)->y.moments(), nullptr);
    EXPECT_EQ(recipeFor(request, kFrame, Extent{9, 7}), before);
    EXPECT_EQ(recipeFor(request, kFrame, Extent{300, 200}), recipeFor(request, kFrame));
}

TEST(PlanStore, KeepsTheLatestFewAndFewerOfLongKernels) {
    const auto inUse = recipeFor(roundBlur(0.987), kFrame);
    const std::size_t made = planCounts().made;
    for (int i = 0; i < 200; ++i) {
        recipeFor(roundBlur(1.001 + 0.01 * i), kFrame);
        ASSERT_EQ(recipeFor(roundBlur(0.987), kFrame), inUse);
    }
    EXPECT_EQ(planCounts().made, made + 200);
    EXPECT_EQ(planCounts().kept, 64U);
    for (int i = 0; i < 6; ++i) recipeFor(roundBlur(10000 - i), {8, 8});
    EXPECT_EQ(planCounts().kept, 4U);
    EXPECT_EQ(inUse->x.directFir()->size(), 7) << "a plan outlives its place in the store";
}

/// Whether a plan, new or kept, is that of its sigma.
bool plansRightly(int size) {
    const Request request = Settings::fromKernelSize({size, 1}, 1000, 0, code::kBorderReplicate).request({});
    return recipeFor(request, {2000, 1})->x.inputFor({0, 1}).size() == size;
}

TEST(PlanStore, ServesManyThreads) {
    std::atomic<int> wrong{0};
    std::vector<std::thread> threads;
    for (int step = 1; step <= 4; ++step) {
        threads.emplace_back([step, &wrong] {
            for (int i = 0; i < 1000; ++i) wrong += static_cast<int>(!plansRightly(1 + 2 * (i * step % 100)));
        });
    }
    for (std::thread& thread : threads) thread.join();
    EXPECT_EQ(wrong, 0);
}

#ifndef _WIN32
TEST(PlanStore, ServesTheChildOfAForkThatFoundItInUse) {
    ASSERT_TRUE(plansRightly(5));
    std::atomic<bool> isGoing{true};
    // It holds the store most of the time.
    std::thread other([&] {
        while (isGoing) planCounts();
    });
    int status = 0;
    for (int i = 0; i < 20 && status == 0; ++i) {
        const pid_t child = fork();
        if (child == 0) {
            alarm(20);
            _exit(plansRightly(5) && plansRightly(7) ? 0 : 1);
        }
        if (child < 0 || waitpid(child, &status, 0) != child) status = -1;
    }
    isGoing = false;
    other.join();
    EXPECT_EQ(status, 0);
}
#endif

}  // namespace
}  // namespace core_test
