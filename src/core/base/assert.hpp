// Checks of what a stage or a kernel relies on. A caller's mistake is refused with an Error long before.
#pragma once

namespace extb {

/// Names the check on standard error, and aborts.
[[noreturn]] void failAssertion(const char* condition, const char* file, int line);

}  // namespace extb

// scripts/test-sanitizers turns them on. Otherwise a condition is compiled, but makes no code.
#ifdef EXTB_ASSERTIONS
#define EXTB_ASSERT(condition) ((condition) ? void() : ::extb::failAssertion(#condition, __FILE__, __LINE__))
#else
#define EXTB_ASSERT(condition) static_cast<void>(false && (condition))
#endif
