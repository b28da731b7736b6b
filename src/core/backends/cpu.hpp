// What this CPU and its operating system can run. xsimd 8's own detection is wrong, so it is not used.
#pragma once

#include <cstdint>

namespace extb {

/// The registers of CPUID and XGETBV that matter here; zero where the CPU has no such leaf.
struct X86Registers {
    std::uint32_t leaf1Ecx = 0;
    std::uint32_t leaf7Ebx = 0;
    std::uint32_t extendedLeaf1Ecx = 0;
    std::uint64_t xcr0 = 0;  ///< the vector registers that the operating system saves
};

/// Each stands for all that the back end of that name is compiled with.
struct X86Features {
    bool sse41 = false;
    bool avx2 = false;
    bool avx512 = false;
};

X86Features featuresOf(const X86Registers& registers);

/// None on other architectures.
X86Features x86Features();

}  // namespace extb
