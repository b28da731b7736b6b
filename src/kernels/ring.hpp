// The delay lines of the integer chains. Their sums are exact, so a result depends on its window alone:
// nothing drifts, wherever the chain started.
#pragma once

#include <cstring>

#include "kernels/pack.hpp"

namespace cv::extbinomial::detail {

/// Works on state that starts with a cache line for its position, followed by `delay` values.
template <class Value>
class Ring {
public:
    static Index stateBytes(int delay) { return kCacheLineBytes + delay * Value::kBytes; }

    /// Returns the end of its state.
    EXTB_INLINE Byte* open(Byte* state, int delay) {
        Index position = 0;
        std::memcpy(&position, state, sizeof position);
        begin_ = state + kCacheLineBytes;
        end_ = begin_ + delay * Value::kBytes;
        slot_ = begin_ + position;
        return end_;
    }

    EXTB_INLINE void close() const {
        const Index position = slot_ - begin_;
        std::memcpy(begin_ - kCacheLineBytes, &position, sizeof position);
    }

    /// Returns the value that came `delay` steps before `newest`.
    EXTB_INLINE Value exchange(const Value& newest) {
        const Value oldest = Value::load(slot_);
        newest.store(slot_);
        slot_ += Value::kBytes;
        slot_ = slot_ == end_ ? begin_ : slot_;
        return oldest;
    }

private:
    Byte* begin_;
    Byte* end_;
    Byte* slot_;
};

}  // namespace cv::extbinomial::detail
