#include <gtest/gtest.h>

#include "core/engine/scratch.hpp"

namespace core_test {
namespace {

#if defined(EXTB_ASSERTIONS) || defined(__SANITIZE_ADDRESS__)

TEST(AssertDeathTest, StopsAtABrokenPreconditionAndNamesIt) {
    extb::Scratch scratch;
    EXPECT_DEATH(scratch.reserve(-1), "scratch.cpp.*relies on `bytes >= 0");
}

#else

TEST(Assert, DoesNotEvaluateItsConditionInARelease) {
    int evaluations = 0;
    EXTB_ASSERT(++evaluations < 0);
    EXPECT_EQ(evaluations, 0);
}

#endif

}  // namespace
}  // namespace core_test
