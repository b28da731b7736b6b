// The ways to pass images: in place, overlapping, UMat, and against unreadable pages.
#include "support/checks.hpp"
#include "support/guarded_image.hpp"
#include "support/operations.hpp"

namespace support {
namespace {

BACKEND_SUITE(Aliasing);

std::vector<Operation> everything(double sigma, int border) {
    std::vector<Operation> all = operations(sigma, border, {4});
    for (const Operation& rival : rivals(sigma, border)) all.push_back(rival);
    return all;
}

TEST_P(Aliasing, InPlaceGivesTheSameBytes) {
    cv::setNumThreads(3);
    for (const int border : kBorders) {
        const cv::Mat src = noise({130, 260}, border % 2 == 0 ? CV_8UC2 : CV_32FC1);
        for (const Operation& operation : everything(border < 2 ? 2 : 9, border)) {
            cv::Mat image = src.clone();
            operation.apply(image, image);
            EXPECT_TRUE(sameBytes(image, operation(src))) << operation.name;
        }
    }
}

TEST_P(Aliasing, OverlappingViewsGiveTheSameBytes) {
    const cv::Mat original = noise({120, 100}, CV_32F);
    const cv::Rect from(20, 15, 70, 60);
    for (const Operation& operation : everything(3, cv::BORDER_DEFAULT)) {
        const cv::Mat expected = operation(original(from));
        for (const cv::Point shift : {cv::Point(0, 0), {1, 0}, {-7, 3}, {5, -12}}) {
            const cv::Mat parent = original.clone();
            operation.apply(parent(from), parent(from + shift));
            EXPECT_TRUE(sameBytes(parent(from + shift), expected)) << operation.name << shift;
        }
    }
}

TEST(AliasingOfHalo, AnOutputInTheSourcesHaloIsNotReadBack) {
    const cv::Mat original = noise({70, 90}, CV_8U);
    for (const Blur& blur : {dropIn({}, 2), filterOf(4, 0, 2), dropIn({1, 1}, 0)}) {
        for (const int top : {0, 29, 60}) {
            const cv::Mat parent = original.clone();
            blur.apply(parent.rowRange(30, 60), parent.rowRange(top, top + 30));
            EXPECT_TRUE(sameBytes(parent.rowRange(top, top + 30), blur(original.rowRange(30, 60))))
                << blur.name;
        }
    }
}

TEST(UMats, WorkAsMatsDo) {
    const cv::Mat src = noise({90, 70}, CV_8UC3);
    const cv::Rect area(10, 5, 60, 40);
    for (const Operation& operation : everything(3, cv::BORDER_DEFAULT)) {
        cv::UMat image;
        cv::UMat result;
        src.copyTo(image);
        operation.apply(image(area), result);
        EXPECT_TRUE(sameBytes(result.getMat(cv::ACCESS_READ), operation(src(area)))) << operation.name;
        operation.apply(image, image);
        EXPECT_TRUE(sameBytes(image.getMat(cv::ACCESS_READ), operation(src))) << operation.name;
    }
}

TEST_P(Aliasing, NoAccessPassesTheImagesEnds) {
    int round = 0;
    for (const int width : {1, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 129, 257}) {
        for (const auto side : {GuardedImage::Against::Start, GuardedImage::Against::End}) {
            const cv::Mat content = noise({width, 12}, kDepths[round++ % 5]);
            const GuardedImage src(content.size(), content.type(), side);
            content.copyTo(src.mat());
            for (const Operation& operation : operations(1.9, cv::BORDER_DEFAULT, {2})) {
                const cv::Mat expected = operation(content);
                const GuardedImage dst(expected.size(), expected.type(), side);
                operation.apply(src.mat(), dst.mat());
                ASSERT_TRUE(sameBytes(dst.mat(), expected)) << operation.name;
            }
        }
    }
}

}  // namespace
}  // namespace support
