// GaussianBlurND.
#include "support/allocation_limit.hpp"
#include "support/checks.hpp"

namespace support {
namespace {

BACKEND_SUITE(Volumes);

using Shape = std::vector<int>;
using Sigmas = std::vector<double>;

/// As one row, to be compared.
cv::Mat flattened(const cv::Mat& volume) {
    const cv::Mat dense = volume.clone();
    return cv::Mat(1, static_cast<int>(dense.total()), dense.type(), dense.data).clone();
}

/// Blocks of black and white, with some noise.
cv::Mat volumeOf(const Shape& shape, int type) {
    cv::Mat volume(shape, type);
    const cv::Mat row(1, static_cast<int>(volume.total()), type, volume.data);
    const cv::Mat blocks = pattern(row.size(), type, [&](int i, int) {
        int cell = 0;
        for (auto length = shape.rbegin(); length != shape.rend(); i /= *length++) cell += i % *length / 13;
        return cell % 2 == 0;
    });
    cv::addWeighted(blocks, 0.8, noise(row.size(), type), 0.2, 0, row);
    return volume;
}

/// Each axis in turn, as the columns of a stack of images.
cv::Mat reference(const cv::Mat& volume, const Sigmas& sigmas, int border) {
    cv::Mat result;
    flattened(volume).convertTo(result, CV_64F);
    int inside = result.cols * result.channels();
    for (int axis = 0; axis < volume.dims; ++axis) {
        const int length = volume.size[axis];
        inside /= length;
        if (sigmas[axis] == 0) continue;
        const Kernels kernels{{1}, gaussianKernels({}, sigmas[axis], 0, volume.depth()).x};
        for (auto* at = result.ptr<double>(); at != result.ptr<double>() + result.total() * result.channels();
             at += static_cast<size_t>(length) * inside) {
            const cv::Mat image(length, inside, CV_64F, at);
            convolve(image, kernels, border).copyTo(image);
        }
    }
    return result;
}

cv::Mat blurred(const cv::Mat& volume, const Sigmas& sigmas, int border = cv::BORDER_DEFAULT) {
    cv::Mat result;
    eb::GaussianBlurND(volume, result, sigmas, border);
    EXPECT_TRUE(result.size == volume.size && result.type() == volume.type());
    return flattened(result);
}

const std::vector<std::pair<Shape, Sigmas>> kCases{
    {{30, 75, 101}, {3, 0.5, 0}}, {{40, 45, 70}, {1, 2, 0.7}},        {{70, 50, 66}, {9, 8, 10}},
    {{3, 120, 130}, {2, 7, 7}},   {{90, 80, 3}, {6, 1, 1}},           {{50, 40, 70}, {5, 0, 0}},
    {{20, 60, 70}, {0, 0, 12}},   {{9, 20, 5, 40}, {1, 3, 0, 2}},     {{1, 30000}, {0, 11}},
    {{30000, 1}, {11, 2}},        {{6, 5, 4, 3, 2}, {1, 1, 0, 9, 1}}, {{150, 200}, {8, 12}},
    {{5, 6, 7}, {0, 0, 0}}};

TEST(Volume, KeepsThePromiseOnEveryBackEnd) {
    const SettingsScope scope;
    int round = 0;
    for (const auto& [shape, sigmas] : kCases) {
        for (const int depth : kDepths) {
            const int border = kBorders[round++ % 6];
            const cv::Mat volume = volumeOf(shape, CV_MAKETYPE(depth, round % 4 == 0 ? 2 : 1));
            const cv::Mat expected = reference(volume, sigmas, border);
            cv::Mat first;
            for (const std::string& backend : eb::getAvailableBackends()) {
                eb::setBackend(backend);
                const cv::Mat result = blurred(volume, sigmas, border);
                if (first.empty()) first = result;
                ASSERT_TRUE(isNear(result, expected, promisedError(dropIn({}, 1), depth)))
                    << ::testing::PrintToString(shape) << ", border " << border << " on " << backend;
                ASSERT_TRUE(depth != CV_8U || sameBytes(result, first)) << backend;
            }
        }
    }
}

TEST_P(Volumes, ThreadsAndInPlaceDoNotChangeTheBytes) {
    int round = 0;
    for (const auto& [shape, sigmas] : kCases) {
        const int border = kBorders[round % 6];
        const cv::Mat volume = volumeOf(shape, round++ % 2 == 0 ? CV_32F : CV_8U);
        cv::setNumThreads(1);
        const cv::Mat expected = blurred(volume, sigmas, border);
        cv::setNumThreads(5);
        EXPECT_TRUE(sameBytes(blurred(volume, sigmas, border), expected)) << ::testing::PrintToString(shape);
        eb::GaussianBlurND(volume, volume, sigmas, border);
        EXPECT_TRUE(sameBytes(flattened(volume), expected)) << ::testing::PrintToString(shape);
    }
}

TEST_P(Volumes, APartIsItsParentsCropOrItsClone) {
    for (const Shape& shape : {Shape{30, 40, 90}, Shape{50, 90}}) {
        const cv::Mat parent = volumeOf(shape, CV_8UC2);
        const Sigmas sigmas(shape.size(), 3);
        std::vector<cv::Range> ranges;
        for (const int length : shape) ranges.emplace_back(4, length - 7);
        cv::Mat whole;
        eb::GaussianBlurND(parent, whole, sigmas);
        const cv::Mat part = parent(ranges);
        EXPECT_TRUE(sameBytes(blurred(part, sigmas), flattened(whole(ranges))));
        EXPECT_TRUE(sameBytes(blurred(part, sigmas, cv::BORDER_DEFAULT | cv::BORDER_ISOLATED),
                              blurred(part.clone(), sigmas)));

        const cv::Mat expected = parent.clone();
        whole(ranges).copyTo(expected(ranges));
        eb::GaussianBlurND(part, part, sigmas);
        EXPECT_TRUE(sameBytes(flattened(parent), flattened(expected)));
    }
}

TEST_P(Volumes, FlatStaysFlatAndWhiteWithinOne) {
    for (const auto& [shape, sigmas] : kCases) {
        for (const int border : {+cv::BORDER_DEFAULT, +eb::BORDER_RENORMALIZE}) {
            for (const int depth : {CV_8U, CV_16U, CV_32F}) {
                const cv::Mat white(shape, depth, cv::Scalar(whiteOf(depth)));
                const cv::Mat result = blurred(white, sigmas, border);
                EXPECT_TRUE(isNear(result, flattened(white), 1e-6)) << ::testing::PrintToString(shape);
                EXPECT_EQ(cv::countNonZero(result > whiteOf(depth)), 0);
            }
        }
    }
}

TEST(Volume, TakesMemoryForAKernelsDepthOfSlices) {
    const SettingsScope scope;
    cv::setNumThreads(1);
    const cv::Mat volume(Shape{600, 64, 64}, CV_32F, cv::Scalar(1));
    const cv::Mat other = volume.clone();
    for (const cv::Mat& dst : {other, volume}) {
        const AllocationLimit limit(SIZE_MAX, volume.total() * volume.elemSize() / 5);
        EXPECT_NO_THROW(eb::GaussianBlurND(volume, dst, {3, 3, 3}));
    }
}

TEST(Volume, TakesVectors) {
    const std::vector<float> line{0, 0, 0, 9, 0, 0};
    std::vector<float> expected;
    eb::GaussianBlur(line, expected, {9, 1}, 1);
    std::vector<float> result;
    eb::GaussianBlurND(line, result, cv::_InputArray(line).getMat().dims == 1 ? Sigmas{1} : Sigmas{0, 1});
    EXPECT_TRUE(isNear(cv::Mat(result), cv::Mat(expected), 1e-6));
}

TEST(Volume, BadInputIsRefusedByName) {
    const cv::Mat volume = volumeOf({4, 5, 6}, CV_8U);
    cv::Mat dst;
    const auto refuses = [&](const cv::Mat& src, const Sigmas& sigmas, const char* words, int border = 4) {
        return isRefused([&] { eb::GaussianBlurND(src, dst, sigmas, border); }, {words});
    };
    EXPECT_TRUE(refuses(volume, {1, 1}, "the number of sigmas is 2; expected 3"));
    EXPECT_TRUE(refuses(volume, {1, -1, 1}, "sigmas[1] is -1"));
    EXPECT_TRUE(refuses(volume, {1, 1, NAN}, "sigmas[2] is nan"));
    EXPECT_TRUE(refuses(volume, {1e5, 1, 1}, "at most 10000"));
    EXPECT_TRUE(refuses(volume, {1, 1, 1}, "borderType is 5", 5));
    EXPECT_TRUE(refuses({}, {}, "src is empty"));
    EXPECT_TRUE(refuses(cv::Mat(Shape{2, 2, 2}, CV_32S), {1, 1, 1}, "CV_32S"));
    EXPECT_TRUE(dst.empty());
}

}  // namespace
}  // namespace support
