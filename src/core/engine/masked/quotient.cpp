#include "core/engine/masked/quotient.hpp"

#include <cstring>

#include "core/engine/rows/row_buffer.hpp"

namespace extb {
namespace {

class Quotient final : public Stage {
public:
    Quotient(const StageContext& context, std::unique_ptr<const Image> ofWeights, Fraction&& fraction,
             std::unique_ptr<const Originals> originals)
        : Stage(fraction.sums->region(), kMaxCellRows),
          context_(context),
          ofWeights_(std::move(ofWeights)),
          originals_(std::move(originals)),
          sums_(context, std::move(fraction.sums), {1, false}),
          weights_(context, std::move(fraction.weights), {1, false}) {}

    void allow(Index end) override {
        sums_.allow(end);
        weights_.allow(end);
    }

    void write(Span rows, Byte* const* out) override {
        for (Index y = rows.begin; y < rows.end; ++y) writeRow(y, *out++);
    }

private:
    /// In pieces, as those without a hole need not read the source again.
    void writeRow(Index y, Byte* out) {
        constexpr Index kPiece = 4 * Index{kMaxVectorBytes};
        const KernelSet& kernels = context_.kernels;
        const Byte* sums = *sums_.fetch({y, y + 1});
        const Byte* weights = *weights_.fetch({y, y + 1});
        const MaskedRow row = originals_ ? originals_->at(y) : MaskedRow{};
        const Index width = context_.samples(region().columns);
        for (Span piece; piece.end < width;) {
            piece = {piece.end, width - piece.end < 2 * kPiece ? width : piece.end + kPiece};
            const Index inWork = piece.begin * kernels.toWork.sampleBytes;
            const Index inPixels = piece.begin * kernels.toPixels.sampleBytes;
            const bool hasHole =
                originals_ && std::memchr(row.mask + piece.begin, 0, piece.size()) != nullptr;
            kernels.divideValid(
                hasHole ? MaskedRow{row.pixels + inPixels, row.mask + piece.begin} : MaskedRow{},
                sums + inWork, weights + inWork, hasHole && originals_->areFilled(), out + inPixels,
                piece.size());
        }
        if (originals_) originals_->noteCopies(y, weights);
    }

    const StageContext& context_;
    std::unique_ptr<const Image> ofWeights_;
    std::unique_ptr<const Originals> originals_;
    RowBuffer sums_;
    RowBuffer weights_;
};

}  // namespace

StagePtr quotient(const StageContext& context, std::unique_ptr<const Image> ofWeights, Fraction fraction,
                  std::unique_ptr<const Originals> originals) {
    return std::make_unique<Quotient>(context, std::move(ofWeights), std::move(fraction),
                                      std::move(originals));
}

}  // namespace extb
