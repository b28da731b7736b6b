#pragma once

#include <cstring>

#include "core/kernels/pack.hpp"

namespace extb {

/// Gives each value back `delay` steps later. Its state is a cache line for the oldest value's position,
/// followed by `delay` values; between `open` and `close` that position is in a register.
template <class Value>
class DelayLine {
public:
    static Index stateBytes(int delay) { return kCacheLineBytes + delay * Value::kBytes; }

    /// Returns the end of its state.
    EXTB_INLINE Byte* open(Byte* state, int delay) {
        Index position = 0;
        std::memcpy(&position, state, sizeof position);
        EXTB_ASSERT(0 <= position && position < delay * Value::kBytes);
        begin_ = state + kCacheLineBytes;
        end_ = begin_ + delay * Value::kBytes;
        slot_ = begin_ + position;
        return end_;
    }

    EXTB_INLINE void close() const {
        const Index position = slot_ - begin_;
        std::memcpy(begin_ - kCacheLineBytes, &position, sizeof position);
    }

    /// The value that came `delay` steps before the next one.
    EXTB_INLINE Value oldest() const { return Value::load(slot_); }

    EXTB_INLINE void replaceOldest(const Value& newest) {
        newest.store(slot_);
        slot_ += Value::kBytes;
        slot_ = slot_ == end_ ? begin_ : slot_;
    }

    EXTB_INLINE Value exchange(const Value& newest) {
        const Value result = oldest();
        replaceOldest(newest);
        return result;
    }

private:
    Byte* begin_;
    Byte* end_;
    Byte* slot_;
};

}  // namespace extb
