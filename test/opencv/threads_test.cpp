#include <thread>

#include "support/checks.hpp"
#include "support/operations.hpp"

namespace support {
namespace {

BACKEND_SUITE(Threads);

TEST_P(Threads, DoNotChangeTheBytes) {
    // The wide image is split into columns as well as rows.
    for (const cv::Mat& src : {noise({150, 330}, CV_8UC3), noise({1100, 130}, CV_32FC1)}) {
        for (const Operation& operation : operations(src.cols > 1000 ? 14 : 5, cv::BORDER_REFLECT, {3})) {
            cv::setNumThreads(1);
            const cv::Mat expected = operation(src);
            for (const int threads : {2, 7}) {
                cv::setNumThreads(threads);
                ASSERT_TRUE(sameBytes(operation(src), expected)) << operation.name << " on " << threads;
            }
            cv::Mat image = src.clone();
            operation.apply(image, image);
            ASSERT_TRUE(sameBytes(image, expected)) << operation.name;
        }
    }
}

TEST_P(Threads, DoNotChangeTheBytesOfRowsThatOutgrowTheCache) {
    // One thread sums such rows through a buffer; four get columns narrow enough to sum directly.
    const cv::Mat src = noise({6003, 30}, CV_16UC2);
    const Blur blur = dropIn({3, 31}, 9, 0, cv::BORDER_DEFAULT, eb::HINT_ACCURATE);
    cv::setNumThreads(1);
    const cv::Mat expected = blur(src);
    EXPECT_TRUE(isNear(expected, blur.reference(src), promisedError(blur, CV_16U)));
    cv::setNumThreads(4);
    EXPECT_TRUE(sameBytes(blur(src), expected));
}

TEST_P(Threads, DoNotChangeTheBytesOfRowsThatShareTheirCacheSets) {
    // Only rows of whole pages go through the buffer, which a tile's or a part's are not.
    for (const int depth : {CV_16U, CV_32F, CV_64F}) {
        const cv::Mat src = noise({2048, 45}, depth);
        for (const int size : {13, 19, 41}) {
            const Blur blur = dropIn({3, size}, size / 8.0);
            cv::setNumThreads(1);
            const cv::Mat expected = blur(src);
            EXPECT_TRUE(isNear(expected, blur.reference(src), promisedError(blur, depth)));
            EXPECT_TRUE(sameBytes(blur(src.colRange(0, 2000)), expected.colRange(0, 2000)));
            cv::setNumThreads(3);
            EXPECT_TRUE(sameBytes(blur(src), expected));
        }
    }
}

TEST_P(Threads, ShareOneFilter) {
    constexpr int kCallers = 6;
    for (const int degree : {0, 4}) {
        const Blur shared = filterOf(6, 0, degree);
        std::vector<cv::Mat> sources(kCallers);
        std::vector<cv::Mat> results(kCallers);
        std::vector<std::thread> callers(kCallers);
        for (int i = 0; i < kCallers; ++i) {
            sources[i] = noise({140 + i / 2, 130}, i % 3 == 0 ? CV_32F : CV_8U, i);
        }
        for (int i = 0; i < kCallers; ++i) {
            callers[i] = std::thread([&, i] {
                for (int frame = 0; frame < 4; ++frame) {
                    shared.filter->getKernelSize(sources[i].depth());
                    results[i] = shared(sources[i]);
                }
            });
        }
        for (std::thread& caller : callers) caller.join();
        for (int i = 0; i < kCallers; ++i) {
            EXPECT_TRUE(sameBytes(results[i], filterOf(6, 0, degree)(sources[i])));
        }
    }
}

}  // namespace
}  // namespace support
