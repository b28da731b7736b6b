#include "engine/row_buffer.hpp"

namespace cv::extbinomial::detail {

RowBuffer::RowBuffer(const Workshop& shop, StagePtr stage, Window window, Span room)
    : stage_(std::move(stage)),
      capacity_(
          std::min(window.slides ? window.rows + stage_->batch() - 1 : std::max(window.rows, stage_->batch()),
                   region().rows.size())),
      next_(region().rows.begin),
      allowed_(next_) {
    const Span columns = region().columns;
    room = hull(room, columns);
    marginBytes_ = roundUp(shop.workBytes(columns.begin - room.begin), kMaxVectorBytes);
    const Index usedBytes = marginBytes_ + shop.workBytes(room.end - columns.begin) + shop.cellBytes();
    // An odd number of cache lines, so that a column spreads over all cache sets.
    rowBytes_ = roundUp(usedBytes, kMaxVectorBytes) | kMaxVectorBytes;
    memory_ = shop.scratch.reserve(capacity_ * rowBytes_);
    slots_ = shop.scratch.reserve(2 * capacity_ * static_cast<Index>(sizeof(Byte*)));
}

void RowBuffer::allow(Index end) {
    allowed_ = end;
    stage_->allow(end);
}

Byte* const* RowBuffer::fetchToEdit(Span rows) {
    // The ring is listed twice over, so that any run of rows is a run of addresses.
    auto* slots = reinterpret_cast<Byte**>(slots_.data());
    if (next_ == region().rows.begin) {
        for (Index i = 0; i < capacity_; ++i) {
            slots[i] = slots[i + capacity_] = memory_.data() + i * rowBytes_ + marginBytes_;
        }
    }
    while (next_ < rows.end) {
        const Span fresh{next_, std::min({next_ + stage_->batch(), allowed_, rows.begin + capacity_})};
        stage_->write(fresh, slots + nextSlot_);
        next_ = fresh.end;
        nextSlot_ += fresh.size();
        if (nextSlot_ >= capacity_) nextSlot_ -= capacity_;
    }
    const Index slot = nextSlot_ - (next_ - rows.begin);
    return slots + (slot < 0 ? slot + capacity_ : slot);
}

}  // namespace cv::extbinomial::detail
