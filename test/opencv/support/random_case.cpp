#include "support/random_case.hpp"

#include "support/images.hpp"

namespace support {

RandomCase::RandomCase(std::uint64_t seed) : random_(seed * 0x9E3779B97F4A7C15ULL + 1), blur_(drawBlur()) {
    const int depth = oneIn(3) ? CV_8U : kDepths[draw(0, 4)];
    const int channels = oneIn(40) ? (oneIn(3) ? CV_CN_MAX : draw(5, CV_CN_MAX)) : oneIn(3) ? 1 : draw(1, 5);
    // The large ones get decimated stages and several threads.
    const cv::Size size = channels > 5 ? cv::Size(draw(1, 14), draw(1, 14))
                          : oneIn(6)   ? cv::Size(draw(100, 600 / channels + 100), draw(80, 200))
                                       : cv::Size(drawLength(channels), drawLength(1));
    const int type = CV_MAKETYPE(depth, channels);
    const size_t sampleBytes = CV_ELEM_SIZE1(type);
    const auto side = oneIn(2) ? GuardedImage::Against::Start : GuardedImage::Against::End;
    const size_t gap = oneIn(2) ? 0 : draw(1, 40) * sampleBytes;
    const size_t slack = oneIn(2) ? 0 : draw(1, 63) * sampleBytes;
    memory_ = std::make_unique<GuardedImage>(size, type, side, gap, slack);
    drawContent(size, type).copyTo(parent());
    const int width = draw(1, size.width);
    area_ = oneIn(2) ? cv::Rect({}, size) : drawArea({width, draw(1, size.height)});
}

cv::Rect RandomCase::drawArea(cv::Size size) {
    const int x = draw(0, parent().cols - size.width);
    return {{x, draw(0, parent().rows - size.height)}, size};
}

int RandomCase::drawLength(int channels) {
    if (oneIn(4)) return draw(1, 5);
    if (oneIn(2)) return draw(1, 80);
    const int vectorWidth = 4 << draw(0, 5);
    return std::max(1, vectorWidth / channels + draw(-2, 2));
}

double RandomCase::drawSigma() {
    return oneIn(2) ? random_.uniform(2.0, 16.0) : 0.05 * std::pow(2000, random_.uniform(0.0, 1.0));
}

Blur RandomCase::drawBlur() {
    int border = kBorders[draw(0, 5)];
    if (oneIn(3)) border |= cv::BORDER_ISOLATED;
    const double sigmaX = drawSigma();
    const double sigmaY = oneIn(2) ? 0 : drawSigma();
    const int hint = oneIn(8) ? eb::HINT_ACCURATE : oneIn(2) ? eb::HINT_APPROX : eb::HINT_DEFAULT;
    const cv::Size size{draw(0, oneIn(2) ? 5 : 120), draw(0, oneIn(2) ? 5 : 120)};
    switch (draw(0, 6)) {
        case 0:
            return dropIn({}, oneIn(30) ? sigmaX * 20 : sigmaX, sigmaY, border, hint);
        case 1:
            return dropIn(size * 2 + cv::Size(1, 1), oneIn(3) ? 0 : sigmaX, sigmaY, border, hint);
        case 2:
            return gaussianFilter({}, sigmaX, sigmaY, border, oneIn(2) ? 1e-4 : 1.0 / 255);
        case 3:
            return filterOf(sigmaX, sigmaY, eb::DEGREE_AUTO, border);
        case 4:
            return filterWithStep(size / 3 + cv::Size(1, 1), draw(1, 8), border);
        default:
            return filterOf(sigmaX, sigmaY, draw(1, 8), border);
    }
}

cv::Mat RandomCase::drawContent(cv::Size size, int type) {
    if (oneIn(2)) return noise(size, type, random_.next());
    const cv::Size block{draw(1, size.width), draw(1, oneIn(2) ? 4 : size.height)};
    return pattern(size, type, [&](int x, int y) { return (x / block.width + y / block.height) % 2 == 0; });
}

}  // namespace support
