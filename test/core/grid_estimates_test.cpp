// Measures the constants behind the grid search's first guess. To set one anew, take the value that this
// prints.
#include <gtest/gtest.h>

#include <cmath>

#include "core/plan/coarse_grid.hpp"
#include "core/plan/gaussian.hpp"
#include "core/plan/response.hpp"

namespace core_test {
namespace {

using namespace extb;

constexpr double kSigma = 40;

double errorOf(const Fir& kernel, Grid grid) {
    return worstError({endlessAxis(Border::Reflect), fitCoarseGrid(kernel, {kSigma}, grid)}, kernel);
}

/// The search shrinks a factor that fails by an eighth, so a guess is good if it is within that.
constexpr double kSearchStep = 1.0 / 8;

/// The mean over the coarsest grids that any budget allows, from 0.6 to 0.8 sigma, on a Gaussian that is not
/// cut.
TEST(GridEstimates, AliasingIsAsMeasured) {
    const Fir kernel = gaussianKernel({static_cast<int>(14 * kSigma) + 1, kSigma});
    for (int degree = 3; degree <= kMaxBlendInputs; ++degree) {
        double constant = 0;
        for (const int factor : {24, 28, 32}) {
            constant += errorOf(kernel, {degree, factor}) / std::pow(factor / kSigma, degree) / 3;
        }
        std::printf("kAliasing of degree %d measures %.2g\n", degree, constant);
        EXPECT_NEAR(std::pow(constant / expectedAliasing(degree, 1), 1.0 / degree), 1, kSearchStep);
    }
}

/// The largest over grids too fine to alias, on a Gaussian that is cut at 3 sigma.
TEST(GridEstimates, TheCutsErrorIsAsMeasured) {
    const Fir kernel = gaussianKernel({static_cast<int>(6 * kSigma) + 1, kSigma});
    double constant = 0;
    for (int degree = 3; degree <= kMaxBlendInputs; ++degree) {
        for (const int factor : {4, 5, 6, 7, 8, 9, 10, 12}) {
            constant = std::max(constant, errorOf(kernel, {degree, factor}) / (factor * kernel.taps.front()));
        }
    }
    std::printf("kCutError measures %.2g\n", constant);
    EXPECT_NEAR(constant / expectedCutError(1, 1), 1, kSearchStep);
}

TEST(GridEstimates, TheErrorOfFoldedEndsIsAsMeasured) {
    const Axis axis{1000, Border::Wrap};
    const Fir kernel = gaussianKernel({8001, 1000});
    for (int degree = 3; degree <= kMaxBlendInputs; ++degree) {
        double constant = 0;
        for (const int factor : {14, 16, 18, 21, 24}) {
            const Grid grid{degree, factor};
            const AxisRecipe stages{axis, gridAround(foldedCoarseTaps(4000, 1000, grid, axis), grid)};
            constant = std::max(constant, worstError(stages, kernel) * 1000 / factor);
        }
        std::printf("kEndError of degree %d measures %.2g\n", degree, constant);
        EXPECT_NEAR(constant / expectedEndError(degree, 1), 1, kSearchStep);
    }
}

}  // namespace
}  // namespace core_test
