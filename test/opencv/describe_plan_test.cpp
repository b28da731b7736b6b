#include "support/checks.hpp"

namespace support {
namespace {

using eb::ExtBinomialFilter;

TEST(DescribePlan, NamesTheImageTheWorkAndEachAxis) {
    const auto filter = ExtBinomialFilter::createGaussian({7, 61}, 1.5, 10, cv::BORDER_WRAP);
    const std::string plan = eb::describePlan(filter, {1920, 1080}, CV_8UC3);
    EXPECT_EQ(entryOf(plan, "image"), "1920x1080, uint8 x 3");
    EXPECT_EQ(entryOf(plan, "work type"), "16-bit fixed point");
    EXPECT_EQ(entryOf(plan, "across"), "kernel size 7, as a direct FIR of 7 taps; reach 3");
    const std::string down = entryOf(plan, "down");
    EXPECT_EQ(down.find("kernel size 61, as a coarse grid of factor "), 0U) << down;
    EXPECT_EQ(down.substr(down.rfind(';')),
              "; reach " + std::to_string(filter->getKernelSize(CV_8U).height / 2));

    EXPECT_EQ(entryOf(eb::describePlan(filter, {1920, 1080}, CV_16S), "work type"), "float");
    EXPECT_EQ(entryOf(eb::describePlan(filter, {1920, 1080}, CV_64F), "work type"), "double");
    const std::string table = eb::describePlan(ExtBinomialFilter::createGaussian({7, 7}, 0), {99, 99}, CV_8U);
    EXPECT_EQ(entryOf(table, "work type"), "exact integers");
    EXPECT_EQ(std::stod(entryOf(table, "error bound")), 0);
}

TEST(DescribePlan, NamesTheBackEndThatRowsOfThatWidthGet) {
    const SettingsScope scope;
    const auto filter = ExtBinomialFilter::create(2);
    std::string ofShortRows = "scalar";
    for (const std::string& backend : eb::getAvailableBackends()) {
        eb::setBackend(backend);
        if (backend == "sse4.1" || backend == "neon") ofShortRows = backend;
        EXPECT_EQ(entryOf(eb::describePlan(filter, {16, 9}, CV_8UC4), "back end"), backend);
        EXPECT_EQ(entryOf(eb::describePlan(filter, {3, 900}, CV_8UC1), "back end"), backend);
        EXPECT_EQ(entryOf(eb::describePlan(filter, {3, 900}, CV_32FC1), "back end"), ofShortRows);
    }
}

TEST(DescribePlan, GivesABoundBetweenTheErrorAndThePromise) {
    cv::RNG random(3);
    for (int i = 0; i < 40; ++i) {
        const int depth = kDepths[i % 5];
        const int border = kBorders[i % 6];
        const double sigma = random.uniform(1.0, 25.0);
        const int ksize = i % 4 == 1 ? 2 * cvRound(2 * sigma) + 1 : 0;
        const Blur blur = i % 4 == 0
                              ? filterOf(sigma, 0, 1 + i % 7, border)
                              : gaussianFilter({ksize, ksize}, sigma, 0, border, i % 4 == 2 ? 2e-3 : -1);
        const int period = random.uniform(2, 60);
        const cv::Mat src =
            pattern({230, 210}, depth, [=](int x, int y) { return (x / period + y / period) % 2 == 0; });
        const double bound =
            std::stod(entryOf(eb::describePlan(blur.filter, src.size(), depth), "error bound"));
        EXPECT_TRUE(isNear(blur(src), blur.reference(src),
                           bound * (whiteOf(depth) - blackOf(depth)) + roundingOf(depth)))
            << blur.name;
        // It is rounded upwards to two digits, and counts the rounding of floats, which the manual bounds
        // for each axis.
        const double rounding = depth == CV_64F ? 1e-12 : blur.share(depth) <= 1e-6 ? 2 * 4e-6 : 1e-6;
        EXPECT_LE(bound, 1.1 * blur.share(depth) + rounding) << blur.name << " " << depth;
    }
}

TEST(DescribePlan, RefusesBadInput) {
    const auto filter = ExtBinomialFilter::create(2);
    EXPECT_TRUE(isRefused([] { eb::describePlan(nullptr, {9, 9}, CV_8U); }, {"filter is null"}));
    EXPECT_TRUE(isRefused([&] { eb::describePlan(filter, {0, 9}, CV_8U); }, {"size is 0x9"}));
    EXPECT_TRUE(isRefused([&] { eb::describePlan(filter, {9, -1}, CV_8U); }, {"size is 9x-1"}));
    EXPECT_TRUE(isRefused([&] { eb::describePlan(filter, {9, 9}, CV_32S); }, {"CV_32S"}));
    EXPECT_TRUE(isRefused([&] { eb::describePlan(filter, {9, 9}, -1); }, {"type is -1"}));
}

}  // namespace
}  // namespace support
