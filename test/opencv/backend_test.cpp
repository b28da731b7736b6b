#include <opencv2/core/utility.hpp>

#include "support/checks.hpp"

namespace support {
namespace {

TEST(Backends, AreThoseThatTheCpuRuns) {
    std::vector<cv::String> expected{"scalar"};
    if (cv::checkHardwareSupport(CV_CPU_SSE4_1)) expected.emplace_back("sse4.1");
    if (cv::checkHardwareSupport(CV_CPU_AVX2) && cv::checkHardwareSupport(CV_CPU_FMA3)) {
        expected.emplace_back("avx2");
    }
    if (cv::checkHardwareSupport(CV_CPU_AVX512_SKX)) expected.emplace_back("avx512");
#if defined(__aarch64__) || defined(_M_ARM64)
    expected.emplace_back("neon");
#endif
    EXPECT_EQ(eb::getAvailableBackends(), expected);
}

/// ctest also runs this with EXTBINOMIAL_BACKEND set.
TEST(Backends, StartWithTheEnvironmentsOrTheFastest) {
    const char* name = std::getenv("EXTBINOMIAL_BACKEND");
    const std::vector<cv::String> available = eb::getAvailableBackends();
    if (name == nullptr || std::count(available.begin(), available.end(), name) > 0) {
        EXPECT_EQ(eb::getBackend(), name != nullptr ? name : available.back());
        return;
    }
    cv::Mat dst;
    EXPECT_TRUE(isRefused(
        [&] {
            eb::GaussianBlur(noise({8, 8}, CV_8U), dst, {}, 1);
        },
        {"EXTBINOMIAL_BACKEND", name}));
    EXPECT_TRUE(dst.empty());
    eb::setBackend("scalar");
    EXPECT_EQ(eb::getBackend(), "scalar");
}

TEST(Backends, CanBeSelected) {
    const SettingsScope scope;
    for (const std::string& name : eb::getAvailableBackends()) {
        eb::setBackend(name);
        EXPECT_TRUE(isRefused([] { eb::setBackend("mmx"); }, {"\"mmx\"", "scalar"}));
        EXPECT_EQ(eb::getBackend(), name);
    }
}

TEST(Backends, AreScalarWithoutOptimisations) {
    const std::vector<cv::String> available = eb::getAvailableBackends();
    const std::string before = eb::getBackend();
    cv::setUseOptimized(false);
    EXPECT_EQ(eb::getBackend(), "scalar");
    EXPECT_EQ(eb::getAvailableBackends(), available);
    cv::setUseOptimized(true);
    EXPECT_EQ(eb::getBackend(), before);
}

}  // namespace
}  // namespace support
