#include "support/reference.hpp"

#include <cmath>
#include <numeric>
#include <opencv2/extbinomial/constants.hpp>
#include <opencv2/imgproc.hpp>
#include <utility>

namespace support {
namespace {

using cv::extbinomial::BORDER_RENORMALIZE;

Kernel convolved(const Kernel& a, const Kernel& b) {
    Kernel result(a.size() + b.size() - 1);
    for (size_t i = 0; i < a.size(); ++i) {
        for (size_t j = 0; j < b.size(); ++j) result[i + j] += a[i] * b[j];
    }
    return result;
}

Kernel gaussianKernel(int size, double sigma, int depth) {
    if (size <= 0) size = cvRound(sigma * (depth == CV_8U ? 3 : 4) * 2 + 1) | 1;
    // Past this size cv::getGaussianKernel overflows an int.
    if (size <= 46341) return cv::getGaussianKernel(size, std::max(sigma, 0.0), CV_64F);
    Kernel kernel;
    for (int i = -(size / 2); i <= size / 2; ++i) kernel.push_back(std::exp(-0.5 * i * i / (sigma * sigma)));
    return normalised(kernel);
}

/// A box of odd `width`, and a tap of weight `end` on either side.
Kernel boxWithEnds(int width, double end) {
    Kernel box(width + 2, 1);
    box.front() = box.back() = end;
    return box;
}

double varianceOf(const Kernel& kernel) {
    return std::pow(standardDeviation(kernel), 2);
}

Kernel boxOfVariance(int width, double variance) {
    double low = 0;
    double high = 1;
    for (int i = 0; i < 60; ++i) {
        const double middle = (low + high) / 2;
        (varianceOf(boxWithEnds(width, middle)) < variance ? low : high) = middle;
    }
    return boxWithEnds(width, low);
}

/// -1 for a zero.
int sourceOf(int position, int length, int border) {
    if (position >= 0 && position < length) return position;
    if (border == cv::BORDER_CONSTANT || border == BORDER_RENORMALIZE) return -1;
    if (border == cv::BORDER_REPLICATE || length == 1) return position < 0 ? 0 : length - 1;
    // cv::borderInterpolate would bounce back one reflection at a time.
    const int period = border == cv::BORDER_WRAP      ? length
                       : border == cv::BORDER_REFLECT ? 2 * length
                                                      : 2 * length - 2;
    return cv::borderInterpolate(position % period, length, border);
}

/// Filters `image` down its columns, for the rows `wanted`.
cv::Mat filterDown(const cv::Mat& image, const Kernel& kernel, int border, cv::Range wanted) {
    cv::Mat result = cv::Mat::zeros(wanted.size(), image.cols, image.type());
    std::vector<double> weights(image.rows);
    std::vector<int> used;
    const int size = static_cast<int>(kernel.size());
    const int samples = image.cols * image.channels();
    for (int y = wanted.start; y < wanted.end; ++y) {
        double inside = 0;
        used.clear();
        for (int t = 0; t < size; ++t) {
            const int source = sourceOf(y + t - size / 2, image.rows, border);
            if (source < 0 || kernel[t] == 0) continue;
            if (weights[source] == 0) used.push_back(source);
            weights[source] += kernel[t];
            inside += kernel[t];
        }
        auto* out = result.ptr<double>(y - wanted.start);
        for (const int source : used) {
            const double weight =
                std::exchange(weights[source], 0) / (border == BORDER_RENORMALIZE ? inside : 1);
            const auto* in = image.ptr<double>(source);
            for (int i = 0; i < samples; ++i) out[i] += weight * in[i];
        }
    }
    return result;
}

/// cv::transpose takes only a few channels.
cv::Mat transposed(const cv::Mat& image) {
    cv::Mat result(image.cols, image.rows, image.type());
    for (int y = 0; y < image.rows; ++y) {
        for (int x = 0; x < image.cols; ++x) {
            std::copy_n(image.ptr<double>(y, x), image.channels(), result.ptr<double>(x, y));
        }
    }
    return result;
}

struct Placement {
    cv::Mat whole;
    cv::Rect place;
};

Placement placementOf(const cv::Mat& src, int borderType) {
    Placement result{src, cv::Rect({}, src.size())};
    if ((borderType & cv::BORDER_ISOLATED) == 0 && src.isSubmatrix()) {
        cv::Size size;
        cv::Point corner;
        src.locateROI(size, corner);
        result.whole.adjustROI(size.height, size.height, size.width, size.width);
        result.place += corner;
    }
    return result;
}

}  // namespace

Kernels gaussianKernels(cv::Size ksize, double sigmaX, double sigmaY, int depth) {
    return {gaussianKernel(ksize.width, sigmaX, depth),
            gaussianKernel(ksize.height, sigmaY > 0 ? sigmaY : sigmaX, depth)};
}

Kernel binomialWeights(int degree, int step) {
    Kernel weights{1};
    for (int i = 0; i < degree; ++i) weights = convolved(weights, Kernel(step, 1));
    return weights;
}

Kernel chainKernel(double sigma, int degree) {
    Kernel kernel{1};
    if (sigma <= 0.01) return kernel;
    const auto boxVariance = [](int width) { return (1.0 * width * width - 1) / 12; };
    double missing = sigma * sigma - degree * boxVariance(3);
    if (missing <= 0) {
        for (int i = 0; i < degree; ++i) kernel = convolved(kernel, boxOfVariance(1, sigma * sigma / degree));
        return normalised(kernel);
    }
    std::vector<int> widths(degree, 3);
    int growing = 0;
    for (;; growing = (growing + 1) % degree) {
        const double gain = boxVariance(widths[growing] + 2) - boxVariance(widths[growing]);
        if (gain > missing) break;
        missing -= gain;
        widths[growing] += 2;
    }
    for (int i = 0; i < degree; ++i) {
        kernel = convolved(kernel, i == growing ? boxOfVariance(widths[i], boxVariance(widths[i]) + missing)
                                                : Kernel(widths[i], 1));
    }
    return normalised(kernel);
}

Kernel normalised(Kernel kernel) {
    const double sum = std::accumulate(kernel.begin(), kernel.end(), 0.0);
    for (double& tap : kernel) tap /= sum;
    return kernel;
}

double standardDeviation(const Kernel& kernel) {
    double offset = -static_cast<double>(kernel.size() - 1) / 2;
    double variance = 0;
    for (const double tap : normalised(kernel)) {
        variance += tap * offset * offset;
        offset += 1;
    }
    return std::sqrt(variance);
}

cv::Mat convolve(const cv::Mat& src, const Kernels& kernels, int borderType, int extra) {
    const auto [whole, place] = placementOf(src, borderType);
    const int border = borderType & ~cv::BORDER_ISOLATED;
    cv::Mat image;
    whole.convertTo(image, CV_64F);
    image = filterDown(image, kernels.y, border, {place.y - extra, place.br().y + extra});
    return transposed(
        filterDown(transposed(image), kernels.x, border, {place.x - extra, place.br().x + extra}));
}

Gradient gradientOf(const cv::Mat& src, const Kernel& kernel, int borderType) {
    const Placement placement = placementOf(src, borderType);
    const cv::Mat blurred = convolve(src, {kernel, kernel}, borderType, 1);
    const int channels = src.channels();
    const auto exists = [&](cv::Point p) {
        return (borderType & ~cv::BORDER_ISOLATED) != BORDER_RENORMALIZE ||
               cv::Rect({}, placement.whole.size()).contains(p + placement.place.tl());
    };
    const auto slope = [&](cv::Point p, cv::Point direction, int c) {
        const cv::Point low = exists(p - direction) ? p - direction : p;
        const cv::Point high = exists(p + direction) ? p + direction : p;
        const double rise =
            blurred.ptr<double>(high.y + 1, high.x + 1)[c] - blurred.ptr<double>(low.y + 1, low.x + 1)[c];
        return rise / std::max((high - low).dot(direction), 1);
    };

    Gradient result{cv::Mat(src.size(), CV_64FC(channels)), cv::Mat(src.size(), CV_64FC(channels)),
                    cv::Mat(src.size(), CV_64F)};
    for (int y = 0; y < src.rows; ++y) {
        for (int x = 0; x < src.cols; ++x) {
            double squares = 0;
            for (int c = 0; c < channels; ++c) {
                const double dx = result.dx.ptr<double>(y, x)[c] = slope({x, y}, {1, 0}, c);
                const double dy = result.dy.ptr<double>(y, x)[c] = slope({x, y}, {0, 1}, c);
                squares += dx * dx + dy * dy;
            }
            result.magnitude.at<double>(y, x) = std::sqrt(squares / channels);
        }
    }
    return result;
}

cv::Mat sharpened(const cv::Mat& src, const cv::Mat& blurred, double blurAmount, double sharpenAmount,
                  double threshold) {
    cv::Mat result;
    src.convertTo(result, CV_64F);
    for (size_t i = 0; i < result.total() * result.channels(); ++i) {
        double& value = result.ptr<double>()[i];
        const double contrast = blurred.ptr<double>()[i] - value;
        value += blurAmount * contrast -
                 sharpenAmount * std::copysign(std::max(std::abs(contrast) - threshold, 0.0), contrast);
    }
    return result;
}

}  // namespace support
