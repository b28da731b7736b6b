#include "support/operations.hpp"

#include "support/windows.hpp"

namespace support {
namespace {

using cv::InputArray;
using cv::OutputArray;

std::function<int(int)> reachOf(double sigma, int degree, int borderType, int extra = 0) {
    return [=](int depth) {
        const cv::Size size =
            eb::ExtBinomialFilter::create(sigma, 0, degree, borderType)->getKernelSize(depth);
        return std::max(size.width, size.height) / 2 + extra;
    };
}

/// For functions without getKernelSize: a coarse grid reaches less than twice as far as the kernel's 4 sigma.
std::function<int(int)> gaussianTail(double sigma) {
    return [=](int /*depth*/) { return cvCeil(8 * sigma); };
}

/// Leaves out a rectangle and a scatter of pixels; empty for a source that is to be refused. The latest is
/// kept, so that a repeated call allocates nothing outside the library.
cv::Mat maskFor(InputArray src) {
    if (src.empty() || src.dims() > 2 || src.isMatVector()) return {};
    thread_local cv::Mat mask;
    if (mask.size() == src.size()) return mask;
    mask = cv::Mat(src.size(), CV_8U, cv::Scalar(255));
    mask(cv::Rect(mask.cols / 2, mask.rows / 2, mask.cols / 4, mask.rows / 4)).setTo(0);
    for (int i = 5; i < mask.rows * mask.cols; i += 37) mask.data[i] = 0;
    return mask;
}

Operation directional(std::string name, double sigma, int borderType) {
    constexpr double kLeastSigma = 0.5;
    const double along = std::max(sigma, kLeastSigma);
    const double across = std::max(sigma / 2, kLeastSigma);
    Operation operation{std::move(name),
                        [=](InputArray src, OutputArray dst) {
                            eb::directionalBlur(src, dst, along, across, 35, borderType);
                        },
                        true, gaussianTail(along)};
    operation.foldsKernel = false;
    return operation;
}

Operation inAnyDimensions(std::string name, double sigma, int borderType) {
    const std::vector<std::vector<double>> byDims{{}, {sigma}, {sigma, sigma}, {sigma, sigma, sigma}};
    Operation operation{std::move(name),
                        [=](InputArray src, OutputArray dst) {
                            eb::GaussianBlurND(src, dst, byDims.at(src.dims()), borderType);
                        },
                        true, gaussianTail(sigma)};
    operation.takesVolumes = true;
    return operation;
}

#ifdef OPENCV_EXTBINOMIAL_SEPARABLE_HPP  // the commit that scripts/compare-with builds may lack it
/// With a window that is no Gaussian across, and one of even length that leans to one side down.
Operation separable(std::string name, double sigma, int borderType) {
    const int radius = cvCeil(3 * sigma);
    return {std::move(name),
            [borderType, x = windowOf(Window::Hann, 2 * radius + 3), y = windowOf(Window::Decay, 2 * radius)](
                InputArray src, OutputArray dst) {
                eb::sepFilter2D(src, dst, -1, x, y, {-1, -1}, 0, borderType);
            },
            true, gaussianTail(sigma)};
}
#endif

Operation masked(std::string name, double sigma, bool fill) {
    Operation operation{
        std::move(name),
        [=](InputArray src, OutputArray dst) { eb::maskedBlur(src, maskFor(src), dst, sigma, fill); }, true,
        gaussianTail(sigma)};
    operation.readsParent = false;
    operation.fillsHoles = fill;
    return operation;
}

}  // namespace

cv::Mat Operation::operator()(const cv::Mat& src) const {
    cv::Mat dst;
    apply(src, dst);
    return dst;
}

std::vector<Operation> operations(double sigma, int borderType, const std::vector<int>& degrees) {
    const auto named = [&](const char* name) {
        return cv::format("%s at sigma %g, border %d", name, sigma, borderType);
    };
    const auto gaussianReach = reachOf(sigma, eb::DEGREE_AUTO, borderType);
    const auto gradientReach = gaussianTail(sigma / 2 + 0.25);
    std::vector<Operation> all{
        {named("GaussianBlur"), dropIn({}, sigma, 0, borderType).apply, true, gaussianReach},
        {named("blurSharpen"),
         [=](InputArray src, OutputArray dst) {
             eb::blurSharpen(src, dst, sigma, 0.1, 0.75, 0.1, eb::DEGREE_AUTO, borderType);
         },
         true, gaussianReach},
        {named("dx"),
         [=](InputArray src, OutputArray dst) {
             eb::gradient(src, dst, cv::noArray(), sigma, 3, borderType);
         },
         false, reachOf(sigma, 3, borderType, 1)},
        {named("dy"),
         [=](InputArray src, OutputArray dst) {
             eb::gradient(src, cv::noArray(), dst, sigma, eb::DEGREE_AUTO, borderType);
         },
         false, gradientReach},
        {named("edgeMagnitude"),
         [=](InputArray src, OutputArray dst) {
             eb::edgeMagnitude(src, dst, sigma, eb::DEGREE_AUTO, borderType);
         },
         false, gradientReach},
        directional(named("directionalBlur"), sigma, borderType),
        inAnyDimensions(named("GaussianBlurND"), sigma, borderType),
        masked(named("maskedBlur"), sigma, false),
        masked(named("maskedBlur with fill"), sigma, true)};
#ifdef OPENCV_EXTBINOMIAL_SEPARABLE_HPP
    all.push_back(separable(named("sepFilter2D"), sigma, borderType));
#endif
    if ((borderType & ~cv::BORDER_ISOLATED) != eb::BORDER_RENORMALIZE) {
        all.push_back({named("GaussianDerivative"),
                       [=](InputArray src, OutputArray dst) {
                           eb::GaussianDerivative(src, dst, 1, 2, sigma, 0, borderType);
                       },
                       false, gaussianTail(sigma)});
    }
    for (const int degree : degrees) {
        const Blur blur = filterOf(sigma, 0, degree, borderType);
        all.push_back({blur.name, blur.apply, true, reachOf(sigma, degree, borderType)});
    }
    return all;
}

std::vector<Operation> operationsAndStreams(double sigma, int borderType, const std::vector<int>& degrees) {
    std::vector<Operation> all = operations(sigma, borderType, degrees);
    if ((borderType & ~cv::BORDER_ISOLATED) == cv::BORDER_WRAP) return all;
    for (const int degree : {0, 4}) {
        const Blur blur = filterOf(sigma, 0, degree, borderType);
        const auto stream = [blur](InputArray src, OutputArray dst) {
            const cv::Mat image = src.getMat();
            streamed(*blur.filter, image, [&] { return 1 + image.rows / 4; }).copyTo(dst);
        };
        all.push_back({"a stream of " + blur.name, stream, true, reachOf(sigma, degree, borderType)});
    }
    return all;
}

std::vector<Operation> rivals(double sigma, int borderType) {
    return {{"downsampledBlur",
             [=](InputArray src, OutputArray dst) { eb::downsampledBlur(src, dst, sigma, borderType); },
             true,
             {}},
            {"recursiveBlur",
             [=](InputArray src, OutputArray dst) { eb::recursiveBlur(src, dst, sigma, borderType); },
             true,
             {}}};
}

}  // namespace support
