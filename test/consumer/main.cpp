#include <iostream>
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

// From the README.
cv::Mat soften(const cv::Mat& image);

int main() {
    cv::Mat image = cv::Mat::zeros(200, 300, CV_8UC3);
    cv::circle(image, {150, 100}, 60, cv::Scalar(40, 120, 255), cv::FILLED);
    cv::Mat expected;
    cv::GaussianBlur(image, expected, {}, 10);
    cv::Mat filtered;
    cv::extbinomial::ExtBinomialFilter::create(10)->apply(image, filtered);

    const bool isRight =
        cv::norm(soften(image), expected, cv::NORM_INF) <= 3 && cv::norm(soften(image), filtered) == 0;
    std::cout << (isRight ? "Blurred on " : "Wrong result on ") << cv::extbinomial::getBackend() << "\n";
    return isRight ? 0 : 1;
}
