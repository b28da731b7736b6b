// The two roles in the row pipeline. Rows are pulled: a stage asks its supply for what it needs.
#pragma once

#include <memory>

#include "engine/geometry.hpp"
#include "engine/scratch.hpp"

namespace cv::extbinomial::detail {

/// What one step may pass to the next and still find in the level 1 cache.
constexpr Index kHandOverBytes = Index{16} * 1024;

/// What every stage of a pipeline shares.
struct Workshop {
    const KernelSet& kernels;
    Scratch& scratch;
    Lanes lanes;
    int channels;

    Index samples(Span columns) const { return columns.size() * channels; }
    /// Bytes that `pixels` take in a work row.
    Index workBytes(Index pixels) const { return pixels * channels * kernels.workBytes; }
    Index cellBytes() const { return Index{kernels.cellRows} * kernels.workBytes; }
    /// Bytes that `pixels` take as cells, with the transposes' spare cells.
    Index lineBytes(Index pixels) const { return (pixels * channels + kernels.cellRows) * cellBytes(); }

    /// Rows to pass on at a time: few enough that the next stage finds them in the level 1 cache.
    Index rowsInCache(Span columns) const {
        Index rows = kMaxCellRows;  // a power of two, so that the stages' batches fit into each other
        while (rows > 1 && rows * workBytes(columns.size()) > kHandOverBytes) rows /= 2;
        return rows;
    }
};

/// Whether a stage writes work rows or, being the last, pixels.
enum class Output { Work, Pixels };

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
    virtual bool holdsPixels() const = 0;
};

/// Computes the rows of a region, in order.
class Stage {
public:
    Stage(Region region, Index batch) : region_(region), batch_(std::min(batch, region.rows.size())) {}
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    virtual ~Stage() = default;

    const Region& region() const { return region_; }
    /// The most rows that one `write` takes, and the number it does best.
    Index batch() const { return batch_; }

    /// See RowSupply::allow.
    virtual void allow(Index end) = 0;
    virtual void write(Span rows, Byte* const* out) = 0;

private:
    Region region_;
    Index batch_;
};

using StagePtr = std::unique_ptr<Stage>;
using SupplyPtr = std::unique_ptr<RowSupply>;

}  // namespace cv::extbinomial::detail
