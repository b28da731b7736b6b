#pragma once

#include "core/base/border.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Some columns of the source image, extended above and below by its border. Nothing is copied.
class SourceRows final : public RowSupply {
public:
    /// A fetch takes at most `window` rows.
    SourceRows(const StageContext& context, const Image& image, Axis vertical, Span columns, Index window);

    void allow(Index /*end*/) override {}
    const Byte* const* fetch(Span rows) override;

private:
    const Byte* zeros();

    const Image& image_;
    Axis vertical_;
    Index left_;
    Index zeroBytes_;
    Scratch::Buffer zeros_;
    bool zerosCleared_ = false;
    Scratch::Buffer addresses_;
};

}  // namespace extb
