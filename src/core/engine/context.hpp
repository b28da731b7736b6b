#pragma once

#include "core/base/recipe.hpp"
#include "core/engine/scratch.hpp"

namespace extb {

/// What one step may pass to the next and still find in the level 1 cache.
constexpr Index kHandOverBytes = Index{16} * 1024;

/// The distance between rows of `bytes`: an odd number of cache lines, so that a column spreads over all
/// cache sets.
inline Index spreadRowBytes(Index bytes) {
    return roundUp(bytes, kMaxVectorBytes) | kMaxVectorBytes;
}

/// Whether a stage writes work rows or, being the last, pixels.
enum class Output { Work, Pixels };

class RowBuffer;

/// What every stage of a pipeline shares.
struct StageContext {
    const KernelSet& kernels;
    Scratch& scratch;
    WorkType work;
    int channels;
    std::vector<RowBuffer*>* toRewind = nullptr;  ///< set for Repeatable stages, whose buffers add themselves

    const RowWriter& writer(Output output) const {
        return output == Output::Pixels ? kernels.toPixels : kernels.toWork;
    }

    /// Pixels may be of the work type too.
    bool writesWork(Output output) const { return writer(output).sampleBytes == kernels.toWork.sampleBytes; }

    /// Sets `bytes` of work to a border's constant.
    void fill(Byte* to, Index bytes, double constant) const {
        EXTB_ASSERT(constant == 0 || work == WorkType::Float || work == WorkType::Double);
        if (constant == 0) {
            std::fill_n(to, bytes, static_cast<Byte>(work == WorkType::Integer ? 0x80 : 0));
        } else if (work == WorkType::Float) {
            std::fill_n(reinterpret_cast<float*>(to), bytes / Index{sizeof(float)},
                        static_cast<float>(constant));
        } else {
            std::fill_n(reinterpret_cast<double*>(to), bytes / Index{sizeof(double)}, constant);
        }
    }

    Index samples(Span columns) const { return columns.size() * channels; }
    /// Bytes that `pixels` take in a source row.
    Index sourceBytes(Index pixels) const { return pixels * channels * kernels.fromPixels.sampleBytes; }
    /// Bytes that `pixels` take in a work row.
    Index workBytes(Index pixels) const { return pixels * channels * kernels.toWork.sampleBytes; }
    Index cellRows(CellHeight height = kPlainCells) const { return kernels.cellRows[height]; }
    Index cellBytes(CellHeight height = kPlainCells) const {
        return cellRows(height) * kernels.toWork.sampleBytes;
    }

    /// Rows to pass on at a time: few enough that the next stage finds them in the level 1 cache.
    Index rowsInCache(Span columns) const {
        Index rows = kMaxCellRows;  // a power of two, so that the stages' batches fit into each other
        while (rows > 1 && rows * workBytes(columns.size()) > kHandOverBytes) rows /= 2;
        return rows;
    }
};

}  // namespace extb
