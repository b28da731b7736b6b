#include "support/worst_image.hpp"

#include "core/plan/response.hpp"
#include "core/run/filter.hpp"
#include "opencv/apply.hpp"
#include "support/blurs.hpp"
#include "support/guarded_image.hpp"
#include "support/images.hpp"

namespace support {
namespace {

using namespace extb;

/// The taps at the offsets from -reach to reach, as a column.
cv::Mat centred(const Kernel& taps, Index first, int reach) {
    cv::Mat_<double> column(2 * reach + 1, 1, 0.0);
    std::copy(taps.begin(), taps.end(), column.begin() + (reach + first));
    return column;
}

cv::Mat weightsAt(const AxisRecipe& recipe, int position, int reach) {
    const Index period = periodOf(recipe);
    cv::Mat weights;
    forEachPhase(recipe, [&](Index at, const Fir& kernel) {
        if (floorModulo(position - at, period) == 0) weights = centred(kernel.taps, kernel.first, reach);
    });
    return weights;
}

cv::Mat outerProduct(const cv::Mat& down, const cv::Mat& across) {
    return cv::repeat(down, 1, across.rows).mul(cv::repeat(across.t(), down.rows, 1));
}

}  // namespace

WorstErrors errorsOnWorstImages(double sigma, int depth, int hint) {
    constexpr int kSide = 3000;
    constexpr int kMostPositions = 8;
    const Depth checked = eb::detail::checkedDepth("depth", depth);
    const Filter filter(
        Settings::ofCall({{}, sigma, sigma, cv::BORDER_DEFAULT, hint}, {{kSide, kSide}, checked}).value());
    const Recipe recipe = *filter.recipeFor({checked, checked}, {kSide, kSide}, 1);
    const Extent window = filter.window({checked, checked});
    const auto reach = static_cast<int>(std::max(window.width, window.height) / 2);

    const Blur blur = dropIn({}, sigma, 0, cv::BORDER_DEFAULT, hint);
    const Kernel exact = blur.kernels(depth).x;
    const cv::Mat exactColumn = centred(exact, -static_cast<Index>(exact.size() / 2), reach);
    const cv::Mat exactWeights = outerProduct(exactColumn, exactColumn);

    const GuardedImage parent({kSide, kSide}, depth, GuardedImage::Against::Start);
    const int period = periodOf(recipe.y);
    WorstErrors worst;
    for (int corner = 0; corner < period; corner += 1 + period / kMostPositions) {
        const int position = corner + reach;
        const cv::Mat excess =
            outerProduct(weightsAt(recipe.y, position, reach), weightsAt(recipe.x, position, reach)) -
            exactWeights;
        cv::Mat patch = parent.mat()(cv::Rect({corner, corner}, excess.size()));
        for (const bool negative : {false, true}) {
            pattern(patch.size(), depth, [&](int x, int y) {
                return (excess.at<double>(y, x) > 0) != negative;
            }).copyTo(patch);
            cv::Mat pixels;
            patch.convertTo(pixels, CV_64F);
            cv::Mat pixel;
            eb::detail::applyTo(filter, {patch(cv::Rect(reach, reach, 1, 1)), cv::BORDER_DEFAULT}, pixel);
            const double result = cv::sum(pixel)[0];
            worst.measured = std::max(worst.measured, std::abs(result - pixels.dot(exactWeights)));
            worst.predicted = std::max(worst.predicted, std::abs(pixels.dot(excess)));
        }
    }
    return worst;
}

}  // namespace support
