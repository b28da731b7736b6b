// Runs every kind of kernel on every back end of this CPU, and checks that the best is the one named.
// It is small enough to run unoptimised under an emulator.
#include <iostream>
#include <opencv2/extbinomial.hpp>

namespace eb = cv::extbinomial;

namespace {

/// cv::norm would pass over a NaN.
bool isEverywhere(const cv::Mat& image, double level) {
    cv::Mat_<double> samples;
    image.reshape(1).convertTo(samples, CV_64F);
    return std::all_of(samples.begin(), samples.end(),
                       [level](double x) { return std::abs(x - level) < 1e-3; });
}

bool keepsFlat(int type) {
    // A filter gives a window on a large image that image's stages.
    const cv::Mat parent(400, 400, type, cv::Scalar::all(100));
    const cv::Mat src = parent(cv::Rect(0, 0, 33, 3));
    cv::Mat dst;
    bool isFlat = true;
    const auto check = [&] { isFlat = isFlat && isEverywhere(dst, 100); };
    for (const int border : {+cv::BORDER_DEFAULT, +eb::BORDER_RENORMALIZE}) {
        for (const int degree : {0, 1, 3, 8}) {
            eb::blurSharpen(src, dst, 6, 1, 1, 0, degree, border);
            check();
        }
        eb::ExtBinomialFilter::create(20, 0, eb::DEGREE_AUTO, border)->apply(src, dst);
        check();
        eb::directionalBlur(src, dst, 9, 1, 30, border);
        check();
    }
    for (const int hint : {eb::HINT_DEFAULT, eb::HINT_ACCURATE, eb::HINT_BITEXACT}) {
        for (const int size : {3, 5, 7, 99}) {
            eb::GaussianBlur(src, dst, {size, size}, size > 7 ? 30 : 0, 0, cv::BORDER_DEFAULT, hint);
            check();
        }
    }
    eb::ExtBinomialFilter::createGaussian({99, 99}, 30, 0, cv::BORDER_DEFAULT, 0)->apply(src, dst);
    check();
    for (const int size : {3, 5, 7, 11}) {
        eb::GaussianBlur(parent(cv::Rect(0, 0, 70, 5)), dst, {size, size}, 1.5);
        check();
    }
    eb::GaussianBlur(parent(cv::Rect(0, 0, 400, 5)), dst, {13, 13},
                     2);  // rows long enough to be cut into segments
    check();
    eb::maskedBlur(src, cv::Mat::eye(src.size(), CV_8U), dst, 9, true);
    check();
    const auto checkAs = [&](const char* form, const cv::Ptr<eb::ExtBinomialFilter>& filter) {
        filter->apply(src, dst);
        check();
        CV_Assert(eb::describePlan(filter, parent.size(), type).find(form) != std::string::npos);
    };
    const double tolerance = CV_MAT_DEPTH(type) == CV_8U ? -1 : 1e-4;
    checkAs("a chain", eb::ExtBinomialFilter::create(5, 0, 4));
    eb::ExtBinomialFilter::create(5, 0, 6)->apply(parent(cv::Rect(0, 0, 33, 20)), dst);  // in tall cells
    check();
    checkAs("coarse grid", eb::ExtBinomialFilter::createGaussian({}, 20, 0, cv::BORDER_DEFAULT, tolerance));
    checkAs("block moments",
            eb::ExtBinomialFilter::createGaussian({99, 99}, 30, 0, cv::BORDER_DEFAULT, tolerance));
    eb::GaussianBlurND(parent.reshape(0, 25), dst, {4, 0});  // rows long enough to be buffered
    check();
    for (const int size : {3, 5, 7, 12, 200}) {
        const cv::Mat_<double> box(size, 1, 1.0 / size);
        // The delta makes up for the halved taps. An anchor that is off the middle takes other loops.
        eb::sepFilter2D(parent(cv::Rect(0, 0, size < 100 ? 70 : 400, size < 100 ? 5 : 90)), dst, -1, box,
                        box / 2, {size < 100 ? -1 : 0, -1}, 50);
        check();
    }
    eb::GaussianDerivative(src, dst, 1, 1, 9);
    isFlat = isFlat && isEverywhere(dst, 0);
    cv::Mat dy;
    eb::gradient(src, dst, dy, 3);
    isFlat = isFlat && isEverywhere(dst, 0);
    eb::edgeMagnitude(src, dst, 3);
    return isFlat && isEverywhere(dy, 0) && isEverywhere(dst, 0);
}

}  // namespace

int main(int argc, char** argv) {
    bool passed = argc < 2 || eb::getBackend() == argv[1];
    if (!passed) std::cerr << "The back end is " << eb::getBackend() << "\n";
    for (const std::string& backend : eb::getAvailableBackends()) {
        eb::setBackend(backend);
        for (const int depth : {CV_8U, CV_16U, CV_16S, CV_32F, CV_64F}) {
            if (keepsFlat(CV_MAKETYPE(depth, 2))) continue;
            std::cerr << "A flat " << cv::depthToString(depth) << " image changed on " << backend << "\n";
            passed = false;
        }
    }
    return passed ? 0 : 1;
}
