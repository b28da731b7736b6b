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

constexpr X86Registers kEverything{0xFFFFFFFF, 0xFFFFFFFF, 0xFFFFFFFF, 0xE7};

void expectLeftWithout(std::uint32_t X86Registers::*word, std::initializer_list<int> bits, int backends) {
    for (const int bit : bits) {
        X86Registers registers = kEverything;
        registers.*word = ~(1U << bit);
        EXPECT_EQ(backendsFor(registers), backends) << bit;
    }
}

TEST(Cpu, NeedsEveryExtensionThatABackEndIsCompiledWith) {
    EXPECT_EQ(backendsFor(kEverything), 3);
    EXPECT_EQ(backendsFor({}), 0);
    expectLeftWithout(&X86Registers::leaf1Ecx, {0, 9, 19}, 0);
    expectLeftWithout(&X86Registers::leaf1Ecx, {12, 20, 22, 23, 28, 29}, 1);
    expectLeftWithout(&X86Registers::leaf1Ecx, {25}, 3);
    expectLeftWithout(&X86Registers::leaf7Ebx, {3, 5, 8}, 1);
    expectLeftWithout(&X86Registers::leaf7Ebx, {16, 17, 28, 30, 31}, 2);
    expectLeftWithout(&X86Registers::leaf7Ebx, {29}, 3);
    expectLeftWithout(&X86Registers::extendedLeaf1Ecx, {5}, 1);
}

TEST(Cpu, NeedsTheSystemToSaveItsRegisters) {
    for (const auto& [xcr0, left] : {std::pair(0x00U, 1), {0x03U, 1}, {0x07U, 2}, {0x67U, 2}, {0xE3U, 1}}) {
        X86Registers registers = kEverything;
        registers.xcr0 = xcr0;
        EXPECT_EQ(backendsFor(registers), left) << xcr0;
    }
}

#if defined(EXTB_X86) && defined(__GNUC__) && !defined(_MSC_VER)
TEST(Cpu, AgreesWithTheCompilersRuntime) {
    const X86Features features = x86Features();
    EXPECT_EQ(features.sse41, __builtin_cpu_supports("sse4.1") != 0);
    EXPECT_EQ(features.avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                                 __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"));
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
