#include "support/allocation_limit.hpp"

#include <cstdlib>
#include <new>

namespace support {
namespace {

thread_local std::size_t countLeft = SIZE_MAX;
thread_local std::size_t bytesLeft = SIZE_MAX;

void lift() {
    countLeft = bytesLeft = SIZE_MAX;
}

void* allocate(std::size_t bytes) {
    if (countLeft == 0 || bytes > bytesLeft) {
        lift();  // reporting the failure takes memory too
        return nullptr;
    }
    --countLeft;
    bytesLeft -= bytes;
    return std::malloc(bytes > 0 ? bytes : 1);
}

}  // namespace

AllocationLimit::AllocationLimit(std::size_t count, std::size_t bytes) {
    countLeft = count;
    bytesLeft = bytes;
}

AllocationLimit::~AllocationLimit() {
    lift();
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
