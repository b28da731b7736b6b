// Memory and the floating-point mode.
#include <cfenv>
#include <cfloat>

#include "support/allocation_limit.hpp"
#include "support/checks.hpp"
#include "support/operations.hpp"

namespace support {
namespace {

constexpr size_t kHundredMegabytes = 100'000'000;

cv::Mat underMemoryCap(const std::function<void(cv::InputArray, cv::OutputArray)>& apply,
                       const cv::Mat& src) {
    cv::Mat dst;
    const AllocationLimit cap(SIZE_MAX, kHundredMegabytes);
    apply(src, dst);
    return dst;
}

TEST(Memory, FollowsTheImageAndNotTheKernel) {
    int round = 0;
    for (const int border : kBorders) {
        const cv::Mat src = noise({64, 64}, CV_MAKETYPE(kDepths[round % 5], 3));
        const Blur widest = dropIn({100001, 100001}, 10000, 0, border);
        EXPECT_TRUE(isNear(underMemoryCap(widest.apply, src), widest.reference(src),
                           promisedError(widest, src.depth())))
            << widest.name;

        // The naive chain kernel would take minutes to make at this size.
        Blur chain = filterOf(10000, 0, std::array{1, 2, 3, 4, 7, 8}[round++], border);
        Kernels kernels;
        eb::getKernels(chain.filter, kernels.x, kernels.y);
        EXPECT_NEAR(standardDeviation(kernels.x), 10000, 1);
        EXPECT_TRUE(isNear(underMemoryCap(chain.apply, src), convolve(src, kernels, border),
                           promisedError(chain, src.depth())))
            << chain.name;

        for (const double sigma : {2000, 10000}) {
            for (const Operation& operation : operationsAndStreams(sigma, border, {})) {
                if (operation.foldsKernel != (sigma == 10000)) continue;
                EXPECT_TRUE(cv::checkRange(underMemoryCap(operation.apply, src))) << operation.name;
            }
        }
    }
}

TEST(Memory, SufficesForAStripOfAMillionPixels) {
    const cv::Mat row = noise({1'000'000, 1}, CV_8U);
    for (const Blur& blur : {dropIn({}, 10), filterOf(10, 0, 4, cv::BORDER_WRAP)}) {
        const cv::Mat across = underMemoryCap(blur.apply, row);
        const cv::Mat down = underMemoryCap(blur.apply, row.reshape(1, row.cols));
        EXPECT_TRUE(isNear(down.reshape(1, 1), across, 1));
        const cv::Mat expected = blur.reference(row.colRange(999'000, 1'000'000).clone()).colRange(100, 900);
        EXPECT_TRUE(isNear(across.colRange(999'100, 999'900), expected, promisedError(blur, CV_8U)));
    }
}

TEST(Memory, IsNotTakenForASlopeThatIsLeftOut) {
    class CountingAllocator : public cv::MatAllocator {
    public:
        cv::UMatData* allocate(int dims, const int* sizes, int type, void* data, size_t* step,
                               cv::AccessFlag flags, cv::UMatUsageFlags usage) const override {
            ++images;
            return cv::Mat::getStdAllocator()->allocate(dims, sizes, type, data, step, flags, usage);
        }
        bool allocate(cv::UMatData* /*data*/, cv::AccessFlag /*flags*/,
                      cv::UMatUsageFlags /*usage*/) const override {
            return false;
        }
        void deallocate(cv::UMatData* /*data*/) const override {}  // the standard allocator owns them

        mutable int images = 0;
    } allocator;
    const cv::Mat src = noise({90, 70}, CV_8U);
    cv::Mat dx;
    cv::Mat dy;
    cv::Mat::setDefaultAllocator(&allocator);
    eb::gradient(src, dx, cv::noArray(), 3);
    eb::gradient(src, cv::noArray(), dy, 3);
    cv::Mat::setDefaultAllocator(cv::Mat::getStdAllocator());
    EXPECT_EQ(allocator.images, 2);
}

TEST(Memory, FailingAtAnyPointIsAnExceptionAndLeavesTheFilterUsable) {
    const SettingsScope scope;
    cv::setNumThreads(1);  // OpenCV's pools are not ours to test
    const cv::Mat src = noise({150, 120}, CV_8U);
    for (size_t i = 0; i < operations(7, cv::BORDER_DEFAULT, {0, 3}).size(); ++i) {
        const cv::Mat expected = operations(7, cv::BORDER_DEFAULT, {0, 3})[i](src);
        const Operation operation = operations(7, cv::BORDER_DEFAULT, {0, 3})[i];
        const cv::Mat untouched = noise(expected.size(), expected.type(), 2);
        size_t failures = 0;
        for (bool wasReached = true; wasReached; ++failures) {
            cv::Mat dst = untouched.clone();
            bool succeeded = false;  // as it may past a failure: a sort can do without its buffer
            try {
                const AllocationLimit limit(failures);
                operation.apply(src, dst);
                succeeded = true;
            } catch (const cv::Exception& error) {
                ASSERT_EQ(error.code, cv::Error::StsNoMem) << operation.name;
            }
            wasReached = AllocationLimit::wasReached();
            ASSERT_TRUE(succeeded || wasReached) << operation.name;
            ASSERT_TRUE(sameBytes(dst, succeeded ? expected : untouched)) << operation.name;
        }
        EXPECT_GT(failures, 6U) << operation.name;
    }
}

TEST(FloatMode, OfTheCallerIsKeptAndHasNoEffect) {
    constexpr double kSigma = 5.03;  // 6 sigma + 1 and 8 sigma + 1 round down to an odd kernel size
    for (const int depth : {CV_8U, CV_16U, CV_32F, CV_64F}) {
        const cv::Mat src = noise({260, 200}, depth);
        for (const Operation& operation : operationsAndStreams(kSigma, cv::BORDER_DEFAULT, {3})) {
            const cv::Mat expected = operation(src);
            std::fesetround(FE_UPWARD);
            const cv::Mat result = operation(src);
            volatile float tiny = FLT_MIN;
            const volatile float denormal = tiny / 4;
            const volatile float roundedUp = 1 + tiny;
            std::fesetround(FE_TONEAREST);
            EXPECT_GT(denormal, 0);
            EXPECT_GT(roundedUp, 1);
            EXPECT_TRUE(sameBytes(result, expected)) << operation.name;
        }
    }
}

TEST(FloatMode, OfOpenCvsThreadsIsKept) {
    const SettingsScope scope;
    cv::setNumThreads(5);
    dropIn({}, 2)(noise({600, 600}, CV_32F));
    std::vector<float> denormals(64);
    cv::parallel_for_({0, 64}, [&](const cv::Range& range) {
        volatile float tiny = FLT_MIN;
        for (int i = range.start; i < range.end; ++i) denormals[i] = tiny / 4;
    });
    EXPECT_EQ(std::count(denormals.begin(), denormals.end(), FLT_MIN / 4), 64);
}

TEST(FloatMode, DenormalPixelsAreNearZero) {
    cv::Mat src;
    noise({70, 40}, CV_32F).convertTo(src, CV_32F, 1e-39);
    for (const Blur& blur : everyDegree(3)) {
        EXPECT_TRUE(isNear(blur(src), blur.reference(src), FLT_MIN)) << blur.name;
    }
}

}  // namespace
}  // namespace support
