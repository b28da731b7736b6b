// Checks of what callers pass. Each refusal names the argument, its value and what is accepted.
#pragma once

#include <optional>

#include "core/base/border.hpp"
#include "core/base/errors.hpp"
#include "core/base/limits.hpp"
#include "core/plan/promise.hpp"

namespace extb {

/// The numbers that callers pass. They are OpenCV's in every face.
namespace code {

constexpr int kDegreeAuto = 0;

constexpr int kBorderConstant = 0;
constexpr int kBorderReplicate = 1;
constexpr int kBorderReflect = 2;
constexpr int kBorderWrap = 3;
constexpr int kBorderReflect101 = 4;
constexpr int kBorderRenormalize = 8;
constexpr int kBorderIsolated = 16;

constexpr int kHintDefault = 0;
constexpr int kHintBitExact = 1;
constexpr int kHintApprox = 2;
constexpr int kHintAccurate = 3;

}  // namespace code

std::optional<Border> borderOf(int borderType);
Border checkedBorder(int borderType);
inline bool isIsolated(int borderType) {
    return (borderType & code::kBorderIsolated) != 0;
}

/// A negative one becomes kUsualTolerance.
double checkedTolerance(double tolerance);

/// Where cv::GaussianBlur cuts the kernel of a checked `sigma`, whatever the caller's rounding mode.
int automaticRadius(double sigma, Depth depth);

void checkPositiveSigma(const char* name, double sigma);
/// For a sigma where 0 or less means "derive it".
bool isOptionalSigma(double sigma);
void checkOptionalSigma(const char* name, double sigma);
/// A finite number of `least` or more.
void checkAtLeast(const char* name, double value, double least);

/// A whole number from 0 to `most`.
void checkWithin(const char* name, Index value, Index most);
/// What is left of a derivative's kernel inside the image has no weight to divide by.
void checkDerivativeBorder(int order, Border border);

enum class Automatic { Refused, Allowed };
void checkDegree(int degree, Automatic automatic);
/// The step must keep the kernel within the limits.
void checkStep(const char* name, Index step, int degree);

}  // namespace extb
