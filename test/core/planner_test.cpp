// The planner's bounds, against the weights that its recipes give to each pixel.
#include "core/plan/planner.hpp"

#include <gtest/gtest.h>

#include <array>
#include <random>
#include <set>

#include "core/plan/response.hpp"
#include "core/run/plan_store.hpp"
#include "core/run/tiles.hpp"
#include "naive.hpp"

namespace core_test {
namespace {

using namespace extb;

const Lengths kLarge{4000, 3000};

Weights weightsAt(const AxisForm& form, Index position) {
    if (const auto* fir = std::get_if<Fir>(&form)) return throughFir({{position, 1}}, *fir);
    if (const auto* moments = std::get_if<BlockMoments>(&form)) {
        Weights weights;
        for (Index at = position + moments->offsets.begin; at < position + moments->offsets.end; ++at) {
            weights[at] = throughMoments(*moments, position, at);
        }
        return weights;
    }
    const auto& grid = std::get<CoarseGrid>(form);
    const Interpolation& blend = grid.interpolation;
    const Index group = (position + blend.shift) / blend.factor;
    const Index phase = (position + blend.shift) % blend.factor;
    Weights weights;
    for (Index k = 0; k < blend.inputs; ++k) {
        weights[group - blend.inputs + 1 + k] = blend.weights[phase * blend.inputs + k];
    }
    for (auto fir = grid.firs.rbegin(); fir != grid.firs.rend(); ++fir) weights = throughFir(weights, *fir);
    return weights;
}

Target bothAxes(const AxisRequest& x, const AxisRequest& y, Depths depths,
                double tolerance = kUsualTolerance) {
    const auto isDerivative = [](const AxisRequest& axis) {
        return std::get<GaussianShape>(axis.shape).order > 0;
    };
    return targetOf({x, y, depths, promiseOf(depths, tolerance, isDerivative(x) || isDerivative(y))});
}

Target gaussian(GaussianShape shape, Depth depth, double tolerance = kUsualTolerance) {
    return bothAxes({shape}, {shape}, {depth, depth}, tolerance);
}

Recipe planned(const Target& target) {
    return planRecipe(target, findShortcuts(target), kLarge);
}

/// Over every position of the grid. Each has weights that are not negative, add up to 1, and lie in the
/// window.
double measuredError(const AxisRecipe& recipe, GaussianShape shape, Index window) {
    const Weights exact = naiveGaussian(shape.nominalSigma(), shape.size / 2);
    double worst = 0;
    for (Index position = 0; position < periodOf(recipe); ++position) {
        const Weights weights = weightsAt(recipe.form, position);
        double sum = 0;
        double least = 0;
        for (const auto& entry : weights) {
            sum += entry.second;
            least = std::min(least, entry.second);
        }
        EXPECT_NEAR(sum, 1, 1e-12);
        EXPECT_EQ(least, 0);
        EXPECT_LE(std::max(position - weights.begin()->first, weights.rbegin()->first - position),
                  window / 2);
        worst = std::max(worst, worstDifference(weights, exact, position));
    }
    return worst;
}

std::vector<GaussianShape> shapesFor(Depth depth) {
    std::vector<GaussianShape> shapes{{11, 0}, {31, 0}, {61, 0}, {151, 0}, {51, 20}, {99, 30}, {121, 300}};
    for (int i = 0; i < 20; ++i) {
        const double sigma = 0.4 * std::pow(1.33, i);
        shapes.push_back({automaticSize(sigma, depth), sigma});
    }
    return shapes;
}

TEST(Planner, BoundsAreTheTrueErrorsAndKeepThePromise) {
    struct Case {
        Depth depth;
        Promise promise;
        double share;
    };
    constexpr Depths kFloats{Depth::F32, Depth::F32};
    std::set<std::size_t> forms;
    for (const auto& [depth, promise, share] :
         {Case{Depth::U8, promiseOf({}), 1.0 / 255},
          {Depth::U16, promiseOf({Depth::U16, Depth::U16}), 1.0 / 65535},
          {Depth::U16, promiseOf({Depth::U16, Depth::U16}, 1e-4), 1e-4},
          {Depth::F32, promiseOf(kFloats, 1), 1.0 / 255},
          {Depth::F32, promiseOfOpenCv(kFloats), 2e-6},
          {Depth::F32, promiseOf(kFloats, 0), 1e-13},
          {Depth::F64, promiseOf({Depth::F64, Depth::F64}), 1e-13}}) {
        for (const GaussianShape shape : shapesFor(depth)) {
            SCOPED_TRACE(testing::Message()
                         << "size " << shape.size << ", sigma " << shape.sigma << ", " << share);
            const Target target = targetOf({{shape}, {shape}, {depth, depth}, promise});
            const Recipe recipe = planned(target);
            const Extent window = windowOf(target, findShortcuts(target));
            double total = 0;
            for (const auto& [axis, length] :
                 {std::pair(recipe.x, window.width), {recipe.y, window.height}}) {
                const double error = measuredError(axis, shape, length);
                EXPECT_NEAR(worstError(axis, target.x.kernel), error, 1e-12);
                total += error + roundingOf(axis, recipe.formats.work).onAnyImage;
                forms.insert(axis.form.index());
            }
            EXPECT_LE(total, share);
        }
    }
    EXPECT_EQ(forms.size(), 3U) << "every form but the chain must have been tried";
}

/// The weight of each pixel of the image.
Weights onPixels(const Weights& weights, const Axis& axis) {
    Weights folded;
    double inside = 0;
    for (const auto& [position, weight] : weights) {
        if (axis.source(position) == Axis::kConstant && axis.border == Border::Renormalize) continue;
        folded[axis.source(position)] += weight;
        inside += weight;
    }
    for (auto& entry : folded) entry.second /= inside;
    return folded;
}

/// At every `step`-th pixel, and the last.
double errorInImage(const AxisRecipe& recipe, GaussianShape shape, Index step) {
    const Weights exact = naiveGaussian(shape.nominalSigma(), shape.size / 2);
    double worst = 0;
    for (Index i = 0; i < recipe.axis.length + step - 1; i += step) {
        const Index position = std::min(i, recipe.axis.length - 1);
        Weights moved;
        for (const auto& [offset, weight] : exact) moved[position + offset] = weight;
        worst = std::max(worst, worstDifference(onPixels(weightsAt(recipe.form, position), recipe.axis),
                                                onPixels(moved, recipe.axis), 0));
    }
    return worst;
}

TEST(Planner, AKernelThatOutgrowsTheImageGetsAShortGridWithinItsBound) {
    const Lengths lengths{330, 250};
    for (const Border border :
         {Border::Constant, Border::Replicate, Border::Reflect101, Border::Wrap, Border::Renormalize}) {
        for (const auto& [depth, share] : {std::pair(Depth::U8, 1.0 / 255), {Depth::F32, 1e-4}}) {
            const AxisRequest axis{GaussianShape{automaticSize(400, depth), 400}, border};
            const Target target = bothAxes(axis, axis, {depth, depth}, share);
            const Recipe recipe = planRecipe(target, findShortcuts(target, &lengths), lengths);
            ASSERT_TRUE(std::holds_alternative<CoarseGrid>(recipe.y.form));
            // Across, floats may find block moments cheaper.
            ASSERT_TRUE(std::holds_alternative<CoarseGrid>(recipe.x.form) ||
                        (depth == Depth::F32 && recipe.x.moments() != nullptr));
            double total = 0;
            for (const AxisRecipe& stages : {recipe.x, recipe.y}) {
                if (stages.moments() == nullptr) {
                    EXPECT_LT(2 * reachOf(stages), 3 * stages.axis.length);
                }
                const double bound = worstError(stages, target.x.kernel);
                EXPECT_LE(errorInImage(stages, std::get<GaussianShape>(axis.shape), 61), bound + 1e-12);
                total += bound + roundingOf(stages, recipe.formats.work).onAnyImage;
            }
            EXPECT_LE(total, share);
        }
    }
}

TEST(Planner, RenormalisesBytesInFixedWorkWithinItsBound) {
    for (const double sigma : {1.0, 4.0, 10.0, 40.0, 100.0}) {
        const GaussianShape shape{automaticSize(sigma, Depth::U8), sigma};
        const Target target = bothAxes({shape, Border::Renormalize}, {shape, Border::Renormalize}, {});
        const Recipe recipe = planRecipe(target, findShortcuts(target), {900, 500});
        EXPECT_EQ(recipe.formats.work, WorkType::Fixed) << sigma;
        double total = 0;
        for (const AxisRecipe& stages : {recipe.x, recipe.y}) {
            const double bound = worstError(stages, target.x.kernel);
            EXPECT_LE(errorInImage(stages, shape, 37), bound + 1e-12) << sigma;
            total += bound + roundingOf(stages, WorkType::Fixed).onAnyImage;
        }
        EXPECT_LE(total, 1.0 / 255) << sigma;
    }
}

/// For axes that may be derivatives: the summed error, at the worst position, over the kernel's summed
/// magnitude.
double relativeError(const AxisRecipe& recipe, GaussianShape shape) {
    Weights exact = naiveGaussian(shape.sigma, shape.size / 2);
    double magnitude = 0;
    for (auto& [offset, weight] : exact) {
        const double x = static_cast<double>(offset) / shape.sigma;
        weight *= std::array{1.0, x, x * x - 1}[shape.order] / std::pow(shape.sigma, shape.order);
        magnitude += std::abs(weight);
    }
    double worst = 0;
    for (Index position = 0; position < periodOf(recipe); ++position) {
        worst = std::max(worst, 2 * worstDifference(weightsAt(recipe.form, position), exact, position));
    }
    return worst / magnitude;
}

TEST(Planner, DerivativesUpToOrderTwoKeepTheirBoundOnAGridThatGrowsWithSigma) {
    for (const double sigma : {10.0, 17.0, 40.0, 100.0}) {
        for (const auto& [dx, dy] : {std::pair(1, 0), {0, 2}, {1, 1}, {2, 2}}) {
            const int size = automaticSize(sigma, Depth::F32);
            const GaussianShape x{size, sigma, dx};
            const GaussianShape y{size, sigma, dy};
            const Recipe recipe = planned(bothAxes({x}, {y}, {Depth::F32, Depth::F32}, 2e-3));
            EXPECT_LE((1 + relativeError(recipe.x, x)) * (1 + relativeError(recipe.y, y)) - 1, 2e-3);
            EXPECT_GE(std::min(recipe.x.factor(), recipe.y.factor()), static_cast<int>(sigma / 5))
                << dx << dy;
        }
    }
}

TEST(Planner, ExactBlockMomentsKeepTheirSumAndEachTapWithinBounds) {
    for (const auto& [depth, share, ofDerivative] :
         {std::tuple(Depth::F32, 1e-6, 1e-5), {Depth::F64, 1e-13, 1e-12}}) {
        for (const auto& [sigma, cut] : {std::pair(24.0, 4.0), {70, 1}, {41, 8}, {150, 4}, {1000, 4}}) {
            for (const int order : {0, 1, 2}) {
                SCOPED_TRACE(testing::Message()
                             << sigma << " cut at " << cut << ", order " << order << ", " << share);
                const GaussianShape shape{2 * static_cast<int>(cut * sigma) + 1, sigma, order};
                const Target target = gaussian(shape, depth);
                const AxisRecipe axis = findShortcuts(target).y.found.value().recipe;
                ASSERT_TRUE(std::holds_alternative<BlockMoments>(axis.form));
                EXPECT_EQ(reachOf(axis), shape.size / 2);
                EXPECT_LE(2 * worstError(axis, target.y.kernel), order > 0 ? ofDerivative / 2 : share);
                if (order > 0) continue;
                const Weights exact = naiveGaussian(sigma, shape.size / 2);
                double worst = 0;
                forEachPhase(axis, [&](Index /*position*/, const Fir& kernel) {
                    auto tap = kernel.taps.begin();
                    for (const auto& entry : exact) {
                        worst = std::max(worst, std::abs(*tap++ / entry.second - 1));
                    }
                });
                EXPECT_LE(worst, 1e-3 / 2);
            }
        }
    }
}

TEST(Planner, TheExactBlursWorkDoesNotGrowFromSigma30To1000) {
    const Lengths lengths{1920, 1080};
    for (const Depth depth : {Depth::F32, Depth::F64}) {
        for (const Border border : {Border::Reflect, Border::Replicate, Border::Constant, Border::Wrap}) {
            for (const int order : {0, 1, 2}) {
                const auto workAt = [&](double sigma) {
                    const AxisRequest axis{GaussianShape{automaticSize(sigma, depth), sigma, order}, border};
                    const Target target = bothAxes(axis, axis, {depth, depth});
                    const Recipe recipe = planRecipe(target, findShortcuts(target, &lengths), lengths);
                    return countWork(recipe, {{0, lengths.x}, {0, lengths.y}});
                };
                const double first = workAt(30);
                for (const double sigma : {60, 100, 300, 600, 1000}) {
                    EXPECT_LE(workAt(sigma), first) << sigma << ", order " << order;
                }
            }
        }
    }
}

TEST(Planner, AVolumesAxesShareOneBudget) {
    for (const double sigma : {2.0, 6.0, 15.0, 40.0}) {
        const GaussianShape shape{automaticSize(sigma, Depth::F32), sigma};
        const Target target = targetOf({{shape},
                                        {shape},
                                        {Depth::F32, Depth::F32},
                                        promiseOf({Depth::F32, Depth::F32}, 1e-4),
                                        {{shape}, {shape}}});
        const Recipe recipe = planRecipe(target, findShortcuts(target), {900, 900, {900, 900}});
        double total = 0;
        for (std::size_t i = 0; i < axisCount(recipe); ++i) {
            total += relativeError(along(recipe, i), shape) / 2 +
                     roundingOf(along(recipe, i), WorkType::Float).onAnyImage;
        }
        EXPECT_LE(total, 1e-4) << sigma;
    }
}

TEST(Planner, TakesTheFormThatSuitsTheKernel) {
    const auto formOf = [](GaussianShape shape) { return planned(gaussian(shape, Depth::U8)).y.form; };
    EXPECT_TRUE(std::holds_alternative<Fir>(formOf({7, 1})));
    EXPECT_TRUE(std::holds_alternative<CoarseGrid>(formOf({61, 10})));
    EXPECT_TRUE(std::holds_alternative<BlockMoments>(formOf({99, 30})));
    const AxisRequest boxes{boxesForSigma(10, 4)};
    EXPECT_TRUE(
        std::holds_alternative<Chain>(planned(targetOf({boxes, boxes, {}, promiseOfChain({})})).y.form));
}

TEST(Planner, BlockMomentsAcrossLeaveTheirBudgetToACoarseGridDown) {
    for (const int sigma : {40, 50, 70, 100}) {
        SCOPED_TRACE(sigma);
        const Recipe recipe = planned(gaussian({8 * sigma + 1, static_cast<double>(sigma)}, Depth::U16));
        EXPECT_NE(recipe.x.moments(), nullptr);
        EXPECT_GE(recipe.y.factor(), sigma / 10);
    }
}

TEST(Planner, TakesTheNarrowestWorkThatFits) {
    const auto workOf = [](Depths depths, const std::optional<Promise>& promise = std::nullopt) {
        const AxisRequest axis{GaussianShape{61, 10}};
        return planned(targetOf({axis, axis, depths, promise.value_or(promiseOf(depths))})).formats.work;
    };
    EXPECT_EQ(workOf({Depth::U8, Depth::U8}), WorkType::Fixed);
    EXPECT_EQ(workOf({Depth::U8, Depth::F32}), WorkType::Float);
    EXPECT_EQ(workOf({Depth::U16, Depth::U8}), WorkType::Float);
    EXPECT_EQ(workOf({Depth::U8, Depth::F64}), WorkType::Double);
    EXPECT_EQ(workOf({Depth::U8, Depth::U8}, promiseOf({}, 0)), WorkType::Double);
    EXPECT_EQ(workOf({Depth::U8, Depth::U8}, promiseOfOpenCv({})), WorkType::Integer);
    EXPECT_EQ(workOf({Depth::F32, Depth::F32}, promiseOfOpenCv({Depth::F32, Depth::F32})), WorkType::Float);
}

double costAt(double tolerance, const AxisRequest& x, const AxisRequest& y, Depths depths,
              const Lengths& lengths) {
    const Promise promise = promiseOf(depths, tolerance, std::get<GaussianShape>(x.shape).order > 0);
    return costOf(*recipeFor({x, y, depths, promise}, lengths));
}

TEST(Planner, ATolerancePastTheTailsKeepsFloatsAndGains) {
    const AxisRequest axis{GaussianShape{801, 100}};
    double before = HUGE_VAL;
    for (const double tolerance : {0.0, 1e-6, 2e-6, 5e-6, 1e-5, 1e-4, 1e-3}) {
        const double cost = costAt(tolerance, axis, axis, {Depth::F32, Depth::F32}, {1920, 1080});
        EXPECT_LE(cost, before) << tolerance;
        before = cost;
    }
}

// The searches follow rules of thumb, and so now and then miss a plan that a tighter tolerance had found.
TEST(Planner, TheCostFallsOrStaysAsTheToleranceGrows) {
    int steps = 0;
    int rises = 0;
    for (unsigned seed = 0; seed < 60; ++seed) {
        std::mt19937 random(seed);
        const auto between = [&](double least, double most) {
            return least * std::pow(most / least, static_cast<double>(random()) / std::mt19937::max());
        };
        const Depth depth = std::array{Depth::U16, Depth::F32, Depth::F32, Depth::F64}[random() % 4];
        const auto border = static_cast<Border>(random() % 6);
        const int order =
            border != Border::Renormalize && random() % 5 == 0 ? 1 + static_cast<int>(seed % 2) : 0;
        const Depths depths{depth, order > 0 && depth == Depth::U16 ? Depth::F32 : depth};
        const double cut = random() % 3 != 0 ? 4 : between(1, 8);
        const auto axisOf = [&](double sigma, int itsOrder) {
            return AxisRequest{
                GaussianShape{2 * static_cast<int>(std::lround(cut * sigma)) + 1, sigma, itsOrder}, border};
        };
        const double sigma = between(0.5, 300);
        const AxisRequest x = axisOf(sigma, order);
        const AxisRequest y = axisOf(random() % 3 != 0 ? sigma : between(0.5, 300), 0);
        const Lengths lengths{static_cast<Index>(between(700, 4000)), static_cast<Index>(between(700, 4000))};

        double least = HUGE_VAL;
        for (const double tolerance :
             {0.0, 1e-10, 1e-8, 1e-6, 2e-6, 5e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 1.0}) {
            const double cost = costAt(tolerance, x, y, depths, lengths);
            ASSERT_LE(cost, 1.1 * least) << "seed " << seed << ", tolerance " << tolerance;
            ++steps;
            rises += static_cast<int>(cost > least);
            least = std::min(least, cost);
        }
    }
    EXPECT_LE(rises, steps / 50);
}

TEST(Planner, ChoosesThePasses) {
    const auto passesOf = [](GaussianShape shape, Depth depth, Index channels = 1) {
        const Target target = gaussian(shape, depth);
        return planRecipe(target, findShortcuts(target), {4000, 3000, {}, channels}).passes;
    };
    for (const int size : {3, 5}) {
        EXPECT_EQ(passesOf({size, 0}, Depth::U8), Passes::SingleBinomial);
        EXPECT_EQ(passesOf({size, 0}, Depth::U16), Passes::SingleBinomial);
        EXPECT_EQ(passesOf({size, 1.2}, Depth::U8), Passes::SingleWhole);
        for (const Depth depth : {Depth::S16, Depth::F32, Depth::F64}) {
            for (const double sigma : {0.0, 0.2, 1.2}) {
                EXPECT_EQ(passesOf({size, sigma}, depth), Passes::SingleReal);
            }
        }
    }
    EXPECT_EQ(passesOf({7, 0}, Depth::F32), Passes::EachAxis);
    EXPECT_EQ(passesOf({241, 30}, Depth::F32), Passes::EachAxis);
    EXPECT_EQ(passesOf({241, 30}, Depth::F32, 5), Passes::ColumnsFirst);
    EXPECT_EQ(passesOf({241, 30}, Depth::F64), Passes::ColumnsFirst);
}

TEST(Planner, SearchesOnlyWhereThatPays) {
    const Target target = gaussian({61, 10}, Depth::U8);
    EXPECT_FALSE(isWorthSearching(target, {64, 64}));
    EXPECT_TRUE(isWorthSearching(target, {640, 480}));
    EXPECT_FALSE(isWorthSearching(target, {640, 480}, Extent{16, 16}));
    EXPECT_TRUE(isWorthSearching(target, {640, 480}, Extent{300, 300}));
}

}  // namespace
}  // namespace core_test
