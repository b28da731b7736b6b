//     one row, with its border      ..aaaaaabbbbbbccccccdddddd..
//
//     its segments, each with       ..aaaaaabb
//     what it reads of the next     aabbbbbbcc
//                                   bbccccccdd
//                                   ccdddddd..
#include <array>

#include "core/engine/horizontal/transposed_stage.hpp"
#include "core/engine/rows/bordered_rows.hpp"
#include "core/engine/rows/row_buffer.hpp"

namespace extb {
namespace {

/// Writes the segments of whichever row `row` points to.
class Segments final : public Stage {
public:
    Segments(const StageContext& context, Region region, const Byte* const& row, Index rowBytes,
             Index stepBytes)
        : Stage(region, kMaxCellRows),
          row_(row),
          rowBytes_(rowBytes),
          stepBytes_(stepBytes),
          segmentBytes_(context.workBytes(region.columns.size())) {}

    void allow(Index /*end*/) override {}

    void write(Span rows, Byte* const* out) override {
        for (Index i = rows.begin; i < rows.end; ++i, ++out) {
            // The last segment may pass the row's end. What comes of that part is not used.
            const Index bytes = std::min(segmentBytes_, rowBytes_ - i * stepBytes_);
            std::copy_n(row_ + i * stepBytes_, bytes, *out);
            std::fill_n(*out + bytes, segmentBytes_ - bytes, Byte{0});
        }
    }

private:
    const Byte* const& row_;
    Index rowBytes_;
    Index stepBytes_;
    Index segmentBytes_;
};

class SegmentedRows final : public Stage {
public:
    SegmentedRows(const StageContext& context, StagePtr&& input, HorizontalTask task, Footprint footprint,
                  const BuildTransposed& build)
        : Stage({task.columns, input->region().rows}, 1),
          read_(footprint.read),
          // A multiple of the period, so that every segment meets the groups as the first does.
          step_(roundUp(task.columns.size() / context.cellRows(footprint.height) + 1, footprint.period)),
          pixelBytes_(context.workBytes(1)),
          writtenBytes_(context.channels * context.writer(task.output).sampleBytes),
          resultBytes_(spreadRowBytes(context.workBytes(step_) + context.cellBytes())),
          input_(context, std::move(input), 1, task.axis, read_),
          results_(context.scratch.reserve(context.cellRows(footprint.height) * resultBytes_)),
          segments_(context, context.kernels, context.channels, [&](const StageContext& inner) {
              return filteredSegments(inner, task.output, footprint, build);
          }) {}

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        row_ = *input_.fetch(rows) + input_.offsetOf(read_.begin);
        const Span all = segments_.region().rows;
        std::array<Byte*, kMaxCellRows> results{};
        for (Index i = 0; i < all.size(); ++i) results[i] = results_.data() + i * resultBytes_;
        segments_.rewound().write(all, results.data());
        for (Index i = 0; i < all.size(); ++i) {
            const Span made = Span{0, region().columns.size()}.piece(i * step_, step_);
            std::copy_n(results[i], made.size() * writtenBytes_, *out + made.begin * writtenBytes_);
        }
    }

private:
    StagePtr filteredSegments(const StageContext& context, Output output, Footprint footprint,
                              const BuildTransposed& build) const {
        // The border is in the row already, so the segments move away from it, by a multiple of the period.
        const Index shift = roundUp(footprint.reach + 1, footprint.period);
        const Index count = roundUp(region().columns.size(), step_) / step_;
        const Span columns{region().columns.begin + shift, region().columns.begin + shift + step_};
        const Region read{{read_.begin + shift, columns.end + footprint.reach}, {0, count}};
        auto segments =
            std::make_unique<Segments>(context, read, row_, read_.size() * pixelBytes_, step_ * pixelBytes_);
        return build(context, std::move(segments), {{read.columns.end, Border::Constant}, columns, output});
    }

    Span read_;
    Index step_;  ///< pixels from one segment to the next
    Index pixelBytes_;
    Index writtenBytes_;  ///< of a pixel
    Index resultBytes_;
    BorderedRows input_;
    Scratch::Buffer results_;
    const Byte* row_ = nullptr;
    Repeatable segments_;
};

}  // namespace

StagePtr segmentedIfFew(const StageContext& context, StagePtr input, HorizontalTask task, Footprint footprint,
                        const BuildTransposed& build) {
    const Index lanes = context.cellRows(footprint.height);
    const Index rows = input->region().rows.size();
    const bool pays = 2 * rows <= lanes &&
                      task.columns.size() >= std::max(lanes * kMaxVectorBytes, 4 * rows * footprint.reach);
    if (!pays) return build(context, std::move(input), task);
    return std::make_unique<SegmentedRows>(context, std::move(input), task, footprint, build);
}

}  // namespace extb
