#include "core/run/stream.hpp"

#include "core/engine/pipeline.hpp"
#include "core/plan/forms/rules.hpp"
#include "core/run/overlap.hpp"

namespace extb {
namespace {

std::shared_ptr<const Recipe> streamRecipe(const Filter& filter, Extent wholeSize, int channels,
                                           Depths depths) {
    // No memory vouches for this size, and the sizes of the buffers must not overflow.
    constexpr Index kMostRowSamples = std::min<std::int64_t>(std::int64_t{1} << 40, PTRDIFF_MAX / 8);
    if (wholeSize.empty()) refuse("wholeSize", describe(wholeSize), "a positive width and height");
    if (wholeSize.width > kMostRowSamples / channels) {
        refuse("wholeSize", describe(wholeSize) + " with " + std::to_string(channels) + " channels",
               "rows of at most " + std::to_string(kMostRowSamples) + " samples", Fault::OutOfRange);
    }
    if (filter.settings().border() == Border::Wrap) {
        refuse("borderType", "BORDER_WRAP",
               "another border, as a stream's first rows cannot wait for its last");
    }
    return filter.recipeFor(depths, wholeSize, channels);
}

}  // namespace

BlurStream::BlurStream(const Filter& filter, const Backend& backend, Extent wholeSize, int channels,
                       Depths depths)
    : recipe_(streamRecipe(filter, wholeSize, channels, depths)),
      workspace_(backend, recipe_->formats, channels, wholeSize.width * fitOf(*recipe_)),
      image_(workspace_.context().scratch, wholeSize, reachOf(recipe_->y),
             workspace_.context().sourceBytes(1)) {
    workspace_.build([&] {
        stage_ = imageStages(workspace_.context(), *recipe_, image_,
                             {{0, wholeSize.width}, {0, wholeSize.height}}, true);
    });
}

Extent BlurStream::readyAfter(Extent piece) const {
    if (piece.width != size().width) {
        refuse("the width of srcRows", std::to_string(piece.width), std::to_string(size().width));
    }
    if (piece.height > remainingInputRows()) {
        refuse("the number of srcRows", std::to_string(piece.height),
               "at most the " + std::to_string(remainingInputRows()) + " rows that remain of " +
                   std::to_string(size().height));
    }
    const Index received = received_ + piece.height;
    const Index complete = received == size().height ? received : received - reachOf(recipe_->y);
    return {piece.width, std::max<Index>(complete - sent_, 0)};
}

void BlurStream::proceed(const ImageView& piece, const ImageView& ready) {
    SafePixels pixels(piece, 0, received_);
    pixels.protectFrom(ready);
    image_.present(pixels.plane());
    if (!ready.size.empty()) {
        runTasks(callerOnly(), 1, [this, &ready](int /*task*/) {
            const Span rows{sent_, sent_ + ready.size.height};
            stage_->allow(rows.end);
            writeRows(*stage_, rows, ready.at(0, sent_));
        });
    }
    image_.keep(piece.size.height);
    received_ += piece.size.height;
    sent_ += ready.size.height;
}

}  // namespace extb
