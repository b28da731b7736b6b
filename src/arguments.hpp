// Checks of what callers pass. Each refusal names the argument, its value and what is accepted.
#pragma once

#include <new>
#include <opencv2/core.hpp>
#include <optional>

#include "engine/border.hpp"

namespace cv::extbinomial::detail {

constexpr double kMaxSigma = 10000;
constexpr int kMaxKernelSize = 100001;

/// Throws a cv::Exception that reads "`name` is `value`; expected `accepted`".
[[noreturn]] void refuse(const char* name, const String& value, const String& accepted,
                         int code = Error::StsBadArg);

String describe(double value);
String describe(Size size);

bool isSupportedDepth(int depth);
Depth checkedDepth(const char* name, int depth);
/// Not empty, and of 2 dimensions.
void checkImage(const char* name, InputArray image);
std::optional<Border> borderOf(int borderType);
Border checkedBorder(int borderType);

void checkPositiveSigma(const char* name, double sigma);
/// For a sigma where 0 or less means "derive it".
bool isOptionalSigma(double sigma);
void checkOptionalSigma(const char* name, double sigma);

enum class Automatic { Refused, Allowed };
void checkDegree(int degree, Automatic automatic);
/// The step must keep the kernel within the limits.
void checkStep(const char* name, int step, int degree);

/// Runs `action`, and reports a lack of memory as OpenCV does.
template <class Action>
auto withMemoryError(const Action& action) {
    try {
        return action();
    } catch (const std::bad_alloc&) {
        CV_Error(Error::StsNoMem, "not enough memory for the blur's buffers");
    }
}

}  // namespace cv::extbinomial::detail
