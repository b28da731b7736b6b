#include <climits>

#include "support/allocation_limit.hpp"
#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Streaming);

TEST_P(Streaming, GivesTheBytesOfApplyForAnyPieces) {
    cv::RNG random(5);
    int round = 0;
    for (const int depth : kDepths) {
        for (const int border : kBorders) {
            if (border == cv::BORDER_WRAP) continue;
            const cv::Mat src = noise({80, 170}, CV_MAKETYPE(depth, 1 + round % 2));
            for (const Blur& blur : {filterOf(9, round % 3 == 0 ? 1.5 : 9, 0, border),
                                     filterOf(4, 5.5, 1 + round % 8, border)}) {
                const int largest = std::array{1, 6, 50, 400}[round % 4];
                ASSERT_TRUE(sameBytes(
                    streamed(*blur.filter, src, [&] { return random.uniform(0, largest + 1); }), blur(src)))
                    << blur.name;
            }
            ++round;
        }
    }
}

TEST_P(Streaming, GivesTheBytesOfAKernelThatIsCutEarly) {
    cv::RNG random(6);
    for (const int depth : {CV_8U, CV_32F}) {
        const cv::Mat src = noise({300, 260}, depth);
        const Blur blur = gaussianFilter({99, 99}, 30, 0, cv::BORDER_REFLECT, -1);
        ASSERT_EQ(formsOf(blur, src), Forms(Form::Moments, Form::Moments));
        for (const int largest : {1, 7, 90}) {
            ASSERT_TRUE(sameBytes(streamed(*blur.filter, src, [&] { return random.uniform(0, largest + 1); }),
                                  blur(src)));
        }
    }
}

TEST(StreamRows, ComeAsSoonAsTheyAreReady) {
    const cv::Mat src = noise({200, 300}, CV_8U);
    for (const Blur& blur :
         {filterOf(1, 0, 0), filterOf(12, 0, 0), filterOf(7, 0, 3), filterWithStep({4, 4}, 3)}) {
        const int halo = blur.filter->getKernelSize(CV_8U).height / 2;
        const auto stream = blur.filter->start(src.size(), src.type());
        int sent = 0;
        for (int received = 1; received <= src.rows; ++received) {
            cv::Mat ready;
            sent += stream->proceed(src.row(received - 1), ready);
            ASSERT_GE(sent, received - halo) << blur.name;
            ASSERT_EQ(stream->remainingInputRows(), src.rows - received);
            ASSERT_EQ(stream->remainingOutputRows(), src.rows - sent);
        }
        EXPECT_EQ(sent, src.rows);
    }
}

TEST(StreamRows, ThatAreWrongAreRefusedAndTheStreamGoesOn) {
    const cv::Mat src = noise({70, 50}, CV_8UC3);
    const cv::Mat expected = filterOf(3, 0, 0)(src);
    const auto stream = eb::ExtBinomialFilter::create(3)->start(src.size(), src.type());
    cv::Mat ready;
    const int first = stream->proceed(src.rowRange(0, 30), ready);

    EXPECT_TRUE(isRefused(
        [&] {
            stream->proceed(noise({69, 5}, CV_8UC3), ready);
        },
        {"width of srcRows is 69", "70"}));
    EXPECT_TRUE(isRefused([&] { stream->proceed(noise({70, 5}, CV_8UC1), ready); }, {"CV_8UC1", "CV_8UC3"}));
    EXPECT_TRUE(
        isRefused([&] { stream->proceed(src.rowRange(0, 21), ready); }, {"is 21", "20 rows that remain"}));
    EXPECT_TRUE(sameBytes(ready, expected.rowRange(0, first)));
    EXPECT_TRUE(isRefused(
        [&] {
            const AllocationLimit limit(0);
            stream->proceed(src.rowRange(30, 50), ready);
        },
        {"memory"}));

    EXPECT_EQ(stream->proceed(src.rowRange(30, 50), ready), 50 - first);
    EXPECT_TRUE(sameBytes(ready, expected.rowRange(first, 50)));
    EXPECT_TRUE(isRefused([&] { stream->proceed(src.row(0), ready); }, {"0 rows that remain"}));
    EXPECT_EQ(stream->proceed(cv::Mat(), ready), 0);
    EXPECT_TRUE(ready.empty());
}

TEST(StreamRows, MayComeOutInTheArrayThatTheyWentIn) {
    const cv::Mat src = noise({70, 60}, CV_32F);
    const Blur blur = filterOf(1, 0, 0);
    const auto stream = blur.filter->start(src.size(), src.type());
    cv::Mat result;
    for (int y = 0; y < src.rows; y += 15) {
        cv::Mat rows = src.rowRange(y, y + 15).clone();
        stream->proceed(rows, rows);
        result.push_back(rows);
    }
    EXPECT_TRUE(sameBytes(result, blur(src)));
}

TEST(StreamStart, RefusesWhatCannotBeStreamed) {
    const auto filter = eb::ExtBinomialFilter::create(2);
    EXPECT_TRUE(isRefused(
        [] {
            eb::ExtBinomialFilter::create(2, 0, 3, cv::BORDER_WRAP)->start({9, 9}, CV_8U);
        },
        {"BORDER_WRAP"}));
    EXPECT_TRUE(isRefused([&] { filter->start({0, 9}, CV_8U); }, {"wholeSize is 0x9"}));
    EXPECT_TRUE(isRefused([&] { filter->start({9, 9}, CV_32SC1); }, {"CV_32S"}));
    EXPECT_TRUE(isRefused([&] { filter->start({9, 9}, -1); }, {"type is -1"}));
}

TEST(StreamStart, TakesMemoryForTheKernelsHeightOnly) {
    const cv::Mat rows = flat({20000, 200}, CV_8U, 9);
    for (const int degree : {0, 4}) {
        const auto filter = eb::ExtBinomialFilter::create(
            20, 0, degree, degree == 0 ? +eb::BORDER_RENORMALIZE : +cv::BORDER_DEFAULT);
        cv::Mat ready;
        {
            const AllocationLimit cap(SIZE_MAX, 30'000'000);
            filter->start({rows.cols, INT_MAX}, CV_8U)->proceed(rows, ready);
        }
        ASSERT_FALSE(ready.empty());
        EXPECT_TRUE(sameBytes(ready, rows.rowRange(0, ready.rows)));
    }
}

}  // namespace
}  // namespace support
