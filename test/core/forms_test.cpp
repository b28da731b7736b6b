// Every form in every work type that it has, by every route that pixels take.
#include <array>
#include <set>

#include "backends.hpp"
#include "core/plan/forms/rules.hpp"
#include "core/run/stream.hpp"
#include "picture.hpp"

namespace core_test {
namespace {

enum class Form { Fir, Grid, Moments, RunningSums, BlockSums, NarrowSums };

Form formOf(const AxisRecipe& recipe) {
    return match(
        recipe.form, [](const Fir&) { return Form::Fir; }, [](const CoarseGrid&) { return Form::Grid; },
        [](const BlockMoments&) { return Form::Moments; },
        [](const Chain& chain) {
            return chain.isNarrow ? Form::NarrowSums : chain.inIntegers ? Form::RunningSums : Form::BlockSums;
        });
}

constexpr double kLooseShare = 1e-4;

struct Kernel {
    Settings settings;
    Weights weights;
};

/// Only 8 bits get a coarse grid without a tolerance.
Kernel gaussianOf(Index size, double sigma, Depths depths) {
    const double tolerance = areBoth(depths, Depth::U8) ? kUsualTolerance : kLooseShare;
    return {Settings::fromKernelSize({size, size}, sigma, 0, code::kBorderReplicate, tolerance),
            naiveGaussian(sigma, size / 2)};
}

Kernel kernelFor(Form form, Formats formats) {
    if (formats.work == WorkType::Integer) {
        Weights table;
        for (Index i = -3; i <= 3; ++i) table[i] = std::array{72, 56, 28, 8}[std::abs(i)] / 256.0;
        return {Settings::fromKernelSize({7, 7}, 0, 0, code::kBorderReplicate), table};
    }
    if (form == Form::Fir) return gaussianOf(7, 1, formats.depths);
    if (form == Form::Grid) return gaussianOf(97, 12, formats.depths);
    if (form == Form::Moments) return gaussianOf(99, 90, formats.depths);
    Weights triangle;
    for (Index i = -8; i <= 8; ++i) triangle[i] = static_cast<double>(9 - std::abs(i)) / 81;
    const Settings chain = Settings::fromStep({9, 9}, 2, code::kBorderReplicate);
    return {form == Form::NarrowSums ? chain : chain.forLaterStages(WorkType::Fixed), triangle};
}

/// For samples from 0 to 255.
double toleranceOf(Form form, Formats formats) {
    const bool isShortcut = form == Form::Grid || form == Form::Moments;
    const double share = formats.work == WorkType::Fixed                 ? 1.0 / 255
                         : formats.work == WorkType::Float || isShortcut ? kLooseShare
                                                                         : 0;
    const Depth output = formats.depths.output;
    return 255 * share + (output == Depth::F64 ? 1e-10 : output == Depth::F32 ? 1e-4 : 0.5 + 1e-9);
}

/// Takes its tasks last first, so that none can count on the one before.
class FourTiles final : public Executor {
public:
    int threads() const override { return 4; }
    void run(int count, const std::function<void(int)>& task) const override {
        tiles = count;
        for (int i = count - 1; i >= 0; --i) task(i);
    }

    mutable int tiles = 0;
};

void streamInto(const Picture& result, const Picture& source, const Filter& filter, const Backend& backend) {
    ImageView piece = source.view();
    ImageView ready = result.view();
    BlurStream stream(filter, backend, piece.size, piece.channels, {piece.depth, ready.depth});
    for (Index rows = 1; stream.remainingInputRows() > 0; rows = rows * 3 % 31) {
        piece.size.height = std::min(rows, stream.remainingInputRows());
        ready.size = stream.readyAfter(piece.size);
        stream.proceed(piece, ready);
        piece.data += piece.size.height * piece.step;
        ready.data += ready.size.height * ready.step;
    }
}

struct FormInWork {
    const char* name;
    Form form;
    WorkType work;
    Depth depth;

    Formats formats() const { return {{depth, depth}, work}; }
};

constexpr FormInWork kFormsInWork[] = {
    {"FirInFixed", Form::Fir, WorkType::Fixed, Depth::U8},
    {"FirInIntegers", Form::Fir, WorkType::Integer, Depth::U8},
    {"FirInFloats", Form::Fir, WorkType::Float, Depth::S16},
    {"FirInDoubles", Form::Fir, WorkType::Double, Depth::F64},
    {"GridInFixed", Form::Grid, WorkType::Fixed, Depth::U8},
    {"GridInFloats", Form::Grid, WorkType::Float, Depth::F32},
    {"GridInDoubles", Form::Grid, WorkType::Double, Depth::F64},
    {"MomentsInFixed", Form::Moments, WorkType::Fixed, Depth::U8},
    {"MomentsInFloats", Form::Moments, WorkType::Float, Depth::F32},
    {"MomentsInDoubles", Form::Moments, WorkType::Double, Depth::F64},
    {"RunningSumsInFixed", Form::RunningSums, WorkType::Fixed, Depth::U8},
    {"RunningSumsInFloats", Form::RunningSums, WorkType::Float, Depth::U16},
    {"BlockSumsInFloats", Form::BlockSums, WorkType::Float, Depth::F32},
    {"BlockSumsInDoubles", Form::BlockSums, WorkType::Double, Depth::F64},
    {"NarrowSumsInFixed", Form::NarrowSums, WorkType::Fixed, Depth::U8},
    {"NarrowSumsInFloats", Form::NarrowSums, WorkType::Float, Depth::F32},
};

/// Large enough to be worth the search, and a second thread.
constexpr Extent kImageSize{530, 150};
constexpr int kChannels = 2;

class EachForm : public testing::TestWithParam<FormInWork> {};

TEST_P(EachForm, GivesTheSameRightBytesInTilesInPlaceAndInAStream) {
    const FormInWork& tested = GetParam();
    const Kernel kernel = kernelFor(tested.form, tested.formats());
    const Filter filter(kernel.settings);
    const auto recipe = filter.recipeFor(tested.formats().depths, kImageSize, kChannels);
    ASSERT_EQ(recipe->formats.work, tested.work);
    ASSERT_EQ(formOf(recipe->x), tested.form);
    ASSERT_EQ(formOf(recipe->y), tested.form);
    // Then the whole and its tiles go through the target, and the other two routes do not.
    ASSERT_EQ(recipe->passes == Passes::ColumnsFirst,
              tested.form == Form::Moments && tested.work == WorkType::Double);

    const auto fresh = [&] { return Picture::noise(kImageSize, kChannels, tested.depth); };
    const Picture source = fresh();
    const std::vector<double> expected = naiveBlur(source, kernel.weights, kImageSize);
    for (const Backend* backend : supportedBackends()) {
        SCOPED_TRACE(backend->name);
        const Picture whole = fresh();
        filter.apply({*backend, callerOnly()}, {source.view()}, whole.view());
        ASSERT_TRUE(isNear(whole, expected, toleranceOf(tested.form, tested.formats())));

        for (const bool inPlace : {false, true}) {
            const FourTiles executor;
            const Picture result = fresh();
            filter.apply({*backend, executor}, {(inPlace ? result : source).view()}, result.view());
            EXPECT_GT(executor.tiles, 1);
            EXPECT_TRUE(result == whole) << (inPlace ? "in place" : "in tiles");
        }
        const Picture joined = fresh();
        streamInto(joined, source, filter, *backend);
        EXPECT_TRUE(joined == whole) << "in a stream";
    }
}

/// The same top left corner, as a part of an image that has the size `whole`.
SourceView cornerOf(const Picture& picture, Extent corner, Extent whole) {
    SourceView view{picture.view(), whole};
    view.image.size = corner;
    return view;
}

// Each form's loops have a step of their own, which a row must hold.
TEST_P(EachForm, IsRightInRowsOfEveryShortLength) {
    const FormInWork& tested = GetParam();
    const Kernel kernel = kernelFor(tested.form, tested.formats());
    const Filter filter(kernel.settings);
    for (const Index width : {1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64}) {
        const Extent whole{width, 1000000};  // tall enough to be worth the search
        const Extent corner{width, 70};
        const auto recipe = filter.recipeFor(tested.formats().depths, whole, 1);
        ASSERT_EQ(formOf(recipe->y), tested.form) << width;
        const Picture source = Picture::noise({width, corner.height + reachOf(recipe->y)}, 1, tested.depth);
        const std::vector<double> expected = naiveBlur(source, kernel.weights, corner);
        for (const Backend* backend : supportedBackends()) {
            const Picture result(corner, 1, tested.depth);
            filter.apply({*backend, callerOnly()}, cornerOf(source, corner, whole), result.view());
            ASSERT_TRUE(isNear(result, expected, toleranceOf(tested.form, tested.formats())))
                << width << " wide on " << backend->name;
        }
    }
}

TEST_P(EachForm, ReachesAsFarAsItsRulesSay) {
    const Formats formats = GetParam().formats();
    const AxisRecipe recipe = Filter(kernelFor(GetParam().form, formats).settings)
                                  .recipeFor(formats.depths, kImageSize, kChannels)
                                  ->y;
    ASSERT_EQ(formOf(recipe), GetParam().form);
    Index furthest = 0;
    for (Index at = 0; at < periodOf(recipe); ++at) {
        const Span read = recipe.inputFor({at, at + 1});
        furthest = std::max({furthest, at - read.begin, read.end - 1 - at});
    }
    EXPECT_EQ(reachOf(recipe), furthest);
}

INSTANTIATE_TEST_SUITE_P(, EachForm, testing::ValuesIn(kFormsInWork),
                         [](const auto& each) { return each.param.name; });

// The loops differ with the order, the rims, the middle block and the samples that a group shares.
TEST(Forms, BlockMomentsOfEveryShapeHaveEachTapRightAtEachPlaceInABlock) {
    std::set<int> orders;
    std::set<int> rimOrders;
    std::set<std::pair<bool, bool>> layouts;
    for (const auto& [radius, sigma] : {std::pair(47, 9.0),
                                        {40, 10},
                                        {59, 14},
                                        {60, 15},
                                        {63, 300},
                                        {79, 40},
                                        {99, 200},
                                        {120, 30},
                                        {149, 37},
                                        {150, 25},
                                        {400, 100},
                                        {299, 120}}) {
        const Weights kernel = naiveGaussian(sigma, radius);
        const Filter filter(Settings::fromKernelSize({1, 2 * radius + 1}, 1, sigma, code::kBorderReplicate));
        for (const Depth depth : {Depth::F32, Depth::F64}) {
            const auto recipe = filter.recipeFor({depth, depth}, {2000, 2000}, 1);
            const BlockMoments* form = recipe->y.moments();
            ASSERT_TRUE(form != nullptr || depth == Depth::F64) << radius;
            if (form == nullptr) continue;
            orders.insert(form->order);
            rimOrders.insert(form->rimOrder);
            layouts.emplace(form->blocks() % 2 == 0, form->shared() == 0);

            // Each column has one star, a row further down than the one before.
            const Extent corner{std::max(form->size, kMaxVectorBytes), 2 * radius + 2 + form->size};
            const Picture stars({corner.width, corner.height + radius}, 1, depth);
            const auto rowOfStar = [&, first = radius + 1](Index x) { return first + x % form->size; };
            for (Index x = 0; x < corner.width; ++x) {
                stars.set(x, rowOfStar(x), 1e20 + 1e18 * static_cast<double>(x));
            }
            for (const Backend* backend : supportedBackends()) {
                const Picture result(corner, 1, depth);
                filter.apply({*backend, callerOnly()}, cornerOf(stars, corner, {2000, 2000}), result.view());
                double worst = 0;
                for (Index x = 0; x < corner.width; ++x) {
                    const Index star = rowOfStar(x);
                    ASSERT_EQ(result.at(x, star - radius - 1, 0), 0);
                    ASSERT_EQ(result.at(x, star + radius + 1, 0), 0);
                    for (const auto& [offset, weight] : kernel) {
                        const double error =
                            std::abs(result.at(x, star + offset, 0) / stars.at(x, star, 0) / weight - 1);
                        if (!(error <= worst)) worst = error;
                    }
                }
                EXPECT_LE(worst, kShareOfTail / 2) << radius << " on " << backend->name;
            }
        }
    }
    EXPECT_GE(orders.size(), 9U);
    EXPECT_GT(*orders.rbegin(), kMostUnrolledMoments);
    EXPECT_EQ(*rimOrders.begin(), 0);
    EXPECT_GT(*rimOrders.rbegin(), kMaxNarrowRimOrder);
    EXPECT_EQ(layouts.size(), 4U);
}

// Long rows are summed in segments, and four rows at once; a corner that is too small for both is not.
TEST(Forms, AFirGivesTheSameRightBytesHoweverManyOutputsShareItsLoads) {
    constexpr Extent kLong{2101, 9};
    for (const Depth depth : {Depth::U16, Depth::F32, Depth::F64}) {
        for (const auto& [size, channels] :
             {std::pair(13, 1), {15, 3}, {17, 4}, {19, 1}, {51, 1}, {67, 1}, {69, 2}, {71, 1}, {73, 1}}) {
            // The longest have subtotals, or as floats a pivot. They are cut too late for block moments.
            const double sigma = size / (size > 65 ? 11.0 : 9.0);
            const Filter filter(Settings::fromKernelSize({size, size}, sigma, 0, code::kBorderReplicate));
            const auto recipe = filter.recipeFor({depth, depth}, kLong, channels);
            ASSERT_EQ(formOf(recipe->x), Form::Fir) << size;
            ASSERT_EQ(formOf(recipe->y), Form::Fir) << size;
            const Picture source = Picture::noise(kLong, channels, depth);
            const std::vector<double> expected =
                naiveBlur(source, naiveGaussian(sigma, size / 2), {kLong.width, 2});
            for (const Backend* backend : supportedBackends()) {
                const Picture whole(kLong, channels, depth);
                filter.apply({*backend, callerOnly()}, {source.view()}, whole.view());
                ASSERT_TRUE(isNear(whole, expected,
                                   depth == Depth::U16   ? 0.51
                                   : depth == Depth::F32 ? 1e-4
                                                         : 1e-11));
                const Picture corner({kMaxVectorBytes, 3}, channels, depth);
                filter.apply({*backend, callerOnly()}, cornerOf(source, corner.view().size, kLong),
                             corner.view());
                ASSERT_TRUE(corner.isCornerOf(whole)) << size << " on " << backend->name;
            }
        }
    }
}

// Bytes are summed without fused products, also in the second pass, which reads doubles.
TEST(Forms, ColumnsFirstKeepsTheRoundingOfItsInput) {
    const Filter filter(Settings::fromKernelSize({199, 199}, 90, 0, code::kBorderReplicate));
    ASSERT_EQ(filter.recipeFor({Depth::U8, Depth::F64}, kImageSize, 1)->passes, Passes::ColumnsFirst);
    const Picture source = Picture::noise(kImageSize, 1, Depth::U8);
    for (const Backend* backend : supportedBackends()) {
        const Picture whole(kImageSize, 1, Depth::F64);
        const Picture joined(kImageSize, 1, Depth::F64);
        filter.apply({*backend, callerOnly()}, {source.view()}, whole.view());
        streamInto(joined, source, filter, *backend);
        EXPECT_TRUE(joined == whole) << backend->name;
    }
}

TEST(Forms, BlurAnyDepthIntoAnyOther) {
    // A corner of a large image gets that image's forms.
    constexpr Extent kCorner{70, 30};
    constexpr Extent kInReach{kCorner.width + 70, kCorner.height + 70};
    std::vector<Depth> depths;
    forEachDepth([&](Depth depth, auto /*zero*/, const char* /*name*/) { depths.push_back(depth); });
    for (const Form form : {Form::Fir, Form::Grid, Form::Moments, Form::BlockSums}) {
        const std::vector<double> expected =
            naiveBlur(Picture::noise(kInReach, kChannels, Depth::U8), kernelFor(form, {}).weights, kCorner);
        for (const Depth input : depths) {
            const Picture source = Picture::noise(kInReach, kChannels, input);
            const SourceView corner = cornerOf(source, kCorner, {2000, 2000});
            for (const Depth output : depths) {
                SCOPED_TRACE(testing::Message()
                             << "form " << static_cast<int>(form) << " from depth " << static_cast<int>(input)
                             << " to " << static_cast<int>(output));
                const Filter filter(kernelFor(form, {{input, output}}).settings);
                const auto recipe = filter.recipeFor({input, output}, corner.wholeSize, kChannels);
                const bool sumsIntegers = form == Form::BlockSums && !isReal(input) && output != Depth::F64;
                ASSERT_EQ(formOf(recipe->x), sumsIntegers ? Form::RunningSums : form);
                ASSERT_EQ(formOf(recipe->y), formOf(recipe->x));
                for (const Backend* backend : supportedBackends()) {
                    const Picture result(kCorner, kChannels, output);
                    filter.apply({*backend, callerOnly()}, corner, result.view());
                    ASSERT_TRUE(isNear(result, expected, toleranceOf(form, recipe->formats)))
                        << backend->name;
                }
            }
        }
    }
}

}  // namespace
}  // namespace core_test
