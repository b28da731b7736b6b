#include "core/engine/masked/quotient.hpp"

#include <cstring>

#include "core/engine/rows/row_buffer.hpp"

namespace extb {
namespace {

class Quotient final : public Stage {
public:
    Quotient(const StageContext& context, std::unique_ptr<const Image> ofWeights, Fraction&& fraction,
             Holes holes)
        : Stage(fraction.sums->region(), kMaxCellRows),
          context_(context),
          ofWeights_(std::move(ofWeights)),
          holes_(std::move(holes)),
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
        constexpr Index kPiece = 2 * Index{kMaxVectorBytes};
        const Span columns = region().columns;
        Byte* sums = sums_.fetchToEdit({y, y + 1})[0];
        Byte* weights = weights_.fetchToEdit({y, y + 1})[0];
        if (holes_.faint) holes_.faint->replace(y, sums, weights);
        const MaskedRow row =
            holes_.validity != nullptr ? holes_.validity->withPixels(columns.begin, y) : MaskedRow{};
        for (Span piece{0, columns.begin}; piece.end < columns.end;) {
            piece = {piece.end, columns.end - piece.end < 2 * kPiece ? columns.end : piece.end + kPiece};
            const Index before = piece.begin - columns.begin;
            const Index width = context_.samples(piece);
            const Index work = context_.workBytes(before);
            MaskedRow holes{};
            if (row.mask != nullptr &&
                std::memchr(row.mask + before * context_.channels, 0, width) != nullptr) {
                holes = {row.pixels + context_.sourceBytes(before), row.mask + before * context_.channels};
            }
            context_.kernels.divideValid(holes, sums + work, weights + work, holes_.fill,
                                         out + context_.sourceBytes(before), width);
        }
    }

    const StageContext& context_;
    std::unique_ptr<const Image> ofWeights_;
    Holes holes_;
    RowBuffer sums_;
    RowBuffer weights_;
};

}  // namespace

StagePtr quotient(const StageContext& context, std::unique_ptr<const Image> ofWeights, Fraction fraction,
                  Holes holes) {
    return std::make_unique<Quotient>(context, std::move(ofWeights), std::move(fraction), std::move(holes));
}

}  // namespace extb
