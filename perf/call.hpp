// One call of GaussianBlur, as the drop-in and as OpenCV make it.
#pragma once

#include <opencv2/extbinomial.hpp>
#include <opencv2/imgproc.hpp>

#include "suite.hpp"

namespace perf {

struct Call {
    cv::Size ksize;
    double sigmaX = 0;
    double sigmaY = 0;
    int border = cv::BORDER_DEFAULT;
    int hint = cv::extbinomial::HINT_DEFAULT;
    bool isInPlace = false;
    cv::Rect part{};  ///< empty for the whole image

    static Call round(int ksize, double sigma = 0, int border = cv::BORDER_DEFAULT) {
        return {{ksize, ksize}, sigma, 0, border};
    }

    /// As they are written.
    std::string arguments() const {
        return cv::format("(%d, %d), %g", ksize.width, ksize.height, sigmaX) +
               (sigmaY > 0 ? cv::format(", %g", sigmaY) : "");
    }

    Contender ours(const std::string& name = "extbinomial") const {
        return contender(name, [*this](const cv::Mat& src, cv::Mat& dst) {
            cv::extbinomial::GaussianBlur(src, dst, ksize, sigmaX, sigmaY, border, hint);
        });
    }

    /// Its sigma differs in the last digits from every one before, so that no plan is at hand.
    Contender oursWithNewSigma() const {
        return contender("new sigma", [*this](const cv::Mat& src, cv::Mat& dst) {
            static double factor = 1;
            factor -= 1e-14;
            cv::extbinomial::GaussianBlur(src, dst, ksize, factor * sigmaX, factor * sigmaY, border, hint);
        });
    }

    /// With its default border in place of those that it does not take at every depth.
    Contender openCvs() const {
        const int kind = border & ~cv::BORDER_ISOLATED;
        const bool isTaken = kind != cv::BORDER_WRAP && kind != cv::extbinomial::BORDER_RENORMALIZE;
        const int itsBorder = isTaken ? border : border - kind + cv::BORDER_DEFAULT;
        return contender("GaussianBlur", [*this, itsBorder](const cv::Mat& src, cv::Mat& dst) {
            cv::GaussianBlur(src, dst, ksize, sigmaX, sigmaY, itsBorder);
        });
    }

private:
    template <class Blur>
    Contender contender(const std::string& name, const Blur& blur) const {
        return {name, [*this, blur](const cv::Mat& src, cv::Mat& dst) {
                    if (part.empty()) return blur(isInPlace ? dst : src, dst);
                    cv::Mat target = dst(part);
                    blur(isInPlace ? target : src(part), target);
                }};
    }
};

}  // namespace perf
