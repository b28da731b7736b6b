#pragma once

#include "core/base/border.hpp"
#include "core/engine/images/image.hpp"
#include "core/engine/stage.hpp"

namespace extb {

/// Some columns of the source image, extended above and below by its border. Nothing is copied.
class SourceRows final : public RowSupply {
public:
    /// A fetch takes at most `window` rows.
    SourceRows(const StageContext& context, const Image& image, Axis vertical, Span columns, Index window)
        : image_(image),
          vertical_(vertical),
          left_(columns.begin),
          zeroBytes_(vertical.padsWithConstant() ? context.sourceBytes(columns.size()) : 0),
          zeros_(context.scratch.reserve(zeroBytes_)),
          addresses_(context.scratch.reserve(window * static_cast<Index>(sizeof(Byte*)))) {}

    void allow(Index /*end*/) override {}
    const Byte* const* fetch(Span rows) override {
        EXTB_ASSERT(addresses_.holds(rows.size() * Index{sizeof(Byte*)}));
        auto* addresses = reinterpret_cast<const Byte**>(addresses_.data());
        for (Index y = rows.begin; y < rows.end; ++y) {
            const Index source = vertical_.source(y);
            addresses[y - rows.begin] = source == Axis::kConstant ? zeros() : image_.at(left_, source);
        }
        return addresses;
    }

private:
    const Byte* zeros() {
        if (!zerosCleared_) std::fill_n(zeros_.data(), zeroBytes_, Byte{0});
        zerosCleared_ = true;
        return zeros_.data();
    }

    const Image& image_;
    Axis vertical_;
    Index left_;
    Index zeroBytes_;
    Scratch::Buffer zeros_;
    bool zerosCleared_ = false;
    Scratch::Buffer addresses_;
};

}  // namespace extb
