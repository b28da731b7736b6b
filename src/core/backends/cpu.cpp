#include "core/backends/cpu.hpp"

#include <initializer_list>

#include "core/backends/architecture.hpp"

#if defined(EXTB_X86) && defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#elif defined(EXTB_X86)
#include <cpuid.h>
#endif

namespace extb {
namespace {

// Bit numbers, from volume 2 of Intel's Software Developer's Manual.
enum Leaf1SseBit { Sse3 = 0, Ssse3 = 9, Sse41 = 19, Sse42 = 20, Popcnt = 23 };
enum Leaf1AvxBit { Fma = 12, Movbe = 22, OsXsave = 27, Avx = 28, F16c = 29 };
enum Leaf7Bit { Bmi1 = 3, Avx2 = 5, Bmi2 = 8 };
enum Leaf7Avx512Bit { Avx512F = 16, Avx512Dq = 17, Avx512Cd = 28, Avx512Bw = 30, Avx512Vl = 31 };
enum ExtendedLeaf1Bit { Lzcnt = 5 };
enum Xcr0Bit { Xmm = 1, Ymm = 2, Opmask = 5, ZmmUpperHalves = 6, Zmm16To31 = 7 };

bool hasAll(std::uint64_t word, std::initializer_list<int> bits) {
    std::uint64_t mask = 0;
    for (const int bit : bits) mask |= std::uint64_t{1} << bit;
    return (word & mask) == mask;
}

#if defined(EXTB_X86)

struct Leaf {
    unsigned eax;
    unsigned ebx;
    unsigned ecx;
    unsigned edx;
};

#if defined(_MSC_VER) && !defined(__clang__)

Leaf readLeaf(unsigned number) {
    int words[4];
    __cpuidex(words, static_cast<int>(number), 0);
    const auto word = [&](int i) { return static_cast<unsigned>(words[i]); };
    return {word(0), word(1), word(2), word(3)};
}
std::uint64_t readXcr0() {
    return _xgetbv(0);
}

#else

Leaf readLeaf(unsigned number) {
    Leaf leaf{};
    __cpuid_count(number, 0, leaf.eax, leaf.ebx, leaf.ecx, leaf.edx);
    return leaf;
}
/// The intrinsic would need -mxsave for the whole file.
std::uint64_t readXcr0() {
    unsigned low = 0;
    unsigned high = 0;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return std::uint64_t{high} << 32U | low;
}

#endif

X86Registers readRegisters() {
    X86Registers registers;
    registers.leaf1Ecx = readLeaf(1).ecx;
    if (readLeaf(0).eax >= 7) registers.leaf7Ebx = readLeaf(7).ebx;
    registers.extendedLeaf1Ecx = readLeaf(0x80000001).ecx;                   // every 64-bit CPU has this leaf
    if (hasAll(registers.leaf1Ecx, {OsXsave})) registers.xcr0 = readXcr0();  // else it would fault
    return registers;
}

#else

X86Registers readRegisters() {
    return {};
}

#endif

}  // namespace

X86Features featuresOf(const X86Registers& registers) {
    X86Features features;
    features.sse41 = hasAll(registers.leaf1Ecx, {Sse3, Ssse3, Sse41});
    // All of the level x86-64-v3: under /arch:AVX2, MSVC may use its scalar instructions too.
    features.avx2 = features.sse41 && hasAll(registers.leaf1Ecx, {Sse42, Popcnt, Avx, Fma, Movbe, F16c}) &&
                    hasAll(registers.leaf7Ebx, {Avx2, Bmi1, Bmi2}) &&
                    hasAll(registers.extendedLeaf1Ecx, {Lzcnt}) && hasAll(registers.xcr0, {Xmm, Ymm});
    features.avx512 = features.avx2 &&
                      hasAll(registers.leaf7Ebx, {Avx512F, Avx512Dq, Avx512Cd, Avx512Bw, Avx512Vl}) &&
                      hasAll(registers.xcr0, {Opmask, ZmmUpperHalves, Zmm16To31});
    return features;
}

X86Features x86Features() {
    static const X86Features kFeatures = featuresOf(readRegisters());  // CPUID is slow in virtual machines
    return kFeatures;
}

}  // namespace extb
