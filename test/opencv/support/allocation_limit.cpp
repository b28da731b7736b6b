#include "support/allocation_limit.hpp"

#include <cstdlib>
#include <new>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace support {
namespace {

thread_local std::size_t countLeft = SIZE_MAX;
thread_local std::size_t bytesLeft = SIZE_MAX;

thread_local bool isLimited = false;
thread_local bool hasFailed = false;

/// cv::Mat::create loses its pixels if its next allocation fails. While a limit holds, the leak checker
/// therefore watches only what comes from operator new, as all of the library's own memory does.
void watchLeaks([[maybe_unused]] bool watch) {
#ifdef __SANITIZE_ADDRESS__
    if (isLimited) watch ? __lsan_enable() : __lsan_disable();
#endif
}

void lift() {
    countLeft = bytesLeft = SIZE_MAX;
}

void* allocate(std::size_t bytes) {
    if (countLeft == 0 || bytes > bytesLeft) {
        hasFailed = true;
        lift();  // reporting the failure takes memory too
        return nullptr;
    }
    --countLeft;
    bytesLeft -= bytes;
    watchLeaks(true);
    void* memory = std::malloc(bytes > 0 ? bytes : 1);
    watchLeaks(false);
    return memory;
}

}  // namespace

AllocationLimit::AllocationLimit(std::size_t count, std::size_t bytes) {
    countLeft = count;
    bytesLeft = bytes;
    isLimited = true;
    hasFailed = false;
    watchLeaks(false);
}

AllocationLimit::~AllocationLimit() {
    watchLeaks(true);
    isLimited = false;
    lift();
}

bool AllocationLimit::wasReached() {
    return hasFailed;
}

}  // namespace support

// Every form is replaced, because the sanitizers bring their own and would see a mismatch.
void* operator new(std::size_t bytes) {
    if (void* memory = support::allocate(bytes)) return memory;
    throw std::bad_alloc();
}
void* operator new[](std::size_t bytes) {
    return operator new(bytes);
}
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
    return support::allocate(bytes);
}
void* operator new[](std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
    return support::allocate(bytes);
}
void operator delete(void* memory) noexcept {
    std::free(memory);
}
void operator delete[](void* memory) noexcept {
    std::free(memory);
}
void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
    std::free(memory);
}
void operator delete[](void* memory, std::size_t /*bytes*/) noexcept {
    std::free(memory);
}
