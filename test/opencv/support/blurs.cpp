#include "support/blurs.hpp"

namespace support {
namespace {

std::function<double(int)> gaussianShare(int hint) {
    return [hint](int depth) {
        if (hint == eb::HINT_ACCURATE) return 0.0;
        if (hint == eb::HINT_BITEXACT) return depth == CV_64F ? 0.0 : 2e-6;  // where it has no bytes to match
        if (depth == CV_8U || depth == CV_64F) return depth == CV_8U ? 1.0 / 255 : 0.0;
        if (hint == eb::HINT_APPROX) return 1e-4;
        return depth == CV_32F ? 1e-6 : 1.0 / 65535;
    };
}

Blur wrap(std::string name, const cv::Ptr<eb::ExtBinomialFilter>& filter,
          std::function<Kernels(int)> kernels) {
    const auto chainShare = [](int depth) {
        return depth >= CV_32F ? 1e-5 : depth == CV_8U ? 1.0 / 255 : 1.0 / 65535;
    };
    return {std::move(name),
            filter->getBorderType(),
            filter,
            [filter](cv::InputArray src, cv::OutputArray dst) { filter->apply(src, dst); },
            std::move(kernels),
            filter->getDegree() == eb::DEGREE_AUTO ? gaussianShare(eb::HINT_DEFAULT) : chainShare};
}

}  // namespace

cv::Mat Blur::operator()(const cv::Mat& src) const {
    cv::Mat dst;
    apply(src, dst);
    return dst;
}

Blur dropIn(cv::Size ksize, double sigmaX, double sigmaY, int borderType, int hint) {
    return {cv::format("GaussianBlur(%dx%d, %.17g, %.17g, border %d, hint %d)", ksize.width, ksize.height,
                       sigmaX, sigmaY, borderType, hint),
            borderType,
            nullptr,
            [=](cv::InputArray src, cv::OutputArray dst) {
                eb::GaussianBlur(src, dst, ksize, sigmaX, sigmaY, borderType, hint);
            },
            [=](int depth) { return gaussianKernels(ksize, sigmaX, sigmaY, depth); },
            gaussianShare(hint)};
}

Blur filterOf(double sigmaX, double sigmaY, int degree, int borderType) {
    return wrap(cv::format("create(%.17g, %.17g, degree %d, border %d)", sigmaX, sigmaY, degree, borderType),
                eb::ExtBinomialFilter::create(sigmaX, sigmaY, degree, borderType), [=](int depth) {
                    if (degree == eb::DEGREE_AUTO) return gaussianKernels({}, sigmaX, sigmaY, depth);
                    const Kernel across = chainKernel(sigmaX, degree);
                    return Kernels{across, sigmaY > 0 ? chainKernel(sigmaY, degree) : across};
                });
}

Blur gaussianFilter(cv::Size ksize, double sigmaX, double sigmaY, int borderType, double tolerance) {
    Blur blur = wrap(cv::format("createGaussian(%dx%d, %.17g, %.17g, border %d, tolerance %g)", ksize.width,
                                ksize.height, sigmaX, sigmaY, borderType, tolerance),
                     eb::ExtBinomialFilter::createGaussian(ksize, sigmaX, sigmaY, borderType, tolerance),
                     [=](int depth) { return gaussianKernels(ksize, sigmaX, sigmaY, depth); });
    if (tolerance >= 0) blur.share = [tolerance](int /*depth*/) { return tolerance; };
    return blur;
}

Blur filterWithStep(cv::Size step, int degree, int borderType) {
    return wrap(cv::format("createWithStep(%dx%d, degree %d, border %d)", step.width, step.height, degree,
                           borderType),
                eb::ExtBinomialFilter::createWithStep(step, degree, borderType), [=](int) {
                    return Kernels{normalised(binomialWeights(degree, step.width)),
                                   normalised(binomialWeights(degree, step.height))};
                });
}

std::vector<Blur> everyDegree(double sigma, int borderType) {
    std::vector<Blur> blurs;
    for (int degree = 0; degree <= 8; ++degree) blurs.push_back(filterOf(sigma, 0, degree, borderType));
    return blurs;
}

cv::Mat streamed(const eb::ExtBinomialFilter& filter, const cv::Mat& src,
                 const std::function<int()>& nextPiece) {
    const auto stream = filter.start(src.size(), src.type());
    cv::Mat result;
    for (int y = 0; y < src.rows;) {
        const int end = std::min(src.rows, y + nextPiece());
        cv::Mat piece = src.rowRange(y, end).clone();
        cv::Mat ready;
        const int count = stream->proceed(piece, ready);
        CV_Assert(count == ready.rows);
        result.push_back(ready);
        if (!piece.empty()) piece.reshape(1).setTo(77);  // the stream must not look back at it
        y = end;
    }
    return result;
}

}  // namespace support
