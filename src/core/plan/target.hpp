// What a plan must achieve, whatever the image's size.
#pragma once

#include <optional>

#include "core/plan/boxes.hpp"
#include "core/plan/given_taps.hpp"
#include "core/plan/tolerance.hpp"

namespace extb {

using AxisShape = std::variant<GaussianShape, std::vector<Box>, TapsShape>;

struct AxisRequest {
    AxisShape shape;
    Border border = Border::Reflect101;
    double constant = 0;     ///< see Axis
    bool isNegated = false;  ///< only for a derivative

    bool operator==(const AxisRequest& other) const {
        return shape == other.shape && border == other.border && isNegated == other.isNegated &&
               (constant == other.constant || (std::isnan(constant) && std::isnan(other.constant)));
    }
};

/// A blur as a caller describes it.
struct Request {
    AxisRequest x;
    AxisRequest y;
    Depths depths;
    Promise promise;
    std::vector<AxisRequest> outer{};  ///< of a volume, from the inside out
    /// Its rows go on to be sharpened, subtracted or divided, which magnifies their rounding.
    bool hasLaterStages = false;
    double delta = 0;  ///< is added to each result of given taps

    bool operator==(const Request& other) const {
        return x == other.x && y == other.y && outer == other.outer && depths.input == other.depths.input &&
               depths.output == other.depths.output && promise.tied() == other.promise.tied() &&
               hasLaterStages == other.hasLaterStages && delta == other.delta;
    }
};

/// Of the whole image or volume.
struct Lengths {
    Index x;
    Index y;
    std::vector<Index> outer{};
    Index channels = 1;

    bool operator==(const Lengths& other) const {
        return x == other.x && y == other.y && outer == other.outer && channels == other.channels;
    }
};

struct AxisTarget {
    Fir kernel;             ///< its taps' magnitudes add up to 1
    Index nominalSize = 1;  ///< the kernel's size before taps that underflow were dropped
    Border border = Border::Reflect101;
    double constant = 0;
    /// Set unless it is a blur of sum 1: the factor that gives the kernel its true scale.
    std::optional<double> gain{};
    /// Set for a kernel that is sampled from it.
    std::optional<Bell> bell{};
    /// Set for a kernel that is to run as a chain.
    std::optional<std::vector<Box>> boxes{};
    bool isSmooth = false;      ///< it has no bell, but shortcuts may be fitted to its taps
    bool hasWholeTaps = false;  ///< at its true scale, and a direct FIR has them all
    double misfit = 0;          ///< see GivenTaps

    bool mayHaveShortcut() const { return bell || isSmooth; }
    Axis axisOf(Index length) const { return {length, border, constant}; }
    bool isCopy() const { return kernel.size() == 1 && !gain; }
};

/// A request with its kernels worked out.
struct Target {
    AxisTarget x;
    AxisTarget y;
    Depths depths;
    Tolerance tolerance;                    ///< of each axis, before they trade
    WorkType narrowest = WorkType::Double;  ///< the first work type to try
    /// Set if the kernels must be applied directly and without any rounding, which this type can do.
    std::optional<WorkType> bitExactWork{};
    std::vector<AxisTarget> outer{};
    bool hasLaterStages = false;
    bool hasGivenTaps = false;
    double delta = 0;
    bool needsLastStep = false;  ///< whatever the forms
};

Target targetOf(const Request& request);

}  // namespace extb
