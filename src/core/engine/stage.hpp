// The two roles in the row pipeline. Rows are pulled: a stage asks its supply for what it needs.
#pragma once

#include <memory>

#include "core/engine/context.hpp"

namespace extb {

/// Holds rows for a stage to read.
class RowSupply {
public:
    RowSupply() = default;
    RowSupply(const RowSupply&) = delete;
    RowSupply& operator=(const RowSupply&) = delete;
    virtual ~RowSupply() = default;

    /// Rows before `end` may be computed ahead of need; later ones depend on input that has not arrived.
    virtual void allow(Index end) = 0;
    /// The rows' addresses, good until the next call. `rows.begin` never decreases.
    virtual const Byte* const* fetch(Span rows) = 0;
};

/// Computes the rows of a region, in order.
class Stage {
public:
    /// With `inGroups`, a batch is one of the groups of `batch` rows into which the whole image is cut.
    Stage(Region region, Index batch, bool inGroups = false)
        : region_(region), batch_(std::min(batch, region.rows.size())), group_(inGroups ? batch : 0) {}
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    virtual ~Stage() = default;

    const Region& region() const { return region_; }
    /// The most rows that one `write` takes, and the number it does best.
    Index batch() const { return batch_; }
    /// The size of its groups, or 0. No `write` may cross from one to the next.
    Index group() const { return group_; }
    Index endOfBatchFrom(Index row) const {
        return row + (group_ > 0 ? group_ - floorModulo(row, group_) : batch_);
    }

    /// See RowSupply::allow.
    virtual void allow(Index end) = 0;
    virtual void write(Span rows, Byte* const* out) = 0;
    /// Whether rows that nobody wants may be left out.
    virtual bool canSkip() const { return false; }

private:
    Region region_;
    Index batch_;
    Index group_;
};

using StagePtr = std::unique_ptr<Stage>;
using SupplyPtr = std::unique_ptr<RowSupply>;

}  // namespace extb
