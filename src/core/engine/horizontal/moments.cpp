#include <utility>

#include "core/engine/horizontal/builders.hpp"
#include "core/engine/horizontal/transposed_stage.hpp"
#include "core/engine/moment_runner.hpp"

namespace extb {
namespace {

/// Each pixel's cells serve as a short row. An output takes the place of its first input.
class HorizontalMoments final : public TransposedStage {
public:
    HorizontalMoments(const StageContext& context, StagePtr&& input, const BlockMoments& form,
                      HorizontalTask task)
        : TransposedStage(context, std::move(input), task, form.inputFor(task.columns)),
          form_(form),
          runner_(context, context.kernels.fromWork, form,
                  Index{context.channels} * context.kernels.cellRows),
          pixels_(static_cast<std::size_t>(form.inputFor(task.columns).size())),
          line_(context.scratch.reserve(context.lineBytes(form.inputFor(task.columns).size()))) {}

private:
    static constexpr Index kPiece = kMaxVectorBytes;

    void filterLine() override {
        if (pixels_.front() == nullptr) {
            Byte* next = line_.data();
            for (Byte*& pixel : pixels_) pixel = std::exchange(next, next + pixelBytes());
        }
        runner_.restart();
        const Span columns = region().columns;
        const auto placeOf = [&](Index output) { return pixels_.data() + (output - columns.begin); };
        Index read = form_.inputFor(columns).begin;
        Index made = columns.begin;
        for (Span piece{columns.begin, columns.begin}; piece.end < columns.end;) {
            // The last piece takes in a remainder that would be too narrow to write.
            piece = columns.piece(piece.end, columns.end - piece.end < 2 * kPiece ? 2 * kPiece : kPiece);
            const Span fresh = columns.piece(made, piece.end + floorModulo(-piece.end, form_.size) - made);
            const Span inputs{read, form_.inputFor(fresh).end};
            if (!inputs.empty()) readCells(inputs, *placeOf(read + form_.radius));
            read = inputs.end;
            while (made < fresh.end) {
                const Span group = fresh.piece(made, form_.size - floorModulo(made, form_.size));
                runner_.write(group, placeOf(made), placeOf(made));
                made = group.end;
            }
            writeCells(piece, *placeOf(piece.begin));
        }
    }

    const BlockMoments& form_;
    MomentRunner runner_;
    std::vector<Byte*> pixels_;
    Scratch::Buffer line_;
};

}  // namespace

StagePtr horizontalStage(const StageContext& context, StagePtr input, const BlockMoments& form,
                         HorizontalTask task) {
    return std::make_unique<HorizontalMoments>(context, std::move(input), form, task);
}

}  // namespace extb
