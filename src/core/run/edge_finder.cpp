#include "core/run/functions.hpp"

#include <deque>

#include "core/engine/finishing/gradient_rows.hpp"
#include "core/run/overlap.hpp"
#include "core/run/tile_jobs.hpp"

namespace extb {
namespace {

Settings settingsFor(double sigma, int degree, int borderType, double tolerance) {
    checkPositiveSigma("sigma", sigma);
    return Settings::fromSigma(sigma, sigma, degree, borderType, tolerance).forLaterStages(WorkType::Float);
}

void forEachTile(const Machine& machine, const Filter& filter, const SourceView& source,
                 std::initializer_list<std::optional<ImageView>> outputs,
                 const std::function<void(GradientRows&)>& write) {
    // The blur is never rounded to a depth. A Gaussian is that of floats, and a chain as exact as the
    // source's.
    const Depth own = source.image.depth;
    const Depth blurred = filter.settings().degree() == code::kDegreeAuto && !isReal(own) ? Depth::F32 : own;
    const auto recipe = filter.recipeFor({own, blurred}, source.wholeSize, source.image.channels);
    SafePixels pixels(source, *recipe, GradientRows::blurredFor(source.region(), *recipe));
    for (const auto& output : outputs) {
        if (output) pixels.protectFrom(*output);
    }
    TileJobs jobs(machine, *recipe, source.region(), TileColumns::ofImage(source.image), TileShape::Grid);
    const PlaneImage image(pixels.plane());
    std::deque<GradientRows> gradients;
    jobs.prepare([&](Region region) { gradients.emplace_back(jobs.context(), *recipe, image, region); });
    jobs.run([&](std::size_t i) { write(gradients[i]); });
}

}  // namespace

EdgeFinder::EdgeFinder(double sigma, int degree, int borderType, double tolerance)
    : filter_(settingsFor(sigma, degree, borderType, tolerance)) {}

void EdgeFinder::slopes(const Machine& machine, const SourceView& source, const std::optional<ImageView>& dx,
                        const std::optional<ImageView>& dy) const {
    if (!dx && !dy) return;
    if (dx && dy && dx->data == dy->data) refuse("dy", "a view of the pixels of dx", "two arrays");
    const auto placed = [&](const std::optional<ImageView>& view) {
        return view ? std::optional(source.place(*view)) : std::nullopt;
    };
    forEachTile(machine, filter_, source, {dx, dy},
                [&](GradientRows& rows) { rows.writeSlopes(placed(dx), placed(dy)); });
}

void EdgeFinder::magnitude(const Machine& machine, const SourceView& source, const ImageView& target) const {
    forEachTile(machine, filter_, source, {target},
                [&](GradientRows& rows) { rows.writeLengths(source.place(target)); });
}

}  // namespace extb
