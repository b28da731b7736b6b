#include "common/contenders.hpp"

#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#define HAS_STACK_BLUR (CV_VERSION_MAJOR > 4 || CV_VERSION_MINOR >= 7)

namespace tools {

Contender dropIn(double sigma, cv::Size ksize, double tolerance) {
    return {"extbinomial", [=](const cv::Mat& src, cv::Mat& dst) {
                cv::extbinomial::GaussianBlur(src, dst, ksize, sigma, 0, cv::BORDER_DEFAULT,
                                              cv::extbinomial::HINT_DEFAULT, tolerance);
            }};
}

Contender openCvGaussian(double sigma, cv::Size ksize) {
    return {"GaussianBlur",
            [=](const cv::Mat& src, cv::Mat& dst) { cv::GaussianBlur(src, dst, ksize, sigma); }};
}

std::vector<Contender> openCvBlurs(double sigma) {
    // The nearest odd box, so that it is centred.
    const int box = 2 * cvRound((cv::extbinomial::stepFromSigma(sigma, 1) - 1) / 2) + 1;
    std::vector<Contender> blurs{openCvGaussian(sigma), {"boxFilter", [=](const cv::Mat& src, cv::Mat& dst) {
                                                             cv::boxFilter(src, dst, -1, {box, box});
                                                         }}};
#if HAS_STACK_BLUR
    const int triangle = 2 * cvRound(cv::extbinomial::stepFromSigma(sigma, 2)) - 1;
    blurs.push_back({"stackBlur",
                     [=](const cv::Mat& src, cv::Mat& dst) {
                         // Some versions crash if the kernel is larger than the image.
                         CV_Assert(triangle <= std::min(src.cols, src.rows));
                         cv::stackBlur(src, dst, {triangle, triangle});
                     },
                     cv::BORDER_REPLICATE});
#endif
    return blurs;
}

std::string stackBlurNotice() {
    return HAS_STACK_BLUR ? ""
                          : "stackBlur is left out: it came with OpenCV 4.7, and this is " CV_VERSION ".\n";
}

cv::Mat exactBlur(const cv::Mat& src, double sigma, int border) {
    const int size = cvRound(sigma * (src.depth() == CV_8U ? 3 : 4) * 2 + 1) | 1;
    cv::Mat exact;
    src.convertTo(exact, CV_64F);
    cv::GaussianBlur(exact, exact, {size, size}, sigma, sigma, border);
    return exact;
}

double medianMilliseconds(const BlurFunction& blur, const cv::Mat& src, cv::Mat& dst) {
    constexpr std::size_t kLeastRuns = 3;
    constexpr std::size_t kMostRuns = 25;
    constexpr double kEnoughMilliseconds = 300;
    blur(src, dst);
    std::vector<double> times;
    for (double total = 0;
         times.size() < kLeastRuns || (times.size() < kMostRuns && total < kEnoughMilliseconds);) {
        cv::TickMeter meter;
        meter.start();
        blur(src, dst);
        meter.stop();
        times.push_back(meter.getTimeMilli());
        total += times.back();
    }
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

}  // namespace tools
