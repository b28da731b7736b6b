#include "support/images.hpp"

#include <set>

namespace support {

double blackOf(int depth) {
    return depth == CV_16S ? -32768 : 0;
}

double whiteOf(int depth) {
    return depth == CV_8U ? 255 : depth == CV_16U ? 65535 : depth == CV_16S ? 32767 : 1;
}

cv::Mat noise(cv::Size size, int type, std::uint64_t seed) {
    const int depth = CV_MAT_DEPTH(type);
    cv::Mat image(size, type);
    cv::RNG(seed).fill(image.reshape(1), cv::RNG::UNIFORM, blackOf(depth),
                       whiteOf(depth) + (depth < CV_32F ? 1 : 0));
    return image;
}

cv::Mat flat(cv::Size size, int type, double value) {
    cv::Mat image(size, type);
    image.reshape(1).setTo(value);
    return image;
}

cv::Mat pattern(cv::Size size, int type, const std::function<bool(int, int)>& isWhite) {
    const int depth = CV_MAT_DEPTH(type);
    cv::Mat image(size, CV_64FC(CV_MAT_CN(type)));
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            std::fill_n(image.ptr<double>(y, x), image.channels(),
                        isWhite(x, y) ? whiteOf(depth) : blackOf(depth));
        }
    }
    image.convertTo(image, depth);
    return image;
}

std::vector<NamedImage> hardImages(cv::Size size, int type, double sigma) {
    const cv::Point middle(size.width / 2, size.height / 2);
    std::vector<NamedImage> images{
        {"noise", noise(size, type)},
        {"edge", pattern(size, type, [&](int x, int) { return x > middle.x; })},
        {"corner", pattern(size, type, [&](int x, int y) { return x > middle.x && y > middle.y; })},
        {"impulses",
         pattern(size, type, [&](int x, int y) { return cv::Point(x, y) == middle || x + y == 0; })}};
    std::set<int> periods{2, 3};
    for (const double sigmas : {0.4, 0.6, 1.2, 2.0, 5.0}) {
        periods.insert(std::max(2, cvRound(sigmas * sigma)));
    }
    for (const int period : periods) {
        const auto isOn = [period](int i) { return i % period < period / 2; };
        const std::string name = std::to_string(period);
        images.push_back(
            {"columns of period " + name, pattern(size, type, [&](int x, int) { return isOn(x); })});
        images.push_back(
            {"rows of period " + name, pattern(size, type, [&](int, int y) { return isOn(y); })});
        images.push_back({"checkerboard of period " + name,
                          pattern(size, type, [&](int x, int y) { return isOn(x) != isOn(y); })});
    }
    return images;
}

}  // namespace support
