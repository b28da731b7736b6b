// Short kernels have loops of their own, for each length and depth, and the shortest take a single pass.
#include "support/checks.hpp"

namespace support {
namespace {

constexpr const char* kSeparate = "one for each axis";
constexpr const char* kBinomial = "a single one, in exact binomial sums";
constexpr const char* kWhole = "a single one, with whole weights across";
constexpr const char* kReal = "a single one";

/// A smaller image gets no whole weights.
constexpr int kWholePixels = 10000;

Blur squareBlur(int size, double sigma, int border = cv::BORDER_DEFAULT) {
    return gaussianFilter({size, size}, sigma, 0, border, -1);
}

std::string passesOf(const Blur& blur, const cv::Mat& src) {
    return entryOf(eb::describePlan(blur.filter, src.size(), src.type()), "passes");
}

struct SinglePassCase {
    int depth;
    int size;
    double sigma;
    const char* passes;
};

constexpr SinglePassCase kSinglePasses[] = {
    {CV_8U, 3, 0, kBinomial},  {CV_8U, 5, 0, kBinomial},  {CV_8U, 3, 0.8, kWhole}, {CV_8U, 5, 1.2, kWhole},
    {CV_16U, 3, 0, kBinomial}, {CV_16U, 5, 0, kBinomial}, {CV_16U, 3, 0.8, kReal}, {CV_16U, 5, 1.2, kReal},
    {CV_16S, 3, 0, kReal},     {CV_16S, 5, 1.2, kReal},   {CV_32F, 3, 0.8, kReal}, {CV_32F, 5, 0, kReal},
    {CV_64F, 3, 0, kReal},     {CV_64F, 5, 1.2, kReal},
};

TEST(SinglePass, KeepsThePromiseAtEveryBorderAndWhereverItsPiecesMeet) {
    cv::RNG random(1);
    for (const SinglePassCase& tested : kSinglePasses) {
        for (const int border : kBorders) {
            const Blur blur = squareBlur(tested.size, tested.sigma, border);
            // Rows that are copied whole, rows whose ends are, and pixels wider than a step.
            for (const auto& [width, channels] : {std::pair(random.uniform(6, 70), random.uniform(1, 5)),
                                                  {random.uniform(520, 600), random.uniform(1, 4)},
                                                  {576, 1},
                                                  {8, 35}}) {
                const int height =
                    random.uniform(6, 24) + (tested.passes == std::string(kWhole) ? kWholePixels / width : 0);
                const cv::Mat src = noise({width, height}, CV_MAKETYPE(tested.depth, channels));
                ASSERT_EQ(passesOf(blur, src), border == eb::BORDER_RENORMALIZE && tested.depth < CV_32F
                                                   ? kSeparate
                                                   : tested.passes);
                ASSERT_TRUE(keepsPromise(blur, src));
            }
        }
    }
}

BACKEND_SUITE(SinglePassRoutes);

TEST_P(SinglePassRoutes, GiveTheSameBytesInPlaceInAStreamAndInASubmatrix) {
    for (const SinglePassCase& tested : kSinglePasses) {
        const Blur blur = squareBlur(tested.size, tested.sigma, cv::BORDER_REFLECT);
        SCOPED_TRACE(blur.name);
        const cv::Mat src = noise({301, 39}, CV_MAKETYPE(tested.depth, 3));
        ASSERT_EQ(passesOf(blur, src), tested.passes);
        const cv::Mat whole = blur(src);

        cv::Mat inPlace = src.clone();
        blur.apply(inPlace, inPlace);
        EXPECT_TRUE(sameBytes(inPlace, whole));
        EXPECT_TRUE(sameBytes(streamed(*blur.filter, src, [rows = 0]() mutable { return ++rows; }), whole));
        for (const cv::Rect part : {cv::Rect(1, 1, 250, 9), {40, 5, 30, 30}, {51, 30, 249, 8}}) {
            EXPECT_TRUE(sameBytes(blur(src(part)), whole(part))) << part;
        }
    }
}

TEST(SinglePass, RoundsBinomialSumsOnceWithHalvesUp) {
    for (const SinglePassCase& tested : kSinglePasses) {
        if (tested.passes != std::string(kBinomial)) continue;
        const Blur blur = squareBlur(tested.size, 0);
        for (const NamedImage& hard : hardImages({150, 20}, tested.depth, 1)) {
            ASSERT_EQ(passesOf(blur, hard.image), kBinomial);
            // The exact result is in 256ths, so this offset only decides the halves.
            cv::Mat rounded = blur.reference(hard.image) + 1e-3;
            rounded.convertTo(rounded, CV_32S);
            rounded.convertTo(rounded, tested.depth);
            EXPECT_TRUE(sameBytes(blur(hard.image), rounded)) << blur.name << " on " << hard.name;
        }
    }
}

TEST(WholeWeights, ServeMostSigmasAndKeepThePromises) {
    cv::RNG random(2);
    const cv::Mat speckles = pattern({128, 96}, CV_8U, [&](int, int) { return random.uniform(0, 2) == 0; });
    const cv::Mat greys = noise(speckles.size(), CV_8U);
    cv::Mat levels(256 * 5, 64, CV_8U);
    for (int level = 0; level < 256; ++level) levels.rowRange(5 * level, 5 * level + 5) = level;

    int taken = 0;
    int tried = 0;
    for (const int size : {3, 5}) {
        for (int step = 0; step < 60; ++step, ++tried) {
            const double sigma = 0.4 * std::pow(1.05, step);
            const Blur blur = gaussianFilter({size, size}, sigma, step % 3 == 0 ? 0.6 + 0.1 * step : 0,
                                             cv::BORDER_DEFAULT, -1);
            SCOPED_TRACE(blur.name);
            const std::string plan = eb::describePlan(blur.filter, speckles.size(), CV_8U);
            taken += entryOf(plan, "passes") == kWhole ? 1 : 0;

            const double bound = 255 * std::stod(entryOf(plan, "error bound"));
            EXPECT_LT(bound, 0.5);
            EXPECT_TRUE(isNear(blur(speckles), blur.reference(speckles), bound + roundingOf(CV_8U)));
            cv::Mat rounded;
            blur.reference(greys).convertTo(rounded, CV_8U);
            EXPECT_LT(cv::norm(blur(greys), rounded, cv::NORM_L1) / static_cast<double>(greys.total()),
                      0.035);

            const cv::Mat flats = blur(levels);
            for (int y = 2; y < levels.rows; y += 5) ASSERT_TRUE(sameBytes(flats.row(y), levels.row(y)));
        }
    }
    EXPECT_GT(taken, tried * 2 / 3);
    EXPECT_LT(taken, tried);
}

TEST(WholeWeights, HoldAKernelThatIsAlmostACopy) {
    const Blur blur = gaussianFilter({3, 3}, 0.23, 1, cv::BORDER_DEFAULT, -1);
    const cv::Mat src = noise({200, 60}, CV_8U);
    EXPECT_EQ(passesOf(blur, src), kWhole);
    EXPECT_TRUE(keepsPromise(blur, src));
}

TEST(WholeWeights, LeaveAKernelThatABorderOfZerosHasCut) {
    const cv::Mat column = flat({1, kWholePixels}, CV_8U, 255);
    for (const double sigma : {0.45, 0.5, 0.55}) {
        const Blur blur = gaussianFilter({5, 3}, sigma, 1, cv::BORDER_CONSTANT, -1);
        EXPECT_EQ(passesOf(blur, column), kSeparate);
        EXPECT_TRUE(keepsPromise(blur, column));
    }
}

TEST(WholeWeights, GiveWayToATightTolerance) {
    const cv::Mat src = noise({200, 60}, CV_8U);
    const Blur blur = gaussianFilter({5, 5}, 1.2, 0, cv::BORDER_DEFAULT, 4e-4);
    EXPECT_EQ(entryOf(eb::describePlan(blur.filter, src.size(), CV_8U), "work type"), "16-bit fixed point");
    EXPECT_EQ(passesOf(blur, src), kSeparate);
    EXPECT_TRUE(keepsPromise(blur, src));
    EXPECT_EQ(passesOf(squareBlur(5, 1.2), src), kWhole);
}

BACKEND_SUITE(DirectFirs);

/// A stream of single rows cannot make several outputs from one window, and a whole image does.
TEST_P(DirectFirs, OfEveryLengthAreRightAndGiveTheSameBytesRowByRow) {
    for (const int depth : kDepths) {
        for (const int size : {1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 33, 47, 49, 51}) {
            const Blur blur = gaussianFilter({size, size + 2}, size / 4.0, 0, cv::BORDER_REPLICATE, -1);
            cv::Mat src = noise({(depth == CV_8U ? 140 : 70) + size, 31}, depth);
            // The sign of a zero shows how a sum began.
            cv::Mat zeros = src.colRange(0, size + 2);
            if (depth == CV_32F) zeros.forEach<float>([](float& sample, const int*) { sample = -0.0F; });
            SCOPED_TRACE(blur.name);
            ASSERT_EQ(formsOf(blur, src), Forms(Form::Fir, Form::Fir));
            const cv::Mat whole = blur(src);
            ASSERT_TRUE(isNear(whole, blur.reference(src), promisedError(blur, depth)));
            ASSERT_TRUE(sameBytes(streamed(*blur.filter, src, [] { return 1; }), whole));
        }
    }
}

}  // namespace
}  // namespace support
