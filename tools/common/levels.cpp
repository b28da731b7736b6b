#include "common/levels.hpp"

namespace tools {

double blackOf(int depth) {
    return depth == CV_16S ? -32768 : 0;
}

double whiteOf(int depth) {
    return depth == CV_8U ? 255 : depth == CV_16U ? 65535 : depth == CV_16S ? 32767 : 1;
}

cv::Mat toDepth(const cv::Mat& image, int depth) {
    if (image.depth() == depth) return image;
    double black = blackOf(image.depth());
    double white = whiteOf(image.depth());
    if (image.depth() >= CV_32F && depth < CV_32F) {
        cv::Mat_<double> values;
        image.reshape(1).convertTo(values, CV_64F);
        for (const double value : values) {
            if (!std::isfinite(value)) continue;
            black = std::min(black, value);
            white = std::max(white, value);
        }
    }
    const double scale = (whiteOf(depth) - blackOf(depth)) / (white - black);
    cv::Mat result;
    image.convertTo(result, depth, scale, blackOf(depth) - black * scale);
    return result;
}

}  // namespace tools
