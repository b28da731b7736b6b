// A narrow part is widened within its parent. A narrow whole is cut into segments, which become the channels
// of one image:
//
//     a1 a2          a1 b1 c1  a2 b2 c2
//     b1 b2    ->
//     c1 c2
//
// Each channel is filtered alone, so the sums are those of the plain pipeline.
#include "core/run/narrow_images.hpp"

#include <array>
#include <cstring>
#include <utility>

#include "core/engine/pipeline.hpp"
#include "core/engine/rows/pixel_size.hpp"
#include "core/engine/rows/row_buffer.hpp"
#include "core/plan/forms/rules.hpp"
#include "core/run/blur_image.hpp"
#include "core/run/overlap.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {
namespace {

constexpr Index kMostSegments = 64;

Index pixelsFor(Index samples, Index channels) {
    return roundUp(samples, channels) / channels;
}

void blurWidened(const Machine& machine, const Recipe& recipe, const SourceView& source,
                 const ImageView& target, Index width) {
    SourceView wide = source;
    wide.left = std::min(source.left, source.wholeSize.width - width);
    wide.image.data = source.place(source.image).at(wide.left, source.top);
    wide.image.size.width = width;
    ImageView made{nullptr, width * target.pixelBytes(), wide.image.size, target.channels, target.depth};
    // NOLINTNEXTLINE(modernize-make-unique): that would clear it
    const std::unique_ptr<Byte[]> memory(new Byte[static_cast<std::size_t>(made.step * made.size.height)]);
    made.data = memory.get();
    blurImage(machine, recipe, wide, made);
    const Byte* from = wide.place(made).at(source.left, source.top);
    withPixelSize(target.size.width * target.pixelBytes(), [&](auto bytes) {
        for (Index y = 0; y < made.size.height; ++y) {
            std::memcpy(target.data + y * target.step, from + y * made.step, bytes);
        }
    });
}

/// A region of pixels in scratch memory.
class HeldPixels {
public:
    HeldPixels(Scratch& scratch, Region region, Index pixelBytes)
        : region_(region),
          pixelBytes_(pixelBytes),
          step_(spreadRowBytes(region.columns.size() * pixelBytes)),
          memory_(scratch.reserve(region.rows.size() * step_)) {}

    const Region& region() const { return region_; }
    Plane plane() const {
        return {memory_.data(), step_, pixelBytes_, region_.columns.begin, region_.rows.begin};
    }
    void clear() const { std::fill_n(memory_.data(), region_.rows.size() * step_, Byte{0}); }

private:
    Region region_;
    Index pixelBytes_;
    Index step_;
    Scratch::Buffer memory_;
};

/// Blurs a region, and beside it others like it from further down the image.
class JoinedSegments final : private Image {
public:
    JoinedSegments(const StageContext& context, const Recipe& recipe, Region region, Index count)
        : axis_(recipe.y.axis),
          count_(count),
          in_(context.scratch, {recipe.x.sourcesFor(region.columns), rowsToHold(recipe.y, region.rows)},
              context.sourceBytes(count)),
          out_(context.scratch, region, count * context.channels * context.kernels.toPixels.sampleBytes),
          stages_(context, context.kernels, static_cast<int>(count) * context.channels,
                  [&](const StageContext& inner) { return imageStages(inner, recipe, *this, region); }) {}

    /// Those that lie up to `furthest` rows down, each after the one before.
    void blur(const Plane& source, const Plane& target, Index furthest) {
        const Span rows = out_.region().rows;
        const Index all = roundUp(furthest, rows.size()) / rows.size() + 1;
        if (all < count_) in_.clear();
        for (Index first = 0; first < all; first += count_) {
            Shifts shifts{{}, std::min(count_, all - first)};
            for (Index i = 0; i < shifts.count; ++i) {
                shifts.rows[i] = std::min((first + i) * rows.size(), furthest);
            }
            copy<true>(source, in_, shifts);
            writeRows(stages_.rewound(), rows, out_.plane());
            copy<false>(target, out_, shifts);
        }
    }

private:
    struct Shifts {
        std::array<Index, kMostSegments> rows;
        Index count;
    };

    /// Where the border wraps, its rows are held at their own positions and not with all those between.
    static Span rowsToHold(const AxisRecipe& y, Span rows) {
        const Span read = y.inputFor(rows);
        return y.axis.border == Border::Wrap && read.size() < y.axis.length ? read : y.sourcesFor(rows);
    }

    const Byte* at(Index x, Index y) const override {
        const Span held = in_.region().rows;
        return in_.plane().at(x, held.contains(y) ? y : y < held.begin ? y + axis_.length : y - axis_.length);
    }

    template <bool IsInward>
    void copy(const Plane image, const HeldPixels& pixels, Shifts shifts) const {
        const Plane held = pixels.plane();
        const Region region = pixels.region();
        for (Index i = 0; i < shifts.count; ++i) shifts.rows[i] *= image.step;
        withPixelSize(image.pixelBytes, [&, count = shifts.count, offsets = shifts.rows.data()](auto bytes) {
            for (Index y = region.rows.begin; y < region.rows.end; ++y) {
                Byte* pixel = image.at(region.columns.begin, axis_.source(y));
                Byte* joined = held.at(region.columns.begin, y);
                for (Index x = region.columns.size(); x > 0; --x, pixel += bytes, joined += held.pixelBytes) {
                    for (Index i = 0; i < count; ++i) {
                        Byte* apart = pixel + offsets[i];
                        Byte* beside = joined + i * bytes;
                        std::memcpy(IsInward ? beside : apart, IsInward ? apart : beside, bytes);
                    }
                }
            }
        });
    }

    Axis axis_;
    Index count_;
    HeldPixels in_;
    HeldPixels out_;
    Repeatable stages_;
};

/// How the rows of a stripe are cut. Those near the image's ends are not, as their border differs.
struct Cut {
    /// Of each segment, at least `least` side by side fill a vector.
    Cut(const AxisRecipe& y, Span stripe, Index samples, Index least) : rows{stripe.end, stripe.end} {
        constexpr Index kAmpleSamples = 128;
        constexpr Index kLeastRows = 8;
        const Index reach = reachOf(y);
        const Index period = periodOf(y);
        const Span inner = stripe.clippedTo({reach, y.axis.length - reach});
        // Each segment is copied with all the rows in its reach.
        const Index shortest = roundUp(std::max(reach / 2, kLeastRows), period);
        if (inner.size() < 4 * shortest) return;
        count = std::max(
            std::min({inner.size() / shortest, pixelsFor(kAmpleSamples, samples), kMostSegments}), least);
        const Index longest = 8 * shortest;
        const Index rounds = roundUp(inner.size(), count * longest) / (count * longest);
        // An odd number of periods, or the segments could all fall into the same cache sets.
        height = (roundUp(inner.size(), count * rounds * period) / (count * rounds * period) | 1) * period;
        rows = {inner.begin, inner.end - inner.size() % period};
    }

    Span rows;
    Index height = 0;  ///< a multiple of the period, so that all segments meet the groups alike
    Index count = 0;   ///< side by side
};

/// Whether scalar sums would be done before segments had been set up.
bool isTiny(const Recipe& recipe, Extent size, int channels) {
    constexpr Index kMostRows = 64;
    constexpr Index kMostProductsOfRow = 72;
    const Index terms = reachOf(recipe.x) + reachOf(recipe.y) + 2;
    return size.height <= kMostRows && size.width * channels * terms <= kMostProductsOfRow;
}

bool suitsSegments(const Recipe& recipe, Extent size, int channels) {
    constexpr Index kMostPixels = 8;  // more take longer to copy than a row takes to start
    constexpr Index kMostBytes = 32;
    constexpr Index kLeastRows = 128;
    const Index pixelBytes = channels * sampleBytes(recipe.formats.depths.output);
    const bool isTall = recipe.x.axis.length <= std::min(kMostPixels, kMostBytes / pixelBytes) &&
                        size.height >= kLeastRows + 2 * reachOf(recipe.y);
    const bool fillsNoVector = size.width * channels * fitOf(recipe) < kLeastVectorSamples;
    // A chain's sums depend on where it has started.
    return (isTall || (fillsNoVector && !isTiny(recipe, size, channels))) && !recipe.hasChain();
}

void blurInSegments(const Machine& machine, const Recipe& recipe, const SourceView& source,
                    const ImageView& target) {
    const Index samples = target.size.width * target.channels;
    const Backend& backend = backendForImage(machine.backend, recipe, target.size, target.channels);
    const Index least = pixelsFor(backend.minWidth, samples * fitOf(recipe));
    TileColumns columns = TileColumns::ofImage(target);
    columns.rowPixels = backend.minWidth;
    TileJobs jobs({backend, machine.executor}, recipe, source.region(), columns, TileShape::Stripes);
    SafePixels pixels(source, recipe, source.region());
    pixels.protectFrom(target);

    struct Stripe {
        std::optional<JoinedSegments> top, middle, bottom;
        Index furthest = 0;
    };
    std::vector<Stripe> stripes(jobs.tiles().size());
    auto next = stripes.begin();
    jobs.prepare([&](Region tile) {
        const Cut cut(recipe.y, tile.rows, samples, least);
        const auto make = [&](std::optional<JoinedSegments>& segments, Span rows, Index count) {
            if (!rows.empty()) segments.emplace(jobs.context(), recipe, Region{tile.columns, rows}, count);
        };
        Stripe& stripe = *next++;
        make(stripe.top, {tile.rows.begin, cut.rows.begin}, least);
        make(stripe.middle, cut.rows.piece(cut.rows.begin, cut.height), cut.count);
        make(stripe.bottom, {cut.rows.end, tile.rows.end}, least);
        stripe.furthest = cut.rows.size() - cut.height;
    });
    jobs.run([&](std::size_t i) {
        Stripe& stripe = stripes[i];
        if (stripe.top) stripe.top->blur(pixels.plane(), source.place(target), 0);
        if (stripe.middle) stripe.middle->blur(pixels.plane(), source.place(target), stripe.furthest);
        if (stripe.bottom) stripe.bottom->blur(pixels.plane(), source.place(target), 0);
    });
}

}  // namespace

const Backend& backendForImage(const Backend& backend, const Recipe& recipe, Extent size, int channels) {
    const Index samples = size.width * channels * fitOf(recipe);
    if (!suitsSegments(recipe, size, channels)) return backendFor(backend, samples);
    // Bytes are the same on every back end. Any other depth must round as a stream's rows do.
    return areBoth(recipe.formats.depths, Depth::U8)
               ? backend
               : backendFor(backend, std::max(samples, kLeastVectorSamples));
}

bool blurIfNarrow(const Machine& machine, const Recipe& recipe, const SourceView& source,
                  const ImageView& target) {
    const Index channels = target.channels * fitOf(recipe);
    const Index width = std::min(pixelsFor(machine.backend.minWidth, channels), source.wholeSize.width);
    if (width > target.size.width && width * channels >= kLeastVectorSamples) {
        blurWidened(machine, recipe, source, target, width);
        return true;
    }
    if (machine.backend.minWidth == 1 || !suitsSegments(recipe, target.size, target.channels)) return false;
    if (reachOf(recipe.x) == 0) {
        // With nothing to do across, a row is copied as one pixel.
        const auto joined = [](ImageView view) {
            view.channels *= static_cast<int>(std::exchange(view.size.width, 1));
            return view;
        };
        blurInSegments(machine, recipe, {joined(source.image), source.wholeSize, 0, source.top},
                       joined(target));
    } else {
        blurInSegments(machine, recipe, source, target);
    }
    return true;
}

}  // namespace extb
