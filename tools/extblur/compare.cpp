#include <cstdio>
#include <map>
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#include "common/contenders.hpp"
#include "common/levels.hpp"
#include "extblur/commands.hpp"
#include "extblur/image_file.hpp"

namespace extblur {
namespace {

/// Errors are drawn this many times as bright.
constexpr int kErrorGain = 32;

cv::Mat panel(const cv::Mat& image, const std::string& label) {
    constexpr int kWidth = 480;
    constexpr int kLabelHeight = 28;
    const int height = std::clamp(cvRound(1.0 * kWidth * image.rows / image.cols), 1, 4 * kWidth);
    cv::Mat result;
    cv::resize(tools::toDepth(image, CV_8U), result, {kWidth, height}, 0, 0, cv::INTER_AREA);
    if (result.channels() == 1) cv::cvtColor(result, result, cv::COLOR_GRAY2RGB);
    cv::copyMakeBorder(result, result, kLabelHeight, 2, 2, 2, cv::BORDER_CONSTANT, cv::Scalar::all(255));
    cv::putText(result, label, {6, kLabelHeight - 8}, cv::FONT_HERSHEY_SIMPLEX, 0.55, cv::Scalar::all(0), 1,
                cv::LINE_AA);
    return result;
}

}  // namespace

Picture compare(const Picture& picture, const Options& options) {
    std::FILE* table = isStandardStream(options.output) ? stderr : stdout;
    const cv::Mat src = picture.bands;
    std::map<int, cv::Mat> exactByBorder;
    const double range = tools::whiteOf(src.depth()) - tools::blackOf(src.depth());
    std::vector<tools::Contender> contenders = tools::openCvBlurs(options.sigma);
    contenders.insert(contenders.begin(), tools::dropIn(options.sigma, {}, options.tolerance));

    std::fprintf(table, "%dx%d %s, sigma %g, back end %s, threads: %d\n", src.cols, src.rows,
                 cv::typeToString(src.type()).c_str(), options.sigma, cv::extbinomial::getBackend().c_str(),
                 cv::getNumThreads());
    std::fprintf(table, "%-14s%12s%16s%14s\n", "", "time (ms)", "largest error", "mean error");
    std::vector<cv::Mat> columns;
    for (const tools::Contender& contender : contenders) {
        cv::Mat result;
        double milliseconds = 0;
        try {
            milliseconds = tools::medianMilliseconds(contender.blur, src, result);
        } catch (const cv::Exception&) {
            if (columns.empty()) throw;
            std::fprintf(table, "%-14s  does not take this image at this sigma\n", contender.name.c_str());
            continue;
        }
        cv::Mat& exact = exactByBorder[contender.border];
        if (exact.empty()) exact = tools::exactBlur(src, options.sigma, contender.border);
        cv::Mat error;
        result.convertTo(error, CV_64F);
        error = cv::abs(error - exact);
        const double largest = cv::norm(error, cv::NORM_INF);
        std::fprintf(table, "%-14s%12.2f%16.3g%14.3g\n", contender.name.c_str(), milliseconds, largest,
                     cv::mean(error.reshape(1))[0]);

        error.convertTo(error, CV_8U, kErrorGain * 255 / range);
        cv::vconcat(panel(result, cv::format("%s: %.2f ms", contender.name.c_str(), milliseconds)),
                    panel(error, cv::format("error x %d, largest %.3g", kErrorGain, largest)),
                    columns.emplace_back());
    }
    std::fprintf(
        table,
        "%sErrors are in the image's levels, against the Gaussian in exact arithmetic, rounding included.\n",
        tools::stackBlurNotice().c_str());
    cv::Mat sheet;
    cv::hconcat(columns, sheet);
    return pictureOf(sheet);
}

}  // namespace extblur
