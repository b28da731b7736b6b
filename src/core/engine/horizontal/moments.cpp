#include <utility>

#include "core/engine/horizontal/builders.hpp"
#include "core/engine/horizontal/transposed_stage.hpp"
#include "core/engine/moment_runner.hpp"

namespace extb {
namespace {

/// Each pixel's cells serve as a short row. The border is only addresses: of the pixels that it repeats, or
/// of one that holds its constant.
class HorizontalMoments final : public TransposedStage {
public:
    HorizontalMoments(const StageContext& context, StagePtr&& input, const BlockMoments& form,
                      HorizontalTask task)
        : TransposedStage(context, std::move(input), task, {}, kPairedCells),
          form_(form),
          runner_(context, context.kernels.fromWork, form, task.axis,
                  context.channels * context.cellRows(kPairedCells)),
          axis_(task.axis),
          inputs_(context.scratch, form.inputFor(task.columns)),
          outputs_(context.scratch, {0, std::min(2 * kPiece + form.size, task.columns.size())}),
          sources_(axis_.sources(inputs_.span())),
          readFirst_(axis_.sources(axis_.before(inputs_.span())).end),
          // A group's window, which begins and ends within pieces. Only a wrapping border goes back further.
          held_(axis_.border == Border::Wrap
                    ? sources_.size()
                    : std::min(roundUp(form.inputFor({0, form.size}).size(), kPiece) + 2 * kPiece,
                               sources_.size())),
          line_(context.scratch.reserve(lineBytes(held_))),
          constant_(context.scratch.reserve(pixelBytes())),
          made_(context.scratch.reserve(lineBytes(outputs_.span().size()))) {}

private:
    /// Any back end can write this many pixels.
    static constexpr Index kPiece = kMaxVectorBytes;

    class Addresses final : public RowSupply {
    public:
        Addresses(Scratch& scratch, Span pixels)
            : span_(pixels), all_(scratch.reserve(pixels.size() * Index{sizeof(Byte*)})) {}

        Span span() const { return span_; }
        Byte** from(Index x) const { return reinterpret_cast<Byte**>(all_.data()) + (x - span_.begin); }

        void allow(Index /*end*/) override {}
        const Byte* const* fetch(Span pixels) override { return from(pixels.begin); }

    private:
        Span span_;
        Scratch::Buffer all_;
    };

    Byte* cellsOf(Index source) const {
        return line_.data() + (source - sources_.begin) % held_ * pixelBytes();
    }

    void listAddresses() {
        for (Index x = inputs_.span().begin; x < inputs_.span().end; ++x) {
            const Index source = axis_.source(x);
            *inputs_.from(x) = source == Axis::kConstant ? constant_.data() : cellsOf(source);
        }
        for (Index i = 0; i < outputs_.span().end; ++i) *outputs_.from(i) = made_.data() + i * pixelBytes();
    }

    void filterLine() override {
        if (!std::exchange(hasAddresses_, true)) listAddresses();
        context().fill(constant_.data(), pixelBytes(), axis_.constant);
        Span read{sources_.begin, sources_.begin};
        const Span columns = region().columns;
        runner_.restart(columns.begin);
        Index inGroup = form_.size - floorModulo(columns.begin, form_.size);
        for (Span made{columns.begin, columns.begin}; made.end < columns.end; inGroup = form_.size) {
            const Span group = columns.piece(made.end, inGroup);
            // Pixels are transposed when they are first needed, and so are still in the cache.
            const Index needed = std::min(std::max(form_.inputFor(group).end, readFirst_), sources_.end);
            while (read.end < needed) {
                read = sources_.piece(read.end, kPiece);
                readCells(read, cellsOf(read.begin));
            }
            runner_.write(group, inputs_, inputs_, outputs_.from(made.size()));
            made.end = group.end;
            made.begin += writeWholePieces(made);
        }
    }

    /// Writes the first of the pixels in `made_`, and moves the rest up. Returns how many it wrote. Any other
    /// width would end with a vector that overlaps the one before.
    Index writeWholePieces(Span made) {
        // The last piece takes in a remainder that would be too narrow to write.
        const Index end = region().columns.end;
        const Index count =
            made.end == end ? made.size() : (std::min(made.end, end - kPiece) - made.begin) / kPiece * kPiece;
        if (count <= 0) return 0;
        writeCells({made.begin, made.begin + count}, made_.data());
        std::copy(made_.data() + count * pixelBytes(), made_.data() + made.size() * pixelBytes(),
                  made_.data());
        return count;
    }

    const BlockMoments& form_;
    MomentRunner runner_;
    Axis axis_;
    Addresses inputs_;
    Addresses outputs_;
    bool hasAddresses_ = false;
    Span sources_;
    Index readFirst_;  ///< the end of the pixels that the left border repeats
    Index held_;  ///< pixels in the line, where each takes the place of one that no window reads any more
    Scratch::Buffer line_;
    Scratch::Buffer constant_;
    Scratch::Buffer made_;
};

}  // namespace

StagePtr horizontalStage(const StageContext& context, StagePtr input, const BlockMoments& form,
                         HorizontalTask task) {
    constexpr Index kLeastReachesOfSegment = 4;  // 2 and 8 are as quick
    const Index lanes = context.cellRows(kPairedCells);
    const Index height = input->region().rows.size();
    const Index width = task.columns.size();
    const Index reach = reachOf(form.offsets);
    if (2 * height <= lanes && form.size >= kMaxVectorBytes && 2 * height * form.size <= width &&
        width < kLeastReachesOfSegment * lanes * reach) {
        return momentsByGroups(context, std::move(input), form, task);
    }
    return segmentedIfFew(context, std::move(input), task,
                          {form.inputFor(task.columns), reach, form.size, kPairedCells},
                          [&form](const StageContext& inner, StagePtr rows, HorizontalTask part) -> StagePtr {
                              return std::make_unique<HorizontalMoments>(inner, std::move(rows), form, part);
                          });
}

}  // namespace extb
