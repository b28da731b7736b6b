#include "core/backends/float_mode.hpp"

#include "core/backends/architecture.hpp"

#if defined(EXTB_X86)
#include <xmmintrin.h>
#elif defined(EXTB_ARM64) && defined(_MSC_VER)
#include <intrin.h>
#else
#include <cfenv>
#endif

namespace extb {
namespace {

#if defined(EXTB_X86)

std::uint64_t readMode() {
    return _mm_getcsr();
}
void writeMode(std::uint64_t mode) {
    _mm_setcsr(static_cast<unsigned>(mode));
}
std::uint64_t ourMode(std::uint64_t callers) {
    constexpr unsigned kFlushToZero = 0x8000;
    constexpr unsigned kMaskAllExceptions = 0x1F80;
    constexpr unsigned kDenormalsAreZero = 0x40;
    constexpr unsigned kStatusFlags = 0x3F;  // kept, because changing them stalls the CPU
    return kFlushToZero | kMaskAllExceptions | kDenormalsAreZero | (callers & kStatusFlags);
}

#elif defined(EXTB_ARM64)

#if defined(_MSC_VER)  // which has no inline assembly here

constexpr int kFpcr = 0x5A20;  // ARM64_SYSREG(3, 3, 4, 4, 0), for which not every <intrin.h> has a name

std::uint64_t readMode() {
    return static_cast<std::uint64_t>(_ReadStatusReg(kFpcr));
}
void writeMode(std::uint64_t mode) {
    _WriteStatusReg(kFpcr, static_cast<std::int64_t>(mode));
}

#else

std::uint64_t readMode() {
    std::uint64_t mode = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}
void writeMode(std::uint64_t mode) {
    __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}

#endif

std::uint64_t ourMode(std::uint64_t /*callers*/) {
    constexpr std::uint64_t kFlushToZero = 1U << 24U;
    return kFlushToZero;
}

#else  // Standard C++ can only set the rounding.

std::uint64_t readMode() {
    return static_cast<std::uint64_t>(std::fegetround());
}
void writeMode(std::uint64_t mode) {
    std::fesetround(static_cast<int>(mode));
}
std::uint64_t ourMode(std::uint64_t /*callers*/) {
    return FE_TONEAREST;
}

#endif

}  // namespace

FloatModeScope::FloatModeScope() : saved_(readMode()) {
    writeMode(ourMode(saved_));
}

FloatModeScope::~FloatModeScope() {
    writeMode(saved_);
}

}  // namespace extb
