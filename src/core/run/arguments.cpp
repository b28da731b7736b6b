#include "core/run/arguments.hpp"

#include <cmath>

#include "core/backends/float_mode.hpp"
#include "core/plan/boxes.hpp"
#include "core/plan/gaussian.hpp"

namespace extb {

std::optional<Border> borderOf(int borderType) {
    switch (borderType & ~code::kBorderIsolated) {
        case code::kBorderConstant:
            return Border::Constant;
        case code::kBorderReplicate:
            return Border::Replicate;
        case code::kBorderReflect:
            return Border::Reflect;
        case code::kBorderReflect101:
            return Border::Reflect101;
        case code::kBorderWrap:
            return Border::Wrap;
        case code::kBorderRenormalize:
            return Border::Renormalize;
        default:
            return std::nullopt;
    }
}

Border checkedBorder(int borderType) {
    if (const auto border = borderOf(borderType)) return *border;
    refuse("borderType", std::to_string(borderType),
           "the border BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, "
           "BORDER_WRAP or BORDER_RENORMALIZE, with or without BORDER_ISOLATED");
}

double checkedTolerance(double tolerance) {
    if (!std::isfinite(tolerance)) {
        refuse("tolerance", describe(tolerance),
               "a finite share of the value range, or a negative number for the default", Fault::OutOfRange);
    }
    return tolerance < 0 ? kUsualTolerance : tolerance;
}

int automaticRadius(double sigma, Depth depth) {
    const FloatModeScope floatMode;
    return automaticSize(sigma, depth) / 2;
}

void checkPositiveSigma(const char* name, double sigma) {
    if (std::isnan(sigma) || sigma <= 0 || sigma > kMaxSigma) {
        refuse(name, describe(sigma), "a number above 0 and at most " + describe(kMaxSigma),
               Fault::OutOfRange);
    }
}

bool isOptionalSigma(double sigma) {
    return std::isfinite(sigma) && sigma <= kMaxSigma;
}

void checkOptionalSigma(const char* name, double sigma) {
    if (!isOptionalSigma(sigma)) {
        refuse(name, describe(sigma), "a finite number of at most " + describe(kMaxSigma), Fault::OutOfRange);
    }
}

void checkAtLeast(const char* name, double value, double least) {
    if (!std::isfinite(value) || value < least) {
        refuse(name, describe(value), "a finite number of " + describe(least) + " or more",
               Fault::OutOfRange);
    }
}

void checkWithin(const char* name, Index value, Index most) {
    if (value < 0 || value > most) {
        refuse(name, std::to_string(value), "0 to " + std::to_string(most), Fault::OutOfRange);
    }
}

void checkDerivativeBorder(int order, Border border) {
    if (order > 0 && border == Border::Renormalize) {
        refuse("borderType", "BORDER_RENORMALIZE",
               "another border, as a derivative has no weight to divide by");
    }
}

void checkDegree(int degree, Automatic automatic) {
    const bool allowsAuto = automatic == Automatic::Allowed;
    if (degree < (allowsAuto ? code::kDegreeAuto : 1) || degree > kMaxBoxes) {
        refuse("degree", std::to_string(degree), allowsAuto ? "1 to 8, or DEGREE_AUTO (0)" : "1 to 8",
               Fault::OutOfRange);
    }
}

void checkStep(const char* name, Index step, int degree) {
    const auto largest = static_cast<Index>(stepOfSigma(kMaxSigma, degree));
    if (step < 1 || step > largest) {
        refuse(name, std::to_string(step),
               "1 to " + std::to_string(largest) + ", which at degree " + std::to_string(degree) +
                   " is sigma " + describe(kMaxSigma),
               Fault::OutOfRange);
    }
}

}  // namespace extb
