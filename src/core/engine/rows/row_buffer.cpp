#include "core/engine/rows/row_buffer.hpp"

#include <numeric>

namespace extb {

namespace {

Index capacityFor(const Stage& stage, Window window) {
    if (window.slides) return window.rows + stage.batch() - 1;
    if (stage.group() == 0) return std::max(window.rows, stage.batch());
    // A group follows what a fetch finds left of the one before. With less room it would come in two parts.
    const Index common = std::gcd(window.rows, stage.group());
    return stage.batch() + window.rows - common + floorModulo(-stage.region().rows.begin, common);
}

}  // namespace

RowBuffer::RowBuffer(const StageContext& context, StagePtr stage, Window window, Span room)
    : stage_(std::move(stage)),
      capacity_(std::min(capacityFor(*stage_, window), region().rows.size())),
      next_(region().rows.begin),
      allowed_(next_) {
    if (context.toRewind != nullptr) context.toRewind->push_back(this);
    const Span columns = region().columns;
    room = hull(room, columns);
    marginBytes_ = roundUp(context.workBytes(columns.begin - room.begin), kMaxVectorBytes);
    const Index usedBytes = marginBytes_ + context.workBytes(room.end - columns.begin) + context.cellBytes();
    rowBytes_ = spreadRowBytes(usedBytes);
    memory_ = context.scratch.reserve(capacity_ * rowBytes_);
    slots_ = context.scratch.reserve(2 * capacity_ * static_cast<Index>(sizeof(Byte*)));
}

void RowBuffer::allow(Index end) {
    allowed_ = end;
    stage_->allow(end);
}

Byte* const* RowBuffer::fetchToEdit(Span rows) {
    EXTB_ASSERT(region().rows.covers(rows) && rows.end <= allowed_);
    EXTB_ASSERT(std::max(rows.end, next_) - rows.begin <= capacity_);
    // The addresses are listed twice over, so that rows which wrap around are still one run of them.
    auto* slots = reinterpret_cast<Byte**>(slots_.data());
    if (next_ == region().rows.begin) {
        for (Index i = 0; i < capacity_; ++i) {
            slots[i] = slots[i + capacity_] = memory_.data() + i * rowBytes_ + marginBytes_;
        }
    }
    if (next_ < rows.begin && stage_->canSkip()) next_ = rows.begin;
    while (next_ < rows.end) {
        const Span fresh{next_, std::min({stage_->endOfBatchFrom(next_), allowed_, rows.begin + capacity_})};
        stage_->write(fresh, slots + nextSlot_);
        next_ = fresh.end;
        nextSlot_ += fresh.size();
        if (nextSlot_ >= capacity_) nextSlot_ -= capacity_;
    }
    const Index slot = nextSlot_ - (next_ - rows.begin);
    return slots + (slot < 0 ? slot + capacity_ : slot);
}

}  // namespace extb
