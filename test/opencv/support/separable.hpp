// A call of sepFilter2D, with its reference and its promised error.
#pragma once

#include <opencv2/imgproc.hpp>

#include "core/run/functions.hpp"
#include "core/run/plan_store.hpp"
#include "support/blurs.hpp"
#include "support/images.hpp"
#include "support/windows.hpp"

namespace support {

struct Separable {
    Kernel x;
    Kernel y = x;
    int depth = -1;
    cv::Point anchor{-1, -1};
    double delta = 0;
    int borderType = cv::BORDER_DEFAULT;
    double tolerance = -1;

    void apply(cv::InputArray src, cv::OutputArray dst) const {
        eb::sepFilter2D(src, dst, depth, x, y, anchor, delta, borderType, tolerance);
    }
    cv::Mat operator()(const cv::Mat& src) const {
        cv::Mat dst;
        apply(src, dst);
        return dst;
    }
    cv::Mat byOpenCv(const cv::Mat& src) const {
        cv::Mat dst;
        cv::sepFilter2D(src, dst, depth, x, y, anchor, delta, borderType);
        return dst;
    }
    int depthFor(const cv::Mat& src) const { return depth < 0 ? src.depth() : depth; }
    double magnitude() const { return cv::norm(x, cv::NORM_L1) * cv::norm(y, cv::NORM_L1); }

    /// In doubles, and saturated.
    cv::Mat reference(const cv::Mat& src) const {
        const auto centred = [](const Kernel& kernel, int at) {
            const int size = static_cast<int>(kernel.size());
            Kernel padded(2 * kernel.size() + 1);
            std::copy(kernel.begin(), kernel.end(), padded.begin() + size - (at < 0 ? size / 2 : at));
            return padded;
        };
        const bool renormalizes = (borderType & ~cv::BORDER_ISOLATED) == eb::BORDER_RENORMALIZE;
        cv::Mat result = convolve(src, {centred(x, anchor.x), centred(y, anchor.y)}, borderType).reshape(1);
        result.convertTo(result, CV_64F, renormalizes ? cv::sum(x)[0] * cv::sum(y)[0] : 1, delta);
        if (depthFor(src) < CV_32F) {
            result = cv::min(cv::max(result, blackOf(depthFor(src))), whiteOf(depthFor(src)));
        }
        return result.reshape(src.channels());
    }

    /// The manual's, for values of `range` that are no further than `largest` from 0.
    double promisedError(const cv::Mat& src, double range, double largest) const {
        const int to = depthFor(src);
        const bool isDouble = src.depth() == CV_64F || to == CV_64F;
        double error = std::min(tolerance, 1.0 / 255) * range * magnitude();
        if (tolerance < 0) {
            error =
                to < CV_32F && src.depth() < CV_32F ? 0.999 : (isDouble ? 1e-13 : 1e-6) * range * magnitude();
        }
        // Far less than the bounds on rounding, which random images do not come near.
        const double rounding =
            (isDouble && to != CV_32F ? 1e-13 : 5e-7) * (largest * magnitude() + std::abs(delta));
        return error + rounding + (to < CV_32F ? 0.5 : 0);
    }

    std::shared_ptr<const extb::Recipe> recipeFor(cv::Size size, int from) const {
        const extb::SeparableFilter filter({x, y, anchor.x, anchor.y, delta, borderType, tolerance},
                                           {extb::Depth{from}, extb::Depth{depth < 0 ? from : depth}});
        return extb::recipeFor(filter.request(), {size.width, size.height});
    }
};

}  // namespace support
