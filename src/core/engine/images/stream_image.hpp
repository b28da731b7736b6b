#pragma once

#include "core/engine/images/row_copies.hpp"

namespace extb {

/// A source that arrives in pieces. The present piece is read where it lies; of the earlier ones only the
/// rows that later outputs can reach are kept.
class StreamImage final : public Image {
public:
    StreamImage(Scratch& scratch, Extent size, Index reach, Index pixelBytes)
        : earlier_(scratch, {0, size.width}, pixelBytes, std::clamp<Index>(2 * reach, 1, size.height)) {}

    /// `piece.top` is the number of rows before it.
    void present(Plane piece) { piece_ = piece; }
    /// To be called before the present piece, of `rows` rows, goes away.
    void keep(Index rows) const { earlier_.keep(piece_, {piece_.top, piece_.top + rows}); }

    const Byte* at(Index x, Index y) const override {
        EXTB_ASSERT(y >= piece_.top - earlier_.capacity());
        return y >= piece_.top ? piece_.at(x, y) : earlier_.at(x, y);
    }

private:
    RowCopies earlier_;
    Plane piece_;
};

}  // namespace extb
