#pragma once

#include "core/engine/images/stream_image.hpp"
#include "core/engine/stage.hpp"
#include "core/run/filter.hpp"
#include "core/run/workspace.hpp"

namespace extb {

/// Blurs an image that arrives a few rows at a time. It may outlive its filter.
class BlurStream {
public:
    BlurStream(const Filter& filter, const Backend& backend, Extent wholeSize, int channels, Depths depths);

    Index remainingInputRows() const { return size().height - received_; }
    Index remainingOutputRows() const { return size().height - sent_; }

    /// The size of the result that the next piece would complete; it may have no rows. Refuses a piece that
    /// does not fit.
    Extent readyAfter(Extent piece) const;
    /// `ready` has the size that readyAfter gave. If this throws, the stream is as it was.
    void proceed(const ImageView& piece, const ImageView& ready);

private:
    Extent size() const { return recipe_->wholeSize(); }

    std::shared_ptr<const Recipe> recipe_;
    Workspace workspace_;
    StreamImage image_;
    StagePtr stage_;
    Index received_ = 0;
    Index sent_ = 0;
};

}  // namespace extb
