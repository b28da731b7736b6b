#include "core/backends/cpu.hpp"

#include <gtest/gtest.h>

#include "backends.hpp"
#include "core/backends/selector.hpp"
#include "core/base/errors.hpp"

namespace core_test {
namespace {

using namespace extb;

int backendsFor(X86Registers registers) {
    const X86Features features = featuresOf(registers);
    return int{features.sse41} + int{features.avx2} + int{features.avx512};
}

constexpr X86Registers kEverything{0xFFFFFFFF, 0xFFFFFFFF, 0xE7};

TEST(Cpu, NeedsEveryExtensionThatABackEndIsCompiledWith) {
    EXPECT_EQ(backendsFor(kEverything), 3);
    EXPECT_EQ(backendsFor({}), 0);
    // A bit, and the back ends that are left without it.
    for (const auto& [bit, left] : {std::pair(9, 0), {19, 0}, {12, 1}, {20, 1}, {28, 1}, {25, 3}}) {
        EXPECT_EQ(backendsFor({~(1U << bit), kEverything.leaf7Ebx, kEverything.xcr0}), left) << bit;
    }
    for (const auto& [bit, left] : {std::pair(5, 1), {16, 2}, {17, 2}, {28, 2}, {30, 2}, {31, 2}, {29, 3}}) {
        EXPECT_EQ(backendsFor({kEverything.leaf1Ecx, ~(1U << bit), kEverything.xcr0}), left) << bit;
    }
}

TEST(Cpu, NeedsTheSystemToSaveItsRegisters) {
    for (const auto& [xcr0, left] : {std::pair(0x00U, 1), {0x03U, 1}, {0x07U, 2}, {0x67U, 2}, {0xE3U, 1}}) {
        EXPECT_EQ(backendsFor({kEverything.leaf1Ecx, kEverything.leaf7Ebx, xcr0}), left) << xcr0;
    }
}

#if defined(EXTB_X86) && defined(__GNUC__) && !defined(_MSC_VER)
TEST(Cpu, AgreesWithTheCompilersRuntime) {
    const X86Features features = x86Features();
    EXPECT_EQ(features.sse41, __builtin_cpu_supports("sse4.1") != 0);
    EXPECT_EQ(features.avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"));
#ifndef __APPLE__  // it enables these registers at their first use
    EXPECT_EQ(features.avx512, __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"));
#endif
}
#endif

TEST(Selector, StartsWithTheFastestAndKeepsAChoice) {
    BackendSelector selector;
    EXPECT_EQ(selector.available().size(), supportedBackends().size());
    EXPECT_EQ(&selector.active(), supportedBackends().back());
    selector.select("scalar");
    EXPECT_THROW(selector.select("mmx"), Error);
    EXPECT_STREQ(selector.active().name, "scalar");
}

TEST(Selector, OffersOnlyWhatTheFacePermits) {
    BackendSelector selector([](const Backend& /*backend*/) { return false; });
    EXPECT_EQ(selector.available(), std::vector<std::string>{"scalar"});
    EXPECT_STREQ(selector.active().name, "scalar");
}

}  // namespace
}  // namespace core_test
