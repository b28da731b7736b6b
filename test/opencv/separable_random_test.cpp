// sepFilter2D with random kernels, smooth and rough.
#include <optional>

#include "support/checks.hpp"
#include "support/guarded_image.hpp"
#include "support/separable.hpp"

namespace support {
namespace {

/// Draws calls and their images.
class RandomSeparable {
public:
    explicit RandomSeparable(std::uint64_t seed) : random_(seed * 7919 + 11) {
        const bool isLong = oneIn(2);
        call.x = drawKernel(isLong);
        call.y = oneIn(2) ? call.x : drawKernel(isLong != oneIn(4));
        call.depth = oneIn(2) ? -1 : kDepths[draw(0, 4)];
        if (oneIn(3)) {
            call.anchor = {draw(-1, static_cast<int>(call.x.size()) - 1),
                           draw(-1, static_cast<int>(call.y.size()) - 1)};
        }
        if (oneIn(4)) call.delta = oneIn(2) ? draw(-200, 200) : random_.uniform(-9.0, 9.0);
        call.borderType = kBorders[draw(
            0, canRenormalize(call.x, call.anchor.x) && canRenormalize(call.y, call.anchor.y) ? 5 : 4)];
        if (oneIn(5)) call.tolerance = oneIn(4) ? 0 : std::pow(10, -draw(2, 7));

        const int shape = draw(0, 9);
        cv::Size size(draw(130, 260), draw(130, 260));
        if (shape == 0) size = {draw(1, 12), draw(1, 12)};
        if (shape == 1) size = {draw(1, 9), draw(300, 6000)};
        if (shape == 2) size = {draw(300, 12000), draw(1, 4)};
        if (shape == 3) size = {draw(1, 90), draw(1, 90)};
        const int type = CV_MAKETYPE(kDepths[oneIn(4) ? 0 : draw(0, 4)], oneIn(2) ? 1 : draw(2, 4));
        const int period = draw(1, 200);
        parent_.emplace(size, type, oneIn(2) ? GuardedImage::Against::Start : GuardedImage::Against::End);
        (oneIn(2) ? noise(size, type, seed) : pattern(size, type, [=](int x, int y) {
            return (x / period + y / period) % 2 == 0;
        })).copyTo(parent());
        area = {{}, size};
        if (oneIn(3)) {
            area = {cv::Point(draw(0, size.width / 3), draw(0, size.height / 3)), cv::Size()};
            area.width = size.width - area.x - draw(0, (size.width - 1) / 3);
            area.height = size.height - area.y - draw(0, (size.height - 1) / 3);
            if (oneIn(3)) call.borderType |= cv::BORDER_ISOLATED;
        }
    }

    const cv::Mat& parent() const { return parent_->mat(); }
    int draw(int low, int high) { return random_.uniform(low, high + 1); }

    Separable call;
    cv::Rect area;

private:
    bool oneIn(int count) { return draw(1, count) == 1; }

    static bool canRenormalize(const Kernel& kernel, int anchor) {
        const auto [lightest, heaviest] = std::minmax_element(kernel.begin(), kernel.end());
        return *lightest >= 0 && kernel[anchor < 0 ? kernel.size() / 2 : anchor] > 2e-3 * *heaviest;
    }

    Kernel drawKernel(bool isLong) {
        int size = isLong ? draw(34, oneIn(8) ? 1500 : 330) : draw(1, oneIn(2) ? 7 : 33);
        if (!oneIn(4)) size |= 1;
        Kernel kernel = windowOf(kWindows[draw(0, std::size(kWindows) - 1)], size);
        const int kind = draw(0, 11);
        if (kind == 0) kernel[draw(0, size - 1)] += std::pow(10, -draw(1, 8));
        if (kind == 1) return Kernel(size, draw(-2, 3));
        if (kind == 2 || (!isLong && kind < 8)) {
            const bool isWhole = oneIn(3);
            const double least = oneIn(3) ? 0 : -1;
            for (double& tap : kernel) tap = isWhole ? draw(-3, 3) : random_.uniform(least, 1.0) * 2 / size;
            const int mirror = draw(-1, 1);
            for (int t = 0; mirror != 0 && t < size - t; ++t) {
                kernel[size - 1 - t] = t == size - 1 - t && mirror < 0 ? 0 : mirror * kernel[t];
            }
            if (!isWhole && least == 0 && mirror > 0) kernel = normalised(kernel);
            return kernel;
        }
        if (oneIn(4)) kernel = scaled(kernel, random_.uniform(-4.0, 8.0));
        return oneIn(4) ? inFloats(kernel) : kernel;
    }

    cv::RNG random_;
    std::optional<GuardedImage> parent_;
};

void checkRandomSeparable(std::uint64_t seed) {
    RandomSeparable test(seed);
    const Separable& call = test.call;
    const cv::Mat src = test.parent()(test.area);
    const double range = whiteOf(src.depth()) - blackOf(src.depth());
    const cv::Mat expected = call.reference(src);
    const bool areBytes = src.depth() == CV_8U && call.depthFor(src) == CV_8U;
    cv::Mat result;
    cv::setNumThreads(1);
    for (const std::string& backend : eb::getAvailableBackends()) {
        eb::setBackend(backend);
        const cv::Mat before = std::exchange(result, call(src));
        ASSERT_EQ(result.type(), CV_MAKETYPE(call.depthFor(src), src.channels()));
        ASSERT_TRUE(isNear(result, expected, call.promisedError(src, range, whiteOf(src.depth()))))
            << backend;
        ASSERT_TRUE(!areBytes || before.empty() || sameBytes(result, before)) << backend;
    }
    cv::setNumThreads(test.draw(2, 8));
    ASSERT_TRUE(sameBytes(call(src), result));
    if (result.depth() == CV_8U && (call.borderType & cv::BORDER_ISOLATED) == 0) {
        ASSERT_TRUE(sameBytes(call(test.parent())(test.area), result));
    }
    if (result.type() != src.type()) return;
    cv::Mat inPlace = test.parent().clone()(test.area);
    call.apply(inPlace, inPlace);
    ASSERT_TRUE(sameBytes(inPlace, result));
}

TEST(Separable, RandomCallsKeepEveryPromise) {
    const SettingsScope scope;
    forEachSeed(&checkRandomSeparable);
}

TEST(Separable, AgreesWithOpenCv) {
    int compared = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        RandomSeparable test(seed);
        const Separable& call = test.call;
        const cv::Mat src = test.parent()(test.area);
        const int border = call.borderType & ~cv::BORDER_ISOLATED;
        const int to = call.depthFor(src);
        if (border == cv::BORDER_WRAP || border == eb::BORDER_RENORMALIZE ||
            (src.depth() == CV_64F && to == CV_32F) || call.x.size() + call.y.size() > 400 ||
            call.magnitude() > 1000) {
            continue;
        }
        // Its sums are of floats, and it rounds a delta where it sums integers.
        const double white = whiteOf(src.depth());
        const double ofOpenCv =
            (to < CV_32F ? 1 : 0) + 1e-5 * (white * call.magnitude() + std::abs(call.delta));
        ASSERT_TRUE(
            isNear(call(src), call.byOpenCv(src), call.promisedError(src, 2 * white, white) + ofOpenCv))
            << seed;
        ++compared;
    }
    EXPECT_GE(compared, 30);
}

}  // namespace
}  // namespace support
