#include "opencv2/extbinomial/edges.hpp"

#include <deque>

#include "arguments.hpp"
#include "engine/gradient_rows.hpp"
#include "settings.hpp"
#include "tile_jobs.hpp"

namespace cv::extbinomial {
namespace detail {
namespace {

Recipe planGradient(const Source& source, double sigma, int degree, int borderType) {
    constexpr int kDefaultDegree = 3;
    checkPositiveSigma("sigma", sigma);
    return Settings::fromSigma(sigma, sigma, degree == DEGREE_AUTO ? kDefaultDegree : degree, borderType)
        .plan(source, true);
}

Mat createOutput(Source& source, const Recipe& recipe, OutputArray dst, int channels) {
    Mat unwanted;
    Mat output = source.createOutput(dst.needed() ? dst : _OutputArray(unwanted), CV_32FC(channels));
    source.detachFrom(output, recipe, GradientRows::blurredFor(source.region(), recipe));
    return output;
}

void forEachTile(const Source& source, const Recipe& recipe,
                 const std::function<void(GradientRows&)>& write) {
    TileJobs jobs(source, recipe, TileShape::Grid);
    const PlaneImage image(source.plane());
    std::deque<GradientRows> gradients;
    jobs.prepare([&](Region region) { gradients.emplace_back(jobs.shop(), recipe, image, region); });
    jobs.run([&](std::size_t i) { write(gradients[i]); });
}

}  // namespace
}  // namespace detail

void gradient(InputArray src, OutputArray dx, OutputArray dy, double sigma, int degree, int borderType) {
    using namespace detail;
    if (dx.needed() && dx.getObj() == dy.getObj()) refuse("dy", "the same array as dx", "two arrays");
    withMemoryError([&] {
        Source source(src, borderType);
        const Recipe recipe = planGradient(source, sigma, degree, borderType);
        const Mat across = createOutput(source, recipe, dx, source.channels());
        const Mat down = createOutput(source, recipe, dy, source.channels());
        if (across.data == down.data) refuse("dy", "a view of the pixels of dx", "two arrays");
        forEachTile(source, recipe,
                    [&](GradientRows& rows) { rows.writeSlopes(source.place(across), source.place(down)); });
    });
}

void edgeMagnitude(InputArray src, OutputArray dst, double sigma, int degree, int borderType) {
    using namespace detail;
    withMemoryError([&] {
        Source source(src, borderType);
        const Recipe recipe = planGradient(source, sigma, degree, borderType);
        const Mat output = createOutput(source, recipe, dst, 1);
        forEachTile(source, recipe, [&](GradientRows& rows) { rows.writeLengths(source.place(output)); });
    });
}

}  // namespace cv::extbinomial
