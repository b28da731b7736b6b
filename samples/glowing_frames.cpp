// Gives each frame of an animation a glow. The filter is planned once, and the buffers are reused.
#include <iostream>
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

int main() {
    const auto filter = cv::extbinomial::ExtBinomialFilter::create(25);
    cv::Mat frame = cv::Mat::zeros(720, 1280, CV_8UC3);
    cv::Mat glow;
    cv::Mat shown;
    cv::TickMeter meter;

    for (int i = 0; i < 200; ++i) {
        const cv::Point spark(cvRound(640 + 500 * std::sin(i * 0.09)),
                              cvRound(360 + 250 * std::sin(i * 0.14)));
        frame.convertTo(frame, -1, 0.96, -1);
        cv::circle(frame, spark, 18, cv::Scalar(255, 160, 60 + i), cv::FILLED, cv::LINE_AA);

        meter.start();
        filter->apply(frame, glow);
        meter.stop();
        cv::addWeighted(frame, 1, glow, 3, 0, shown);
    }

    std::cout << meter.getAvgTimeMilli() << " ms a frame; the last one is in glow.png\n";
    return cv::imwrite("glow.png", shown) ? 0 : 1;
}
