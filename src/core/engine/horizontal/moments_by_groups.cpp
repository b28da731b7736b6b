// Block moments along a few rows, for a kernel so long that segments would mostly hold each other's samples.
// The lanes are neighbouring groups of one row instead. Each block is summed once, and a window's moments are
// those of the lane before, moved on by one block:
//
//     moments    a b c d e f g
//     lane 0     a b c d e
//     lane 1       b c d e f
//     lane 2         c d e f g
#include <array>
#include <cstring>

#include "core/engine/horizontal/builders.hpp"
#include "core/engine/moment_runner.hpp"
#include "core/engine/rows/bordered_rows.hpp"
#include "core/engine/rows/pixel_size.hpp"

namespace extb {
namespace {

/// Equal pieces of memory, and a list of their addresses.
class Slots {
public:
    Slots(Scratch& scratch, Index count, Index bytes, Index spareBytes = 0)
        : count_(count),
          bytes_(bytes),
          memory_(scratch.reserve(count * bytes + spareBytes)),
          addresses_(scratch.reserve(count * Index{sizeof(Byte*)})) {}

    Byte* data() const { return memory_.data(); }
    Byte** addresses() const { return reinterpret_cast<Byte**>(addresses_.data()); }
    void listAddresses() const {
        for (Index i = 0; i < count_; ++i) addresses()[i] = data() + i * bytes_;
    }

private:
    Index count_;
    Index bytes_;
    Scratch::Buffer memory_;
    Scratch::Buffer addresses_;
};

class MomentsByGroups final : public Stage {
public:
    MomentsByGroups(const StageContext& context, StagePtr&& input, const BlockMoments& form,
                    HorizontalTask task)
        : Stage({task.columns, input->region().rows}, 1),
          context_(context),
          form_(form),
          writer_(context.writer(task.output)),
          lanes_(context.cellRows(kPairedCells)),
          cellBytes_(context.cellBytes(kPairedCells)),
          cellsOfBlock_(Index{context.channels} * form.keptOfBlock()),
          groups_{floorDivide(task.columns.begin, form.size),
                  floorDivide(task.columns.end - 1, form.size) + 1},
          lineBytes_(spreadRowBytes(((groups_.size() + form.blocks()) / lanes_ + 2) * cellBytes_)),
          input_(context, std::move(input), 1, task.axis, form.inputFor(task.columns), form.size + lanes_),
          weights_(context, form),
          lines_(context.scratch.reserve(cellsOfBlock_ * lineBytes_)),
          window_(context.scratch, form.blocks(), cellsOfBlock_ * cellBytes_),
          left_(pixels(form.rimLength())),
          right_(pixels(form.rimLength())),
          group_(pixels(form.size)),
          results_(context.scratch, lanes_, spreadRowBytes(context.workBytes(form.size) + cellBytes_)) {}

    void allow(Index end) override { input_.allow(end); }

    void write(Span rows, Byte* const* out) override {
        row_ = *input_.fetch(rows);
        for (const Slots* slots : {&window_, &left_, &right_, &group_, &results_}) slots->listAddresses();
        takeMoments();
        for (Index first = groups_.begin; first < groups_.end; first += lanes_) {
            const Span groups = groups_.piece(first, lanes_);
            sumGroups(groups);
            writeGroups(groups, *out);
        }
    }

private:
    Slots pixels(Index count) const {
        return {context_.scratch, count, context_.channels * cellBytes_, lanes_ * cellBytes_};
    }

    /// Each lane gets `count` pixels, from `offset` after the start of its group.
    void read(Span groups, Index offset, Index count, const Slots& cells) const {
        std::array<const Byte*, kMaxCellRows> from{};
        for (Index i = 0; i < lanes_; ++i) {
            from[i] =
                row_ + input_.offsetOf(std::min(groups.begin + i, groups.end - 1) * form_.size + offset);
        }
        context_.kernels.rowsToCells[kPairedCells](from.data(), 0, cells.data(),
                                                   context_.samples({0, count}));
    }

    /// Each moment has a line, with a number for each block.
    Byte* inLines(Index block) const {
        return lines_.data() + (block - groups_.begin) * (cellBytes_ / lanes_);
    }

    void takeMoments() {
        const Span blocks{groups_.begin, groups_.end + form_.blocks() - 1};
        for (Index first = blocks.begin; first < blocks.end + lanes_; first += lanes_) {
            if (first < blocks.end) {  // past them, spare lanes get any numbers
                read(blocks.piece(first, lanes_), form_.firstOfBlock(0), form_.size, group_);
                context_.kernels.fromWork.takeMoments(group_.addresses(), weights_.taps(), window_.data(),
                                                      context_.channels * lanes_);
            }
            for (Index k = 0; k < cellsOfBlock_; ++k) {
                std::copy_n(window_.data() + k * cellBytes_, cellBytes_, inLines(first) + k * lineBytes_);
            }
        }
    }

    void sumGroups(Span groups) {
        withPixelSize(cellBytes_,
                      [&, step = cellBytes_ / lanes_, count = cellsOfBlock_, line = lineBytes_](auto bytes) {
                          Byte* to = window_.data();
                          const Byte* from = inLines(groups.begin);
                          for (Index block = form_.blocks(); block > 0; --block, from += step) {
                              for (Index k = 0; k < count; ++k, to += bytes) {
                                  std::memcpy(to, from + k * line, bytes);
                              }
                          }
                      });
        read(groups, form_.offsets.begin, form_.rimLength(Side::Left), left_);
        read(groups, form_.firstOfBlock(form_.blocks()), form_.rimLength(), right_);
        context_.kernels.fromWork.sumMoments(
            {left_.addresses(), right_.addresses(), window_.addresses(), group_.addresses(), 0, form_.size},
            weights_.taps(), context_.channels * lanes_);
    }

    void writeGroups(Span groups, Byte* out) const {
        const Index pixelBytes = context_.channels * writer_.sampleBytes;
        const Span columns = region().columns;
        writer_.cellsToRows[kPairedCells](group_.data(), results_.addresses(), 0,
                                          context_.samples({0, form_.size}));
        for (Index i = 0; i < groups.size(); ++i) {
            const Index first = (groups.begin + i) * form_.size;
            const Span wanted = Span{first, first + form_.size}.clippedTo(columns);
            std::copy_n(results_.addresses()[i] + (wanted.begin - first) * pixelBytes,
                        wanted.size() * pixelBytes, out + (wanted.begin - columns.begin) * pixelBytes);
        }
    }

    const StageContext& context_;
    const BlockMoments& form_;
    const RowWriter& writer_;
    Index lanes_;
    Index cellBytes_;
    Index cellsOfBlock_;
    Span groups_;
    Index lineBytes_;
    BorderedRows input_;
    MomentWeights weights_;
    Scratch::Buffer lines_;
    Slots window_;
    Slots left_;
    Slots right_;
    Slots group_;  ///< a block's samples, or a group's outputs
    Slots results_;
    const Byte* row_ = nullptr;
};

}  // namespace

StagePtr momentsByGroups(const StageContext& context, StagePtr input, const BlockMoments& form,
                         HorizontalTask task) {
    return std::make_unique<MomentsByGroups>(context, std::move(input), form, task);
}

}  // namespace extb
