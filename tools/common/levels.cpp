#include "common/levels.hpp"

namespace tools {

double blackOf(int depth) {
    return depth == CV_16S ? -32768 : 0;
}

double whiteOf(int depth) {
    return depth == CV_8U ? 255 : depth == CV_16U ? 65535 : depth == CV_16S ? 32767 : 1;
}

void Levels::include(const cv::Mat& image) {
    if (image.depth() < CV_32F) return;
    cv::Mat_<double> values;
    image.reshape(1).convertTo(values, CV_64F);
    for (const double value : values) {
        if (!std::isfinite(value)) continue;
        black = std::min(black, value);
        white = std::max(white, value);
    }
}

cv::Mat toDepth(const cv::Mat& image, int depth, const std::optional<Levels>& levels) {
    if (image.depth() == depth) return image;
    Levels from{blackOf(image.depth()), whiteOf(image.depth())};
    if (image.depth() >= CV_32F && depth < CV_32F) {
        if (levels) {
            from = *levels;
        } else {
            from.include(image);
        }
    }
    const auto [black, white] = from;
    const double scale = (whiteOf(depth) - blackOf(depth)) / (white - black);
    cv::Mat result;
    image.convertTo(result, depth, scale, blackOf(depth) - black * scale);
    return result;
}

}  // namespace tools
