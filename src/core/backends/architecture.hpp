// The target, as the compiler sees it. A build system cannot tell: a universal macOS build has two at once.
#pragma once

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define EXTB_X86
#elif defined(__aarch64__) || defined(_M_ARM64)
#define EXTB_ARM64
#endif
