#include "core/engine/scratch.hpp"

#if defined(__SANITIZE_ADDRESS__)
#define EXTB_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define EXTB_ADDRESS_SANITIZER
#endif
#endif

#ifdef EXTB_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

namespace extb {

Scratch::Buffer Scratch::reserve(Index bytes) {
    EXTB_ASSERT(bytes >= 0 && base_ == nullptr);
    const Index offset = next_;
    next_ += roundUp(bytes, kMaxVectorBytes);
#ifdef EXTB_ADDRESS_SANITIZER
    // Without a poisoned gap the sanitizer would not see one buffer overrun the next.
    next_ += Index{4} * kMaxVectorBytes;
    guards_.push_back({offset + bytes, next_});
#endif
    size_ = std::max(size_, next_);
    return {*this, offset, bytes};
}

void Scratch::rewind(Index mark) {
#ifdef EXTB_ADDRESS_SANITIZER
    mark = size_;  // the gaps of one layout would poison the next
#endif
    next_ = mark;
}

void Scratch::allocate() {
    auto space = static_cast<std::size_t>(size_ + kMaxVectorBytes);
    memory_.reset(new Byte[space]);  // NOLINT(modernize-make-unique): that would clear it
    void* start = memory_.get();
    base_ = static_cast<Byte*>(std::align(kMaxVectorBytes, static_cast<std::size_t>(size_), start, space));
#ifdef EXTB_ADDRESS_SANITIZER
    for (const Span guard : guards_) {
        ASAN_POISON_MEMORY_REGION(base_ + guard.begin, static_cast<std::size_t>(guard.size()));
    }
#endif
}

}  // namespace extb
